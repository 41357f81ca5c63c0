// Jobs and outcomes are plain data, since they cross between threads.
import type { AudioErrorTag, AudioInfo, DType, Loudness, StreamRunOptions, Stats, WritableFormat } from '../../index.js'
import type { ConvertOptions, ReadOptions, ResampleOptions, WriteOptions, WriteResult } from '../../index.js'

export type CommandName = 'info' | 'stats' | 'convert' | 'report'

/** The flags of all commands, under commander's names for them. */
export interface Flags
  extends
    Pick<ReadOptions, 'start' | 'end' | 'maxSamples' | 'strict' | 'nonFinite' | 'dtype' | 'sampleRate' | 'channels'>,
    Pick<WriteOptions, 'encoding' | 'bitrate' | 'quality' | 'onClip'>,
    Pick<ConvertOptions, 'dither'> {
  readonly json?: boolean
  readonly jobs?: number
  readonly recursive?: boolean
  readonly ffmpeg?: boolean
  readonly ffmpegPath?: string
  readonly output?: string
  readonly outputDir?: string
  readonly force?: boolean
  readonly format?: WritableFormat | 'html' | 'svg' | 'png'
  readonly resampleQuality?: ResampleOptions['quality']
  readonly normalize?: number
  readonly normalizeLoudness?: number
  readonly truePeak?: number
  readonly metadata?: boolean
  readonly title?: string
}

export interface FileRequest {
  readonly command: CommandName
  readonly files: readonly string[]
  readonly flags: Flags
}

export type DataSetCommandName = 'batch' | 'worker'

export interface DataSetRequest {
  readonly command: DataSetCommandName
  readonly task: string
  readonly input: string
  readonly flags: Pick<Flags, 'json' | 'jobs'> & {
    readonly outputDir: string
    readonly timeout?: number
    readonly queue?: string
  }
}

export interface Job {
  readonly command: CommandName
  /** The path as the user gave it. */
  readonly file: string
  /** Where to read: the file, or a copy of a pipe. */
  readonly source: string
  /** Empty for a command that writes nothing. */
  readonly output: string
  readonly flags: Flags
}

export interface JobContext {
  readonly warn: (message: string) => void
  readonly read: ReadOptions
  readonly run: Required<StreamRunOptions>
}

export interface Converted extends WriteResult {
  readonly output: string
  readonly format: WritableFormat
  /** What the file reads back as. */
  readonly dtype: DType
  readonly sampleRate: number
  readonly channelCount: number
}

export interface Results {
  readonly info: Omit<AudioInfo, 'warnings'>
  readonly stats: { readonly stats: Stats; readonly loudness: Loudness | undefined }
  readonly convert: Converted
  readonly report: { readonly output: string }
}

export interface Failure {
  readonly _tag: AudioErrorTag
  readonly message: string
}

/** Has either a result or an error. */
export interface Outcome {
  readonly file: string
  readonly result: Results[CommandName] | undefined
  readonly warnings: readonly string[]
  readonly error: Failure | undefined
}
