import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Stage } from '../../pipeline/stage.js'
import { checkTimeRange, type FrameRange } from '../../checks/time.js'
import type { Signal } from '../../value/value.js'
import { outputFrameAt, ratioOf } from '../../dsp/resample/ratio.js'
import type { Rendered } from '../../kernels/driver.js'
import { toChannelCountStage } from '../../operations/channels/channel-count.js'
import { convertStage } from '../../operations/conversion/convert.js'
import { resampleStage } from '../../operations/conversion/resample.js'
import type { DecodeWavOptions } from './options.js'

/** From what a file holds to what the read options ask for. */
export interface Conversion {
  readonly signal: Signal
  /** Whether the dtype is all that may change. */
  readonly keepsShape: boolean
  frameCountFor(inputFrames: number): number
  push(planes: readonly Plane[], last: boolean): Rendered
}

/** Floats count as finer than any integer, since they do not saturate. */
function fineness(dtype: DType): number {
  return DTYPES[dtype].bits + (DTYPES[dtype].isFloat ? 1 : 0)
}

export function createConversion(input: Signal, options: DecodeWavOptions): Conversion {
  const { dtype = input.dtype, channels = input.channelCount, sampleRate = input.sampleRate } = options
  const stages: Stage[] = []
  let signal = input
  function add(stage: Stage): void {
    const changed = { ...signal, ...stage.changes }
    signal = { ...changed, channelCount: changed.layout.speakers.length }
    stages.push(stage)
  }
  if (fineness(dtype) > fineness(input.dtype)) add(convertStage(signal, dtype))
  // The resampler gets the fewer channels.
  if (channels < input.channelCount) add(toChannelCountStage(signal, channels))
  if (sampleRate !== input.sampleRate) add(resampleStage(signal, sampleRate))
  if (channels > input.channelCount) add(toChannelCountStage(signal, channels))
  if (dtype !== signal.dtype) add(convertStage(signal, dtype))
  return {
    signal,
    keepsShape: channels === input.channelCount && sampleRate === input.sampleRate,
    frameCountFor: (inputFrames) => outputFrameAt(inputFrames, ratioOf(sampleRate, input.sampleRate)),
    push: (planes, last) =>
      stages.reduce<Rendered>(
        (before, stage) => {
          const after = stage.push(before.planes, last)
          return { planes: after.planes, saturated: before.saturated + after.saturated }
        },
        { planes, saturated: 0 },
      ),
  }
}

/** The frames of the file that the options ask for. `frameCount` is Infinity where it is not known yet. */
export function checkReadRange(
  { start = 0, end }: DecodeWavOptions,
  sampleRate: number,
  frameCount: number,
): FrameRange {
  if (frameCount === 0)
    fail('InvariantError', 'the file has no frames, and audio needs at least one; info() still reads it')
  return checkTimeRange(start, end, { sampleRate, frameCount })
}
