// The order in which `read`, `open` and the command line change the dtype, the channel count and the sample rate.
import { DTYPES, type DType } from '../../base/dtype.js'
import type { Definition } from '../../pipeline/operation.js'
import type { Signal } from '../../value/signal.js'
import { toChannelCount } from '../channels/channel-count.js'
import { convert } from './convert.js'
import { resample, type ResampleOptions } from './resample.js'

export interface Reformatting extends ResampleOptions {
  readonly dtype?: DType | undefined
  readonly channels?: number | undefined
  readonly sampleRate?: number | undefined
}

/** Floats count as finer than any integer, since they do not clip. */
const fineness = (dtype: DType): number => DTYPES[dtype].bits + (DTYPES[dtype].isFloat ? 1 : 0)

/** The operations that give `from` the format asked for. They work in the finer dtype, and resample where channels are fewest. */
export function reformatting(from: Signal, asked: Reformatting): Definition[] {
  const { dtype = from.dtype, channels = from.channelCount, sampleRate = from.sampleRate, quality } = asked
  const converting: Definition = (input) => convert(input, dtype)
  const remixing: Definition = (input) => toChannelCount(input, channels)
  const resampling: Definition = (input) => resample(input, sampleRate, { quality })
  const isFiner = fineness(dtype) > fineness(from.dtype)
  return [
    isFiner && converting,
    channels < from.channelCount && remixing,
    sampleRate !== from.sampleRate && resampling,
    channels > from.channelCount && remixing,
    !isFiner && dtype !== from.dtype && converting,
  ].filter((definition) => definition !== false)
}
