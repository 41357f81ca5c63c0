import type { DType } from '../base/dtype.js'
import { createWarn } from '../checks/warnings.js'
import type { ByteSource } from '../formats/bytes/source.js'
import { closeChapters } from '../formats/metadata/chapters.js'
import type { AudioMetadata } from '../formats/metadata/types.js'
import type { Layout } from '../value/layout.js'
import { withFormatReader } from './reading/identify.js'
import { withSourceOpened, type AudioSource } from './reading/open-source.js'
import { checkReadOptions, INFO_KEYS, type InfoOptions, type ReadOptions } from './reading/options.js'

/**
 * What a file's header says.
 *
 * @category Files
 * @api type
 */
export interface AudioInfo {
  /** The container, such as `'wav'` (RIFX, RF64 and BW64 too), `'w64'`, `'aiff'` (AIFC too), `'flac'` or `'m4a'`. */
  readonly format: string
  /** How the samples are coded, such as `'pcm'`, `'float'`, `'alaw'`, `'mulaw'`, `'ima-adpcm'` or `'ms-adpcm'`. */
  readonly encoding: string
  /** The significant bits of a stored sample. `undefined` for ADPCM and the lossy codecs. */
  readonly bitDepth: number | undefined
  /** The dtype that `read` gives without options. */
  readonly dtype: DType
  /** In Hz. */
  readonly sampleRate: number
  /** From 1 to 1,024. */
  readonly channelCount: number
  /** What each channel is for. */
  readonly layout: Layout
  /** The frames that the file holds, which may be 0. An estimate where it is not `readable`. */
  readonly frameCount: number
  /** In seconds. */
  readonly duration: number
  /** Tags, cues, chapters, pictures and so on. Pass it to `write` to keep them. */
  readonly metadata: AudioMetadata
  /** Each repair that the header needs. They do not go to the console. */
  readonly warnings: readonly string[]
  /** False if there is no decoder for the codec, or there are no frames. */
  readonly readable: boolean
}

function freezeDeeply<A>(value: A): A {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(freezeDeeply)
  return Object.freeze(value)
}

/**
 * Describes a file without decoding it. It works on a WAV, AIFF, MP4 or Matroska file whose codec has no decoder. A
 * stream or a `Response` is used up, since tags may come last.
 *
 * @throws `FormatError` if it is not audio, or its header is too damaged. `IoError` if it cannot be opened, or on abort.
 * @example
 * ```ts
 * const { format, dtype, duration } = await info('interview.wav')
 * const summary = [format, dtype, duration]
 * summary // => ['wav', 'i16', 31]
 * ```
 * @category Files
 * @api function
 */
export async function info(source: AudioSource, options?: InfoOptions): Promise<AudioInfo> {
  const checked = checkReadOptions(options, INFO_KEYS)
  return withSourceOpened(source, checked.signal, (bytes) => describeBytes(bytes, checked))
}

async function describeBytes(bytes: ByteSource, checked: ReadOptions): Promise<AudioInfo> {
  try {
    const warnings: string[] = []
    const warn = createWarn({ onWarning: (message) => void warnings.push(message) })
    const header = await withFormatReader(bytes, checked, warn, (reader, context) => reader.info(bytes, context))
    const { format, encoding, bitDepth, frameCount = 0 } = header
    const { dtype, sampleRate, channelCount, layout } = header.signal
    const readable = header.readable !== false && header.frameCount !== 0
    const samples = { dtype, sampleRate, channelCount, layout, frameCount, duration: frameCount / sampleRate }
    const metadata = closeChapters(header.metadata, samples.duration)
    return freezeDeeply({ format, encoding, bitDepth, ...samples, metadata, warnings, readable })
  } finally {
    await bytes.close()
  }
}
