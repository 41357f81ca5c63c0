// What a file format must supply to be read or written. registry.ts lists the formats.
import type { DType, Plane } from '../base/dtype.js'
import type { Allocate } from '../base/uncleared.js'
import type { Warn } from '../checks/warnings.js'
import type { Signal } from '../value/signal.js'
import type { ByteSink } from './bytes/sink.js'
import type { ByteSource } from './bytes/source.js'
import type { AudioMetadata } from './metadata/types.js'
import type { WritableFormat, WriteOptions } from './write-options.js'

export interface DecodeContext {
  /** Reports a repair of a damaged file. Throws under `strict`. */
  readonly warn: Warn
  /** Reports a choice made in a sound file, such as which track was read. `strict` allows it. Default: `warn`. */
  readonly inform?: Warn
  /** The call has the `ffmpeg` option, which takes over after an UnsupportedError. */
  readonly hasFfmpeg?: boolean
  /** Copies a forward-only source, which has only been peeked at, to a seekable one. The caller closes the copy. */
  readonly spool?: (source: ByteSource) => Promise<ByteSource>
  readonly abort: AbortSignal | undefined
  /** Whether `warn` throws, so that a fault is worth reporting before its size is known. */
  readonly strict?: boolean
  /** Where the format's own bytes begin: past any tags and junk in front, which are still there to `peek` at. */
  readonly start: number
  /** What to do with NaN or an infinity in a file of floats. */
  readonly nonFinite: 'error' | 'zero'
  /** The bytes are arriving as they are made: give each block as soon as it can be decoded, and never read ahead. */
  readonly live?: boolean
  /** The caller converts to this many channels anyway, so parts of a file that differ in channels may be joined. */
  readonly channels?: number | undefined
}

export interface Header {
  /** The container, such as `'wav'`, `'flac'` or `'ogg'`. */
  readonly format: string
  /** How the samples are coded, such as `'pcm'`, `'float'`, `'ima-adpcm'` or `'opus'`. */
  readonly encoding: string
  /** The significant bits of a lossless sample. */
  readonly bitDepth?: number | undefined
  /** The dtype is the narrowest that loses nothing, and the layout's order is `'interleaved'`. */
  readonly signal: Signal
  /** `info` needs it; a decoder may not know. */
  readonly frameCount: number | undefined
  readonly metadata: AudioMetadata
  /** False where there is no decoder for the codec. Default: true. */
  readonly readable?: boolean
}

export interface Decoder {
  readonly signal: Signal
  /** The length that the header states, if it does. */
  readonly frameCount: number | undefined
  /** True only if the bytes are known to hold exactly `frameCount` frames, so that it is safe to allocate them. */
  readonly isLengthExact?: boolean
  /** Whether `blocks` can begin anywhere. If not, it is given 0 and the reader drops what it does not want. */
  readonly canSeek?: boolean
  /**
   * Called once. A block is one plane per channel, of any one length, with valid samples of the signal's dtype. Its
   * memory is new, or from `allocate`. The reader may stop early, and wants nothing from frame `end` (maybe Infinity) on.
   */
  blocks(start: number, end: number, allocate: Allocate): AsyncIterable<readonly Plane[]>
  /**
   * A shortcut for exact lengths: fills the planes from frame `start` on, converting to `dtype` in the same pass.
   * Resolves to the number of samples clipped.
   */
  fill?(planes: readonly Plane[], dtype: DType, start: number): Promise<number>
  /** Frees what the decoder holds, but not the source. Called once, however reading ended. */
  close?(): void | Promise<void>
}

export interface FormatReader {
  /** May use the source up. */
  info(source: ByteSource, context: DecodeContext): Promise<Header>
  /** Should only `peek` before it throws an UnsupportedError, so that ffmpeg can take over from byte 0. */
  decode(source: ByteSource, context: DecodeContext): Promise<Decoder>
}

export interface InputFormat {
  /** `head` holds up to 4,096 bytes, from past any tags and junk. */
  sniff(head: Uint8Array): boolean
  /**
   * A call with the `ffmpeg` option reads this format through ffmpeg, and so keeps ffmpeg's length, dtype and bits.
   * Where ffmpeg cannot be run, the format's own reader serves.
   */
  readonly prefersFfmpeg?: boolean
  load(): Promise<FormatReader>
}

export interface EncodeContext {
  /** The file's signal: its dtype is the one that `chooseDType` gave. */
  readonly signal: Signal
  /** Exact, where it is known beforehand. */
  readonly frameCount: number | undefined
  /** Checked already. Warn of whatever the format cannot hold: see `warnOfUnheld`. */
  readonly metadata: AudioMetadata
  /** The values of this format's `optionKeys` are the encoder's to check. */
  readonly options: WriteOptions
  readonly warn: Warn
}

export interface Encoder {
  /** Takes one or more frames, up to a whole value, in the file's dtype. Must not change or keep the planes. */
  append(planes: readonly Plane[]): Promise<void>
  /** A shortcut that converts from `dtype` in the same pass. Resolves to the number of samples clipped. */
  appendConverting?(planes: readonly Plane[], dtype: DType): Promise<number>
  /** Writes the rest and patches the header. At least one frame was appended. */
  finish(): Promise<void>
  /** Frees what the encoder holds. Called once, however writing ended. */
  close?(): void
}

export type CreateEncoder = (sink: ByteSink, context: EncodeContext) => Promise<Encoder>

export interface OutputFormat {
  readonly name: WritableFormat
  /** In lower case, without the dot. */
  readonly extensions: readonly string[]
  /** The write options that belong to this format, which are errors with any other. */
  readonly optionKeys: readonly string[]
  /** The dtype to store, from the audio's and `options.dtype` (checked already). Throws if the format cannot hold it. */
  chooseDType(dtype: DType, options: WriteOptions): DType
  load(): Promise<CreateEncoder>
}
