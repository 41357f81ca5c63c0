import type { DType } from '../base/dtype.js'
import { checkDType, checkNumber, checkOptions, checkSampleRate } from '../core/arguments.js'
import { checkLayout, type Layout, type LayoutInput } from '../core/layout.js'
import { checkChannelCount, checkSize } from '../core/limits.js'
import { checkLength } from '../core/time.js'
import { createAudio } from '../core/value.js'
import type { AudioSamples } from '../fluent/audio-samples.generated.js'
import { render, type BlockSetup } from '../kernels/driver.js'

/**
 * Options of every generator. Give exactly one of `duration` and `frames`.
 *
 * @category Generators
 * @api type
 */
export interface GeneratorOptions<D extends DType = DType, C extends number = number> {
  /** The length in seconds. */
  readonly duration?: number
  /** The length in frames. */
  readonly frames?: number
  /** Frames per second, a whole number above zero. There is no default. */
  readonly sampleRate: number
  /** The level, in full scale, that no sample passes. Default: 1. */
  readonly amplitude?: number
  /** Default: `'f32'`. */
  readonly dtype?: D
  /** Default: 1. */
  readonly channels?: C
  /** Default: `'mono'` for one channel, `'stereo'` for two and `'discrete'` for more. */
  readonly layout?: LayoutInput
}

export interface Canvas {
  readonly dtype: DType
  readonly sampleRate: number
  readonly channelCount: number
  readonly frameCount: number
  readonly layout: Layout
  readonly amplitude: number
}

const SHARED_KEYS = ['duration', 'frames', 'sampleRate', 'amplitude', 'dtype', 'channels', 'layout']

export function checkCanvas(options: GeneratorOptions, ownKeys: readonly string[] = []): Canvas {
  const given = checkOptions(options, [...ownKeys, ...SHARED_KEYS])
  const { amplitude = 1, dtype = 'f32', channels = 1 } = given
  const sampleRate = checkSampleRate(given.sampleRate)
  const channelCount = checkChannelCount(channels)
  const frameCount = checkLength(given, sampleRate)
  checkSize(channelCount, frameCount)
  return {
    dtype: checkDType(dtype),
    sampleRate,
    channelCount,
    frameCount,
    layout: checkLayout(given.layout, channelCount, 'planar'),
    amplitude: checkNumber('amplitude', amplitude, { min: 0 }),
  }
}

/** Audio from f64 levels within ±1, times the amplitude. With `'same'`, every channel shares one plane. */
export function generate<D extends DType, C extends number>(
  canvas: Canvas,
  channels: 'same' | 'each',
  setup: BlockSetup,
): AudioSamples<D, C> {
  const channelCount = channels === 'same' ? 1 : canvas.channelCount
  const { planes, saturated } = render({ ...canvas, channelCount, precision: 'f64' }, (io) => {
    const step = setup(io)
    return (levels, count, start, channel) => {
      step(levels, count, start, channel)
      io.kernels.scale(levels, count, canvas.amplitude)
    }
  })
  return createAudio({
    ...canvas,
    dtype: canvas.dtype as D,
    planes: canvas.layout.speakers.map((_, channel) => planes[channel % channelCount]),
    saturated: saturated * (canvas.channelCount / channelCount),
  })
}
