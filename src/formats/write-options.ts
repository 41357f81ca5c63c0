import type { DType } from '../base/dtype.js'
import type { AudioMetadata } from './metadata/types.js'

/**
 * The compressed formats that can be written. `'ogg'` is Ogg Vorbis, and `'opus'` is Ogg Opus.
 *
 * @category Files
 * @api type
 */
export type CompressedFormat = 'flac' | 'mp3' | 'ogg' | 'opus'

/**
 * The write options of the compressed formats.
 *
 * @category Files
 * @api type
 */
export interface CodecOptions {
  /**
   * MP3 and Vorbis only: a variable bitrate, from 0 (smallest) to 10 (best). It is `oggenc`'s `-q`, and 10 minus LAME's
   * `-V`. Default: 8 for MP3 and 6 for Vorbis, both near 190 kbit/s for stereo music at 44.1 kHz.
   */
  readonly quality?: number
  /**
   * MP3 and Opus only, in kbit/s. For MP3 it is constant, such as 128, in place of `quality`; default: none. For Opus it
   * is the target of a variable bitrate, for all channels together: from 6, up to 256 per channel. Default: 64 for mono
   * and 96 for stereo at 48 kHz, and less at lower rates.
   */
  readonly bitrate?: number
}

/**
 * A format that can be written. `'wav'` becomes RF64 by itself past 4 GiB; `'rf64'` is that at any size.
 *
 * @category Files
 * @api type
 */
export type WritableFormat = 'wav' | 'rf64' | 'aiff' | CompressedFormat

/**
 * Options of `encodeWav`, which every way of writing shares.
 *
 * @category Files
 * @api type
 */
export interface EncodeWavOptions {
  /** The dtype to store, converted as by {@link AudioSamples.convert} with no dither. Default: the audio's own. */
  readonly dtype?: DType
  /** WAV and AIFF only: G.711 companding, at one byte per sample. It reads back as `i16`. Default: none. */
  readonly encoding?: 'alaw' | 'mulaw'
  /** Tags, cues and so on, as `info` gives them. What the format cannot hold is left out with a warning. Default: none. */
  readonly metadata?: AudioMetadata
  /** What to do if any sample was clipped, by this write or by an earlier operation. Default: `'warn'`. */
  readonly onClip?: 'warn' | 'error' | 'ignore'
  /** Receives each warning. Default: the console. */
  readonly onWarning?: (message: string) => void
}

/**
 * Options of `write`.
 *
 * @category Files
 * @api type
 */
export interface WriteOptions extends EncodeWavOptions, CodecOptions {
  /** Default: the one that the path's extension names. */
  readonly format?: WritableFormat
  /** Stops the call with an `IoError`, leaving any old file whole. Default: none. */
  readonly signal?: AbortSignal
  /**
   * Whether a file that replaces an old one is flushed to the disk first, so that a power failure cannot lose both.
   * `false` is faster. Default: true.
   */
  readonly flush?: boolean
}

/**
 * Options of `encode`.
 *
 * @category Files
 * @api type
 */
export interface EncodeOptions extends WriteOptions {
  /** There is no default. */
  readonly format: WritableFormat
}

/**
 * What a write did.
 *
 * @category Files
 * @api type
 */
export interface WriteResult {
  /** The size of the file. */
  readonly bytes: number
  /** How many samples were clipped: the audio's own count, plus those clipped in converting to the file's dtype. */
  readonly saturated: number
}
