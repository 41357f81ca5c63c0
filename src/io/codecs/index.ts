// The formats that need a codec package, and the way out through ffmpeg. Each loads on first use.
import type { FormatReader, InputFormat, OutputFormat } from '../format.js'

/**
 * The compressed formats that can be written.
 *
 * @category Files
 * @api type
 */
export type CompressedFormat = never

/**
 * The write options of the compressed formats.
 *
 * @category Files
 * @api type
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface CompressionOptions {}

/** Tried in order, after WAV, W64 and AIFF. */
export const CODEC_INPUTS: readonly InputFormat[] = []

export const CODEC_OUTPUTS: readonly OutputFormat[] = []

/** Used under the `ffmpeg` option, when no format knows the bytes or the one that does throws an UnsupportedError. */
export const loadFfmpegReader: ((command: string) => Promise<FormatReader>) | undefined = undefined

/** The name of a format that only ffmpeg reads, such as `'M4A'`, for the error that points to the option. */
export const nameForeignFormat: (head: Uint8Array) => string | undefined = () => undefined
