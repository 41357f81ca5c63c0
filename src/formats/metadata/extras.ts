// What is behind the opaque `metadata.extras`. An extra is plain data whose bytes are an ArrayBuffer, so it survives
// the copy of a call's arguments and a trip between threads, compares by content, and takes little room in JSON.
import { kindOf } from '../../base/describe.js'
import { reject } from '../../checks/arguments.js'
import type { Warn } from '../../checks/warnings.js'
import type { AudioMetadata, MetadataExtra } from './types.js'

export type ContainerName = 'wav' | 'aiff' | 'flac' | 'mp3' | 'ogg' | 'mp4' | 'matroska'

/** The structure within a container: a WAV or AIFF chunk, an ID3 frame, a FLAC block or a Vorbis comment field. */
export type Place = 'chunk' | 'id3' | 'block' | 'comment'

export interface Extra extends MetadataExtra {
  readonly container: ContainerName
  /** Absent where no writer can put it back, so that it can only be named. */
  readonly place?: Place
  /**
   * - `item`: stands alone, like a picture.
   * - `text`: the bytes of a text whose code page had to be guessed.
   * - `values`: the separate values of the tag `owner`, with a NUL between them.
   * - `form`: the tag `owner` as the file had it, where that is not how it would be written.
   * - `detail`: a form that holds more than the tag's text, such as a comment's language.
   * - `chapter`: a frame inside the chapter whose title is `owner`.
   */
  readonly role: 'item' | 'text' | 'values' | 'form' | 'detail' | 'chapter'
  /** The id of the chunk or frame, or the type of the block. */
  readonly id?: string
  readonly owner?: string
  /** The format flags of an ID3v2.4 frame. */
  readonly flags?: number
  /** True of these very samples only, like a table of peaks. A write cannot tell that they are unchanged. */
  readonly describesSamples?: boolean
  readonly data: ArrayBuffer
}

const MAX_NAMED = 12

export function extrasOf({ extras = [] }: AudioMetadata): readonly Extra[] {
  return extras as readonly Extra[]
}

export function bytesOfExtra({ data }: Extra): Uint8Array {
  return new Uint8Array(data)
}

/** The bytes are copied, since a view would keep the whole file alive. */
export function createExtra(fields: Omit<Extra, 'data' | 'byteLength'>, bytes: ArrayLike<number> = []): Extra {
  return { ...fields, byteLength: bytes.length, data: new Uint8Array(bytes).buffer }
}

export function checkExtra(name: string, value: unknown): Extra {
  const extra = value as Extra
  if (kindOf(value) !== 'Object' || typeof extra.name !== 'string' || typeof extra.role !== 'string') {
    reject(name, value, 'one of the extras that info() gave')
  }
  if (kindOf(extra.data) === 'ArrayBuffer' && extra.data.byteLength === extra.byteLength) return { ...extra }
  const lost = extra.byteLength > 0 ? `${extra.name} (its bytes were lost, as they are in JSON)` : extra.name
  return createExtra({ name: lost, container: extra.container, role: 'item' })
}

/** Names the extras that were not written. A mere form is no loss, since its tag is written without it. */
export function warnOfExtras(extras: readonly Extra[], format: string, warn: Warn): void {
  const names = [...new Set(extras.filter(({ role }) => role !== 'form').map(({ name }) => name))]
  if (names.length === 0) return
  const rest = names.length > MAX_NAMED ? `; and ${names.length - MAX_NAMED} more` : ''
  warn(`these metadata.extras were left out of the ${format} file: ${names.slice(0, MAX_NAMED).join('; ')}${rest}`)
}
