import { DTYPES, toLevel } from '../../base/dtype.js'
import { checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import type { FrameRange } from '../../checks/time.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { RunFinder } from '../../dsp/levels/level-runs.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'

/**
 * A half-open stretch of time, as `trim` takes it.
 *
 * @category Editing
 * @api type
 */
export interface TimeRegion {
  /** Where it starts, in seconds. */
  readonly start: number
  /** Where it has ended, in seconds. */
  readonly end: number
}

/**
 * Options of `clippedRegions`.
 *
 * @category Editing
 * @api type
 */
export interface ClippedRegionsOptions {
  /** A frame is clipped when any channel reaches this, in dBFS. An integer dtype's largest value reaches 0. Default: 0. */
  readonly thresholdDb?: number
  /** The shortest run of clipped frames that counts. 3 passes over peaks that only touch full scale. Default: 1. */
  readonly minFrames?: number
}

export function toRegions(ranges: readonly FrameRange[], sampleRate: number): readonly TimeRegion[] {
  return Object.freeze(
    ranges.map(({ start, end }) => Object.freeze({ start: start / sampleRate, end: end / sampleRate })),
  )
}

/**
 * The stretches, in order, in which some channel is at or beyond full scale. Unlike `saturated`, this looks at the
 * samples, so it also finds clipping that came with a recording.
 *
 * @throws `ParameterError` if `minFrames` is below 1.
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(0, 32767, 32767, 0), { sampleRate: 4 }).clippedRegions() // => [{ start: 0.25, end: 0.75 }]
 * ```
 * @category Editing
 * @api meter
 */
export function clippedRegions(input: Input, options?: ClippedRegionsOptions): Meter<readonly TimeRegion[]> {
  const { thresholdDb = 0, minFrames = 1 } = checkOptions(options, ['thresholdDb', 'minFrames'])
  const { dtype, sampleRate } = input
  const asked = amplitudeOfDb(checkNumber('thresholdDb', thresholdDb))
  const threshold = asked > 1 ? asked : Math.min(asked, toLevel(DTYPES[dtype].max, dtype))
  checkInteger('minFrames', minFrames, { min: 1 })
  const finder = new RunFinder(dtype, { kind: 'loud', threshold, minFrames })
  return { push: (block) => finder.push(block), finish: () => toRegions(finder.finish(), sampleRate) }
}
