// Hands a writer the tags and extras that its format can hold, and names the rest in a warning.
import { describe } from '../../base/describe.js'
import { decodeText, encodeText, encodeTextWithin } from '../../base/text.js'
import type { Warn } from '../../checks/warnings.js'
import { warnOfUnheld } from './check.js'
import { bytesOfExtra, extrasOf, warnOfExtras, type ContainerName, type Extra, type Place } from './extras.js'
import { collectTags, tagEntries, VALUE_SEPARATOR, type TagEntry } from './tags.js'
import type { AudioMetadata } from './types.js'

/** A tag, and the separate values that were joined to make its text. */
export interface Field {
  readonly name: string
  readonly text: string
  readonly values: readonly string[]
}

export class MetadataCarrier {
  readonly fields: readonly Field[]
  readonly #container: ContainerName
  readonly #guesses = new Map<string, Extra>()
  readonly #waiting = new Set<Extra>()

  constructor(
    readonly metadata: AudioMetadata,
    container: ContainerName,
    readonly warn: Warn,
  ) {
    this.#container = container
    const texts = new Map(tagEntries(metadata.tags))
    const repeats = new Map<string | undefined, string[]>()
    for (const extra of extrasOf(metadata)) {
      const { role, owner = '' } = extra
      if (role === 'text') this.#guesses.set(decodeText(bytesOfExtra(extra)), extra)
      else if (role === 'values') repeats.set(owner, decodeText(bytesOfExtra(extra)).split('\0'))
      else if (role !== 'detail' || texts.has(owner)) this.#waiting.add(extra)
    }
    this.fields = Array.from(texts, ([name, text]) => {
      const values = repeats.get(name)
      // A tag that was edited since it was read has one value.
      return { name, text, values: values?.join(VALUE_SEPARATOR) === text ? values : [text] }
    })
  }

  #find(place: Place, accepts: (extra: Extra) => boolean): Extra[] {
    return [...this.#waiting].filter((extra) => extra.place === place && accepts(extra))
  }

  #claim(extras: Extra[]): Extra[] {
    for (const extra of extras) this.#waiting.delete(extra)
    return extras
  }

  /** The extras that came from this place in this container, which the caller must write. */
  take(place: Place, accepts = (extra: Extra): boolean => extra.role === 'item'): Extra[] {
    const isOurs = (extra: Extra): boolean => extra.container === this.#container && !extra.describesSamples
    return this.#claim(this.#find(place, (extra) => isOurs(extra) && accepts(extra)))
  }

  /** The frames or fields that a tag was read from, if they still say what it does. */
  takeForms({ name, text }: Field, place: Place, read: (form: Extra) => TagEntry[]): Extra[] {
    const forms = this.#find(place, ({ role, owner }) => (role === 'form' || role === 'detail') && owner === name)
    return forms.length > 0 && collectTags(forms.flatMap(read))[name] === text ? this.#claim(forms) : []
  }

  /** Where a text was found, if its code page was guessed. */
  placeOfGuess(text: string): Place | undefined {
    return this.#guesses.get(text)?.place
  }

  /** A guessed text gets its own bytes back in the place that it came from. All else is UTF-8. */
  encode(text: string, place?: Place): Uint8Array {
    const guess = this.#guesses.get(text)
    if (guess && guess.place === place) return bytesOfExtra(guess)
    if (guess) {
      const reading = `the text ${describe(text)} has an unknown code page, and was read as Windows-1252`
      this.warn(`${reading}; it was written as UTF-8, so set it yourself if it is garbled`)
    }
    return encodeText(text)
  }

  /** For a chunk's field of limited width. */
  encodeWithin(text: string, maxBytes: number): Uint8Array | undefined {
    const bytes = this.encode(text, 'chunk')
    return bytes.length <= maxBytes ? bytes : encodeTextWithin(text, maxBytes)
  }

  /** Whether ID3 holds more of this tag than its text. */
  hasId3Detail({ name }: Field): boolean {
    return this.#find('id3', ({ role, owner }) => role === 'detail' && owner === name).length > 0
  }

  /** Call it last. `held` lists the parts that the format can store, beside tags and chapters. */
  warnOfRest(format: string, held: readonly (keyof AudioMetadata)[] = []): void {
    warnOfUnheld(this.metadata, ['tags', 'chapters', 'extras', ...held], format, this.warn)
    warnOfExtras([...this.#waiting], format, this.warn)
  }
}
