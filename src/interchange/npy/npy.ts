import { asBytes } from '../../base/bytes.js'
import { describe } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, reject } from '../../checks/arguments.js'
import type { FromOption } from '../../checks/option-types.js'
import { checkConstruction, type ConstructorOptions } from '../../value/construction.js'
import { checkLayout } from '../../value/layout.js'
import { checkSize } from '../../checks/limits.js'
import { encodeNpy } from './writer.js'
import { createAudio, planesOf } from '../../value/value.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { parseNpy } from './header.js'
import { dtypeOfNpy, planesOfNpy } from './values.js'

/**
 * Options of {@link AudioSamples.fromNpy}. A .npy file holds no sample rate or layout.
 *
 * @category Interchange
 * @api type
 */
export interface FromNpyOptions<D extends DType = DType> extends ConstructorOptions<D> {
  /**
   * Which axis of a two-dimensional array runs over channels: 0 for channels × frames (`toNpy`, librosa, torchaudio), 1
   * for frames × channels (soundfile, SciPy). There is no default; a one-dimensional array is mono and needs none.
   */
  readonly channelAxis?: 0 | 1
  /**
   * Default: the array's, and `'f32'` for float16. int32 may be named `'i24'`. For int8, int64 and the unsigned types
   * past uint8 there is no default: their numbers are raw values of the dtype named.
   */
  readonly dtype?: D
}

/**
 * The bytes of a .npy file for `numpy.load`: raw values, always of shape channels × frames. `i24` becomes int32 with
 * the same numbers. The format has no place for the sample rate or the layout.
 *
 * @example
 * ```ts
 * silence({ frames: 4, channels: 2, sampleRate: 8000 }).toNpy().length // => 160
 * ```
 * @category Interchange
 * @api method
 */
export function toNpy(audio: AudioSamples): Uint8Array<ArrayBuffer> {
  return encodeNpy(planesOf(audio), [audio.channelCount, audio.frameCount])
}

function channelsAndFrames(shape: readonly number[], channelAxis: 0 | 1 | undefined): [number, number] {
  if (shape.length === 1) return [1, shape[0]]
  if (shape.length !== 2) {
    const problem = `the array has the shape ${describe(shape)}, and audio has one or two axes`
    fail('UnsupportedError', `${problem}; squeeze or index it first`)
  }
  if (channelAxis === undefined) {
    const fix = 'pass channelAxis: 0 for channels × frames, or 1 for frames × channels'
    fail('ParameterError', `channelAxis is missing and the array has the shape ${describe(shape)}; ${fix}`)
  }
  return [shape[channelAxis], shape[1 - channelAxis]]
}

/**
 * Audio from the raw values in a .npy file, as `numpy.save` writes it: C or Fortran order, either byte order, and
 * versions 1 to 3.
 *
 * @throws `FormatError` if the bytes are not one whole .npy array. `UnsupportedError` for .npz, more than two axes, or
 * values that are not real numbers. `ParameterError` if `channelAxis` or `dtype` is needed and missing, and
 * `MismatchError` if `dtype` conflicts with the array's. `InvariantError` as {@link AudioSamples.fromMono}.
 * @example
 * ```ts
 * const bytes = AudioSamples.fromChannels([[1, 0], [0, -1]], { sampleRate: 8000 }).toNpy()
 * AudioSamples.fromNpy(bytes, { sampleRate: 8000, channelAxis: 0 }).channelData(1) // => [0, -1]
 * ```
 * @category Interchange
 * @api static
 */
export function fromNpy<D extends DType = DType>(
  bytes: Uint8Array | ArrayBuffer,
  options: FromNpyOptions<D>,
): AudioSamples<FromOption<'dtype', D, DType>> {
  const file = asBytes(bytes) ?? reject('bytes', bytes, "a .npy file's bytes, in a Uint8Array, Buffer or ArrayBuffer")
  const { sampleRate, dtype: named, layout: asked, nonFinite } = checkConstruction(options, ['channelAxis'])
  const { channelAxis } = options
  if (channelAxis !== undefined) checkChoice('channelAxis', channelAxis, [0, 1])
  const array = parseNpy(file)
  const [channelCount, frameCount] = channelsAndFrames(array.shape, channelAxis)
  checkSize(channelCount, frameCount)
  const dtype = dtypeOfNpy(array, named) as D
  const interleaved = channelCount > 1 && array.fortranOrder === (channelAxis === 0)
  const layout = checkLayout(asked, channelCount, interleaved ? 'interleaved' : 'planar')
  return createAudio({
    dtype,
    sampleRate,
    layout,
    planes: planesOfNpy(array, { dtype, channelCount, interleaved, nonFinite }),
  })
}
