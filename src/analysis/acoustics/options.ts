// What the measurements of level share.
import { checkChoice, checkNumber } from '../../checks/arguments.js'
import { WeightedLevels, type LevelSink } from '../../dsp/acoustics/weighted-levels.js'
import { designWeighting } from '../../dsp/acoustics/weighting.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import type { BlockIo } from '../../kernels/block-io.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { checkChannel, type AnalysisChannelOptions } from '../options.js'

/**
 * How sound becomes a level: 10 log10 of its weighted mean square, plus `calibrationDb`.
 *
 * @category Measurement
 * @api type
 */
export interface AcousticLevelOptions extends AnalysisChannelOptions {
  /** The frequency weighting of IEC 61672-1, applied in f64 whatever the dtype. Default `'Z'`: none, so DC counts too. */
  readonly weighting?: 'A' | 'C' | 'Z'
  /** Added to every level; {@link AudioSamples.calibrationDb} finds it. Default 0, where a full-scale sine is -3.01 dB. */
  readonly calibrationDb?: number
}

export const LEVEL_KEYS = ['weighting', 'calibrationDb', 'channel']

/** Gives the function from a mean square to its level. */
export function checkCalibration({ calibrationDb = 0 }: AcousticLevelOptions): (meanSquare: number) => number {
  checkNumber('calibrationDb', calibrationDb)
  return (meanSquare) => dbOfPower(meanSquare) + calibrationDb
}

/** Feeds the chosen channel, weighted, to `sink`. Its result is the number of frames. */
export function weightedMeter(
  input: Input,
  { channel, weighting = 'Z' }: AcousticLevelOptions,
  sink: { bind(io: BlockIo): LevelSink },
): Meter<number> {
  const { dtype, sampleRate } = input
  const pick = checkChannel(input, channel)
  const curve = checkChoice('weighting', weighting, ['A', 'C', 'Z'])
  const levels = new WeightedLevels(dtype, sampleRate, curve === 'Z' ? [] : designWeighting(curve, sampleRate))
  return { push: (block) => levels.push(pick(block), (io) => sink.bind(io)), finish: () => levels.frameCount }
}
