import { DTYPES, type DType } from '../base/dtype.js'
import { checkDType, checkNumber, checkOptions, checkSampleRate, reject, type Bounds } from '../checks/arguments.js'
import { checkLayout, type Layout, type LayoutInput } from '../value/layout.js'
import { checkChannelCount, checkSize } from '../checks/limits.js'
import { checkLength } from '../checks/time.js'
import { createAudio } from '../value/value.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { render, type BlockSetup, type Rendered } from '../kernels/driver.js'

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
  /**
   * The peak level, in full scale. No sample exceeds it, even after rounding to the dtype. Above 1, integer dtypes
   * clip. Default: 1.
   */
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

export function checkCanvas(
  options: GeneratorOptions,
  ownKeys: readonly string[] = [],
  amplitudeBounds: Bounds = { min: 0 },
): Canvas {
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
    amplitude: checkNumber('amplitude', amplitude, amplitudeBounds),
  }
}

/** A frequency in Hz, from 0 to Nyquist. */
export function checkFrequency(name: string, value: unknown, { sampleRate }: Canvas): number {
  const frequency = checkNumber(name, value, { min: 0 })
  if (frequency <= sampleRate / 2) return frequency
  return reject(name, value, `at most ${sampleRate / 2} Hz, half the sample rate; lower it, or raise sampleRate`)
}

/** Checks a phase in radians, and returns it in cycles. */
export function checkPhase(name: string, value: unknown = 0): number {
  return (checkNumber(name, value) / (2 * Math.PI)) % 1
}

/** Audio from a plane per channel, or from one that all channels share. */
export function audioOnCanvas<D extends DType, C extends number>(
  canvas: Canvas,
  { planes, saturated }: Rendered,
): AudioSamples<D, C> {
  return createAudio({
    ...canvas,
    dtype: canvas.dtype as D,
    planes: canvas.layout.speakers.map((_, channel) => planes[channel % planes.length]),
    saturated: saturated * (canvas.channelCount / planes.length),
  })
}

/** The largest level that the dtype can represent and that does not exceed `amplitude`. */
function ceilingOf(amplitude: number, dtype: DType): number {
  const { isFloat, fullScale, max } = DTYPES[dtype]
  if (!isFloat) return amplitude > 1 ? amplitude : Math.floor(amplitude * fullScale) / fullScale
  if (dtype === 'f64' || amplitude > max) return amplitude
  const rounded = Float32Array.of(amplitude)
  if (rounded[0] > amplitude) new Uint32Array(rounded.buffer)[0]--
  return rounded[0]
}

/**
 * Audio from f64 levels within ±`peak`, scaled to the amplitude. Unless `independent`, every channel shares one plane.
 */
export function generate<D extends DType, C extends number>(
  canvas: Canvas,
  setup: BlockSetup,
  { independent = false, peak = 1 }: { readonly independent?: boolean; readonly peak?: number } = {},
): AudioSamples<D, C> {
  const channelCount = independent ? canvas.channelCount : 1
  const ceiling = ceilingOf(Math.abs(canvas.amplitude), canvas.dtype)
  const rendered = render({ ...canvas, channelCount, precision: 'f64' }, (io) => {
    const renderBlock = setup(io)
    return (levels, count, start, channel) => {
      renderBlock(levels, count, start, channel)
      io.workspace.kernels.scaleWithin(levels, count, canvas.amplitude / peak, ceiling)
    }
  })
  return audioOnCanvas(canvas, rendered)
}
