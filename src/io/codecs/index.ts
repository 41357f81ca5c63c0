// The compressed formats, and the way out through ffmpeg. Each loads on first use.
import { DTYPES, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { FormatReader, InputFormat, OutputFormat } from '../format.js'
import type { WriteOptions } from '../writing/options.js'
import { isFlac, isMp3, isOgg } from './sniff.js'

export { nameForeignFormat } from './sniff.js'

/**
 * The compressed formats that can be written. `'ogg'` is Ogg Vorbis.
 *
 * @category Files
 * @api type
 */
export type CompressedFormat = 'flac' | 'mp3' | 'ogg'

/**
 * The write options of the compressed formats.
 *
 * @category Files
 * @api type
 */
export interface CodecOptions {
  /**
   * MP3 and Ogg only: a variable bitrate, from 0 (smallest) to 10 (best). It is `oggenc`'s `-q`, and 10 minus LAME's
   * `-V`. Default: 8 for MP3 and 6 for Ogg, both near 190 kbit/s for stereo music at 44.1 kHz.
   */
  readonly quality?: number
  /** MP3 only: a constant bitrate in kbit/s, such as 128, in place of `quality`. Default: none. */
  readonly bitrate?: number
}

/** Tried in order, after WAV, W64 and AIFF. */
export const CODEC_INPUTS: readonly InputFormat[] = [
  { sniff: isFlac, load: async () => (await import('./flac/reader.js')).flacReader },
  { sniff: isOgg, load: async () => (await import('./ogg/reader.js')).oggReader },
  { sniff: isMp3, load: async () => (await import('./mp3/reader.js')).mp3Reader },
]

function chooseInteger(own: DType, { dtype = own }: WriteOptions): DType {
  if (!DTYPES[dtype].isFloat) return dtype
  return fail(
    'UnsupportedError',
    `FLAC holds integers and the dtype is '${dtype}'; pass { dtype: 'i24' } or { dtype: 'i16' }, or write WAV`,
  )
}

/** Naming the audio's own dtype, as `createWriter` must, asks for nothing. */
function chooseLossy(own: DType, { dtype = 'f32' }: WriteOptions): DType {
  if (dtype === 'f32' || dtype === own) return 'f32'
  return fail(
    'UnsupportedError',
    `dtype is '${dtype}' and a lossy file has none, as it reads back as 'f32'; leave dtype out`,
  )
}

export const CODEC_OUTPUTS: readonly OutputFormat[] = [
  {
    name: 'flac',
    extensions: ['flac'],
    optionKeys: [],
    chooseDType: chooseInteger,
    load: async () => (await import('./flac/writer.js')).createFlacEncoder,
  },
  {
    name: 'mp3',
    extensions: ['mp3'],
    optionKeys: ['quality', 'bitrate'],
    chooseDType: chooseLossy,
    load: async () => (await import('./mp3/writer.js')).createMp3Encoder,
  },
  {
    name: 'ogg',
    extensions: ['ogg', 'oga'],
    optionKeys: ['quality'],
    chooseDType: chooseLossy,
    load: async () => (await import('./ogg/writer.js')).createVorbisEncoder,
  },
]

/** Used under the `ffmpeg` option, when no format knows the bytes or the one that does throws an UnsupportedError. */
export async function loadFfmpegReader(command: string): Promise<FormatReader> {
  return (await import('./ffmpeg/reader.js')).createFfmpegReader(command)
}
