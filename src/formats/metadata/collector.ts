// Gathers a file's tags, chapters and extras from its several structures, within limits, and notes whatever is lost.
import { describe } from '../../base/describe.js'
import { decodeText, encodeText, unshared } from '../../base/text.js'
import type { Warn } from '../../checks/warnings.js'
import { createExtra, type ContainerName, type Extra, type Place } from './extras.js'
import {
  MAX_ENTRIES,
  MAX_GUESSED_TEXT_BYTES,
  MAX_ITEMS,
  MAX_METADATA_BYTES,
  MAX_TEXT_BYTES,
  MIN_TEXT_BYTES,
} from './limits.js'
import { withoutEmpty } from './parts.js'
import { groupTags, VALUE_SEPARATOR, type TagEntry } from './tags.js'
import type { AudioMetadata, Chapter } from './types.js'

type ExtraFields = Omit<Extra, 'data' | 'byteLength' | 'container' | 'role'> & { readonly role?: Extra['role'] }

/** A frame or field as the file has it. It is `isUsual` if writing its tag would give the same. */
export interface TagForm extends ExtraFields {
  readonly owner: string
  readonly bytes: Uint8Array
  readonly isUsual: boolean
}

/** Western text has few accents in a row, and no control characters. Cyrillic or Japanese read as such has many. */
const UNLIKE_WESTERN_TEXT = /[^\0-\x7f]{3}|[\x80-\x9fƒ]/
/** Made on first use, since an AudioWorklet has no TextDecoder and must still load this module. */
let utf8: TextDecoder | undefined

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return (utf8 ??= new TextDecoder('utf-8', { fatal: true })).decode(unshared(bytes))
  } catch {
    return undefined
  }
}

export class MetadataCollector {
  readonly #tags = new Map<string, string>()
  readonly #extras: Extra[] = []
  readonly #guesses = new Set<string>()
  readonly #counts = new Map<string, number>()
  readonly #reported = new Set<string>()
  readonly #losses = new Set<string>()
  readonly #container: ContainerName
  /** Reports something that is carried all the same. */
  readonly warnOnly: Warn
  #chapters: readonly Chapter[] = []
  #byteCount = 0
  #textBytes = 0

  constructor(container: ContainerName, warn: Warn) {
    this.#container = container
    this.warnOnly = warn
  }

  /** Reports damage now, and again when the metadata is written. */
  readonly warn: Warn = (message) => {
    if (this.#reported.has(message) || this.#reported.size >= MAX_ITEMS) return
    this.#reported.add(message)
    this.warnOnly(message)
    this.lose(`what could not be read (${message})`)
  }

  /** Notes something sound that cannot be carried, for a write to name. */
  lose(name: string): void {
    this.#losses.add(this.#losses.size < MAX_ITEMS ? name : 'yet more')
  }

  keep({ role = 'item', ...fields }: ExtraFields, bytes: Uint8Array): void {
    if (this.#extras.length >= MAX_ITEMS || this.#byteCount + bytes.length > MAX_METADATA_BYTES) {
      return this.warn(`the metadata passes the limit of ${MAX_ITEMS} extras or 64 MiB; the rest was left out`)
    }
    this.#byteCount += bytes.length
    this.#extras.push(createExtra({ ...fields, role, container: this.#container }, bytes))
  }

  /** Whether these bytes may be decoded as text. */
  admits({ length }: Uint8Array): boolean {
    const fits = this.#textBytes + length <= MAX_TEXT_BYTES
    if (fits) this.#textBytes += Math.max(length, MIN_TEXT_BYTES)
    else this.warn("the metadata's text passes the limit of 16 MiB; the rest was left out")
    return fits
  }

  /** A list, up to the limit, which all the lists of one noun share. */
  *bounded<A>(entries: Iterable<A>, noun: string): Generator<A> {
    for (const entry of entries) {
      const count = this.#counts.get(noun) ?? 0
      this.#counts.set(noun, count + 1)
      if (count >= MAX_ENTRIES) return this.warn(`the file has over ${MAX_ENTRIES} ${noun}; the rest were left out`)
      yield entry
    }
  }

  /** Text up to the first NUL. Unless it is UTF-8 its code page is a guess, so its bytes are kept to be written back. */
  text(field: Uint8Array, place: Place): string {
    const end = field.indexOf(0)
    const bytes = end < 0 ? field : field.subarray(0, end)
    if (bytes.length === 0 || !this.admits(bytes)) return ''
    const utf8 = decodeUtf8(bytes)
    if (utf8 !== undefined) return utf8
    if (bytes.length > MAX_GUESSED_TEXT_BYTES) {
      this.warn('a text that is not UTF-8 passes the limit of 1 MiB; it was left out')
      return ''
    }
    const text = decodeText(bytes)
    if (UNLIKE_WESTERN_TEXT.test(text)) {
      this.warnOnly(
        `the text ${describe(text)} is in an unknown code page; it was read as Windows-1252, so may be garbled`,
      )
    }
    if (!this.isGuess(text)) this.keep({ name: `the bytes of the text ${describe(text)}`, role: 'text', place }, bytes)
    this.#guesses.add(text)
    return text
  }

  isGuess(text: string): boolean {
    return this.#guesses.has(text)
  }

  /** Adds the tags of one structure. Where an earlier one has the same name, that one wins. */
  addTags(entries: Iterable<TagEntry>, forms: readonly TagForm[] = []): void {
    const added = new Set<string>()
    for (const [name, values] of groupTags(this.bounded(entries, 'tags'))) {
      const text = values.join(VALUE_SEPARATOR)
      const known = this.#tags.get(name)
      if (known !== undefined) {
        // Older structures hold a shortened copy, which is no loss.
        if (!known.startsWith(text)) this.lose(`a second value of the tag ${describe(name)}, ${describe(text)}`)
        continue
      }
      this.#tags.set(name, text)
      added.add(name)
      if (values.length === 1) continue
      const repeated = { name: `the separate values of the tag ${describe(name)}`, owner: name }
      this.keep({ ...repeated, role: 'values' }, encodeText(values.join('\0')))
    }
    const unusual = new Set(forms.filter(({ isUsual }) => !isUsual).map(({ owner }) => owner))
    for (const { name, role, place, id, owner, bytes } of forms) {
      if (added.has(owner) && unusual.has(owner)) this.keep({ name, role, place, id, owner }, bytes)
    }
  }

  addChapters(chapters: readonly Chapter[]): void {
    if (this.#chapters.length === 0) this.#chapters = [...chapters].sort((a, b) => a.start - b.start)
    else if (chapters.length > 0) this.lose('a second list of chapters')
  }

  /** `parts` are those that the format read by itself. */
  finish(parts: AudioMetadata = {}): AudioMetadata {
    const losses = Array.from(this.#losses, (name) => createExtra({ name, container: this.#container, role: 'item' }))
    const extras = [...this.#extras, ...losses]
    return withoutEmpty({ tags: Object.fromEntries(this.#tags), ...parts, chapters: this.#chapters, extras })
  }
}
