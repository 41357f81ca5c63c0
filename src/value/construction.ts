import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkDType, checkOptions, checkSampleRate, ifGiven, isTypedArray } from '../checks/arguments.js'
import { checkChannelLimit, checkSize } from '../checks/limits.js'
import { checkLayout, type LayoutInput, type SampleOrder } from './layout.js'
import {
  checkNonFiniteRule,
  checkSamples,
  copyToPlane,
  inChannel,
  resolveDType,
  toIndexable,
  type NonFiniteRule,
  type SampleSource,
} from './raw-samples.js'
import { createAudio } from './value.js'

/**
 * Options of the constructors.
 *
 * @category Value
 * @api type
 */
export interface ConstructorOptions<D extends DType = DType> {
  /** Frames per second, a whole number above zero. There is no default. */
  readonly sampleRate: number
  /**
   * Default: the typed array's, and `'f64'` for plain numbers. Plain numbers are raw values of the dtype named. A
   * `Uint8Array` needs `'u8'` spelled out, and an `Int32Array` is `'i32'` unless it is named `'i24'`.
   */
  readonly dtype?: D
  /** Default: `'mono'` for one channel, `'stereo'` for two and `'discrete'` for more. */
  readonly layout?: LayoutInput
  /** Default: `'error'`. */
  readonly nonFinite?: NonFiniteRule
}

export interface Construction {
  readonly sampleRate: number
  readonly dtype: DType | undefined
  readonly layout: unknown
  readonly nonFinite: NonFiniteRule
}

export function checkConstruction(
  options: ConstructorOptions | undefined,
  extraKeys: readonly string[] = [],
): Construction {
  const keys = ['sampleRate', 'dtype', 'layout', 'nonFinite', ...extraKeys]
  const { sampleRate, dtype, layout, nonFinite } = checkOptions(options, keys)
  return {
    sampleRate: checkSampleRate(sampleRate),
    dtype: ifGiven(dtype, checkDType),
    layout,
    nonFinite: checkNonFiniteRule(nonFinite),
  }
}

/** An iterator may refill one array for every channel, or never end, so each is copied and counted as it comes. */
function drawChannels(channels: Iterable<SampleSource>): ArrayLike<number>[] {
  const list: ArrayLike<number>[] = []
  for (const source of channels) {
    const samples = checkSamples(`channels[${list.length}]`, source)
    checkSize(list.length + 1, samples.length)
    // A Buffer's own slice() is a view.
    list.push(isTypedArray(samples) ? Uint8Array.prototype.slice.call(samples) : Array.from(samples))
  }
  return list
}

export function checkChannelList(channels: Iterable<SampleSource>): ArrayLike<number>[] {
  const isIterable = typeof channels === 'object' && channels !== null && Symbol.iterator in channels
  if (isIterable && !('length' in channels)) return drawChannels(channels)
  const list = toIndexable('channels', channels, 'an array with one array of samples per channel')
  const checkOne = (i: number): ArrayLike<number> => checkSamples(`channels[${i}]`, list[i])
  // A flat array of samples should be told so, not that it has too many channels.
  if (typeof list[0] === 'number') checkOne(0)
  checkChannelLimit(list.length)
  return Array.from({ length: list.length }, (_, i) => checkOne(i))
}

/** Valid audio from copies of these channels. */
export function constructFromChannels<D extends DType, C extends number, R extends number>(
  channels: readonly ArrayLike<number>[],
  { sampleRate, dtype: named, layout: asked, nonFinite }: Construction,
  order: SampleOrder = 'planar',
): AudioSamples<D, C, R> {
  const odd = channels.findIndex((samples) => samples.length !== channels[0].length)
  if (odd >= 0) {
    const lengths = `channel ${odd} has ${channels[odd].length} samples and channel 0 has ${channels[0].length}`
    fail('InvariantError', `${lengths}; channels must be of one length, so pad or trim them first`)
  }
  checkSize(channels.length, channels[0]?.length ?? 0)
  const dtype = resolveDType(channels, named) as D
  const layout = checkLayout(asked, channels.length, order)
  const planes = channels.map((samples, channel) => copyToPlane(samples, dtype, nonFinite, inChannel(channel)))
  return createAudio({ dtype, sampleRate, layout, planes })
}
