import type { AudioSamples } from '../api/audio-samples.generated.js'
import { counted } from '../base/describe.js'
import type { DType, Plane } from '../base/dtype.js'
import { checkNumber } from '../checks/arguments.js'
import { copyOf } from '../dsp/planes/compute.js'
import { scan, type BlockSetup } from '../kernels/driver.js'
import { describeLayout } from './layout.js'
import { blockOf, checkAudio, derive, planesOf } from './value.js'

function sameShape(a: AudioSamples, b: AudioSamples): boolean {
  return a.sampleRate === b.sampleRate && a.channelCount === b.channelCount && a.frameCount === b.frameCount
}

function sameSamples(a: Plane, b: Plane): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false
  return true
}

/**
 * Whether the dtype, sample rate, speakers and samples are all the same. `layout.order` and `saturated` do not count,
 * and -0 equals 0.
 *
 * @throws `ParameterError` if `other` is not audio.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0.5], { sampleRate: 8000 })
 * audio.equals(audio.convert('f32')) // => false
 * ```
 * @category Value
 * @api method plain
 */
export function equals(audio: AudioSamples, other: AudioSamples): boolean {
  const otherPlanes = planesOf(checkAudio(other, 'other'))
  return (
    audio.dtype === other.dtype &&
    sameShape(audio, other) &&
    audio.layout.speakers.every((speaker, i) => speaker === other.layout.speakers[i]) &&
    planesOf(audio).every((plane, i) => sameSamples(plane, otherPlanes[i]))
  )
}

/**
 * Whether the sample rate, channel count and length are the same, and no two levels differ by more than `tolerance`,
 * in full scale. Dtypes and speakers may differ.
 *
 * @throws `ParameterError` if `tolerance` is negative.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0.1], { sampleRate: 8000 })
 * audio.closeTo(audio.convert('i16'), 1 / 32768) // => true
 * ```
 * @category Value
 * @api method
 */
export function closeTo(audio: AudioSamples, other: AudioSamples, tolerance: number): boolean {
  const otherPlanes = blockOf(checkAudio(other, 'other'))
  checkNumber('tolerance', tolerance, { min: 0 })
  if (!sameShape(audio, other)) return false
  let widest = 0
  const compare: BlockSetup = (io) => {
    const otherLevels = io.allocate()
    return (levels, count, start, channel) => {
      io.load(otherPlanes[channel], other.dtype, start, count, otherLevels)
      io.kernels.addScaled(levels, otherLevels, count, -1)
      const [min, max] = io.extremes(levels, count)
      widest = Math.max(widest, -min, max)
    }
  }
  scan(blockOf(audio), audio.dtype, compare, { precision: 'f64' })
  return widest <= tolerance
}

/**
 * An equal value with storage of its own. A slice shares its parent's storage and keeps all of it alive; its copy does
 * not.
 *
 * @example
 * ```ts
 * silence({ duration: 60, sampleRate: 8000 }).trim(0, 1).copy().byteLength // => 32000
 * ```
 * @category Value
 * @api method plain
 */
export function copy<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): AudioSamples<D, C, R> {
  return derive(audio, { planes: blockOf(audio).map((plane) => copyOf(plane, audio.dtype)) })
}

/**
 * One line with the dtype, layout, sample rate, length and any saturation: what `console.log` shows.
 *
 * @example
 * ```ts
 * String(silence({ duration: 2, sampleRate: 8000 })) // => 'AudioSamples(f32, mono, 8000 Hz, 16000 frames (2 s))'
 * ```
 * @category Value
 * @api method plain name=toString
 */
export function summarize(audio: AudioSamples): string {
  const length = `${counted(audio.frameCount, 'frame')} (${Number(audio.duration.toPrecision(6))} s)`
  const clipped = audio.saturated > 0 ? `, ${audio.saturated} saturated` : ''
  return `AudioSamples(${audio.dtype}, ${describeLayout(audio.layout)}, ${audio.sampleRate} Hz, ${length}${clipped})`
}
