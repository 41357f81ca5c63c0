// Writes an ID3v2.4 tag.
import { describe } from '../../../base/describe.js'
import type { Field, MetadataCarrier } from '../carrier.js'
import { isChapterTag } from '../chapters.js'
import { bytesOfExtra, type Extra } from '../extras.js'
import { chapterFrames } from './chapters.js'
import { frameBytes, tagBytes } from './frames.js'
import { frameIdOf, hasLanguage } from './names.js'
import { readTextFrame, writeStrings } from './text.js'

const frameOfExtra = (extra: Extra): Uint8Array => frameBytes(extra.id ?? '', [bytesOfExtra(extra)], extra.flags)

/** `used` holds the ids written so far, since a tag may have only one of each text frame. */
function framesOfField(field: Field, carrier: MetadataCarrier, used: Set<string>): Uint8Array[] {
  const { name, values } = field
  const forms = carrier.takeForms(field, 'id3', (form) => readTextFrame(form.id ?? '', bytesOfExtra(form)).entries)
  if (forms.length > 0) return forms.map(frameOfExtra)
  const id = frameIdOf(name)
  if (id === 'TXXX' || used.has(id)) return [frameBytes('TXXX', [writeStrings([name, ...values], carrier)])]
  used.add(id)
  if (!hasLanguage(id)) return [frameBytes(id, [writeStrings(values, carrier)])]
  if (values.length === 1) return [frameBytes(id, [writeStrings(['', ...values], carrier, 'XXX')])]
  // Frames of one kind must differ in language or description, and these have neither.
  carrier.warn(`ID3 holds one value of the tag ${describe(name)}, so its ${values.length} values were joined`)
  for (const value of values) carrier.encode(value)
  return [frameBytes(id, [writeStrings(['', field.text], carrier, 'XXX')])]
}

/** The tags to write where chapters have frames of their own. */
export function fieldsBesideChapters({ fields, metadata }: MetadataCarrier): Field[] {
  return fields.filter(({ name }) => !(metadata.chapters && isChapterTag(name)))
}

/** The frames that are not tags: chapters, pictures and the like. A compressed text frame yields to a tag. */
export function otherFrames(carrier: MetadataCarrier): Uint8Array[] {
  const ids = new Set(carrier.fields.map(({ name }) => frameIdOf(name)))
  ids.delete('TXXX')
  const items = carrier.take('id3', ({ role, id = '' }) => role === 'item' && !ids.has(id))
  return [...chapterFrames(carrier), ...items.map(frameOfExtra)]
}

/** No bytes if there is nothing to write. */
export function id3v2Bytes(
  carrier: MetadataCarrier,
  fields: readonly Field[],
  others = otherFrames(carrier),
): Uint8Array {
  const used = new Set<string>()
  return tagBytes([...fields.flatMap((field) => framesOfField(field, carrier, used)), ...others])
}
