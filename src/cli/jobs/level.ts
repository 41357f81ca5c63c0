// Checks that the output reached the level that the flags asked for.
import { checkLoudnessWeights } from '../../analysis/loudness/loudness.js'
import { peak } from '../../analysis/statistics/single-statistics.js'
import type { AudioStream } from '../../api/audio-stream.generated.js'
import { EnergyMeter } from '../../dsp/loudness/energy-meter.js'
import { integratedLoudness } from '../../dsp/loudness/gating.js'
import { MOMENTARY_HOPS } from '../../dsp/loudness/windows.js'
import { computeBlock } from '../../dsp/planes/compute.js'
import { applyToStream } from '../../pipeline/on-streams.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { mapping } from '../../pipeline/stages.js'
import { flowOf } from '../../pipeline/stream-value.js'
import type { Flags } from './types.js'

/** EBU R 128 allows a programme to be this far from its target. */
const TOLERANCE_LU = 1

export interface LevelWatch {
  /** The same audio, measured as it passes. */
  readonly stream: AudioStream
  /** Call it once the stream has run. */
  readonly warnIfMissed: (warn: (message: string) => void) => void
}

function problemOf(isSilent: boolean, lufs: number | undefined, flags: Flags): string | undefined {
  const { normalizeLoudness: target, channels, truePeak } = flags
  if (isSilent) {
    const cause = channels === undefined ? '' : '; if the input is not, its channels cancel when they are mixed'
    return `the output is silent, so it could not be normalized${cause}`
  }
  if (target === undefined || lufs === undefined || Math.abs(lufs - target) <= TOLERANCE_LU) return undefined
  const cause = truePeak === undefined ? 'clipping or rounding' : 'the limiter that holds --true-peak'
  return `the output's loudness is ${lufs.toFixed(1)} LUFS and the target is ${target}, because of ${cause}`
}

export function watchLevel(stream: AudioStream, flags: Flags): LevelWatch {
  if ((flags.normalize ?? flags.normalizeLoudness) === undefined) return { stream, warnIfMissed() {} }
  const flow = flowOf(stream)
  const peaks = peak(flow)
  const energy =
    flags.normalizeLoudness === undefined
      ? undefined
      : new EnergyMeter(flow.dtype, flow.sampleRate, checkLoudnessWeights(flow, undefined))
  const measuring = (input: Input): Operation =>
    mapping(input, (planes, allocate) => {
      const computed = computeBlock(planes, input.dtype, allocate)
      peaks.push(computed)
      energy?.push(computed)
      return { planes: computed, saturated: 0 }
    })
  return {
    stream: applyToStream(stream, measuring),
    warnIfMissed(warn) {
      const lufs = energy && integratedLoudness(energy.windows.powers(MOMENTARY_HOPS))
      const problem = problemOf(peaks.finish() === 0, lufs, flags)
      if (problem) warn(problem)
    },
  }
}
