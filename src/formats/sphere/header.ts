// The header of a NIST SPHERE file is text: its size, then lines such as `sample_rate -i 16000`.
import type { Warn } from '../../checks/warnings.js'
import { asciiAt } from '../bytes/binary.js'
import { failDamaged } from '../chunks/container.js'
import { bytesAt, type ParseContext, type Parser } from '../chunks/parser.js'
import { createReadOnlyCollector } from '../chunks/read-only-metadata.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import type { AudioMetadata } from '../metadata/types.js'
import { tagNameOf } from '../metadata/vorbis-comment.js'

const OPENING_BYTES = 32
const MAX_HEADER_BYTES = 1 << 20
/** A name, then a type: an integer, a real number, or a string of so many bytes. */
const FIELD = /^[ \t]*([!-~]+)[ \t]+-(?:[ir]|s(\d+))[ \t]?/
/** The fields that say how the samples are stored, which `info` gives in its own way. */
const STRUCTURE = /^(sample_(count|rate|n_bytes|byte_format|coding)|channel_count|channels_interleaved)$/

export interface SphereHeader {
  readonly byteLength: number
  /** Each field's name and the bytes of its value, in order. */
  readonly fields: readonly (readonly [string, Uint8Array])[]
}

function parseFields(bytes: Uint8Array, first: number, warn: Warn): SphereHeader['fields'] {
  const text = asciiAt(bytes, 0, bytes.length)
  const fields: [string, Uint8Array][] = []
  const lineEnd = (from: number): number => (text.includes('\n', from) ? text.indexOf('\n', from) : text.length)
  for (let at = first; at < text.length;) {
    let end = lineEnd(at)
    const line = text.slice(at, end)
    if (/^\s*end_head/.test(line)) return fields
    const field = FIELD.exec(line)
    if (field) {
      const start = at + field[0].length
      const statedEnd = start + Number(field[2])
      // A string may hold line breaks, but libsndfile states wrong lengths, so one counts only if a line ends there.
      const isWhole = text[statedEnd] === '\n' && !text.slice(end, statedEnd).match(/\n(end_head|\w+ -[irs])/)
      if (isWhole && statedEnd > end) end = statedEnd
      const comment = Number.isNaN(statedEnd) ? text.slice(start, end).indexOf(';') : -1
      fields.push([field[1], bytes.subarray(start, comment < 0 ? end : start + comment)])
    } else if (!/^[\s\0]*(;|$)/.test(line)) warn('a line of the SPHERE header is not a field; it was left out')
    at = end + 1
  }
  warn("the SPHERE header has no 'end_head' line; the samples were read from where its size says")
  return fields
}

export function* readSphereHeader({ start, warn }: ParseContext): Parser<SphereHeader> {
  const opening = /^NIST_1A\n *(\d+) *\n/.exec(asciiAt(yield* bytesAt(start, OPENING_BYTES), 0, OPENING_BYTES))
  if (!opening) failDamaged('the SPHERE header does not begin with its size, as after a copy in text mode')
  const byteLength = Number(opening[1])
  if (byteLength < OPENING_BYTES || byteLength > MAX_HEADER_BYTES)
    failDamaged(`the SPHERE header claims ${byteLength} bytes, which is impossible`)
  const bytes = yield* bytesAt(start, byteLength)
  if (bytes.length < byteLength) failDamaged(`the SPHERE header has ${bytes.length} of its ${byteLength} bytes`)
  return { byteLength, fields: parseFields(bytes, opening[0].length, warn) }
}

/** The first value of a field that says how the samples are stored. */
export function fieldOf({ fields }: SphereHeader, name: string): string | undefined {
  const value = fields.find((field) => field[0] === name)?.[1]
  return value && asciiAt(value, 0, 80).trim()
}

/** `sample_sig_bits` is a tag only where it says more than `bitDepth` does. */
export function readSphereMetadata(
  header: SphereHeader,
  bitDepth: number | undefined,
  leading: Uint8Array,
  warn: Warn,
): AudioMetadata {
  const collector = createReadOnlyCollector(warn)
  const entries = header.fields
    .filter(([name]) => !STRUCTURE.test(name))
    .map(([name, value]) => [tagNameOf(name), collector.text(value, 'chunk').trim()] as const)
  collector.addTags(entries.filter(([name, value]) => name !== 'sample_sig_bits' || Number(value) !== bitDepth))
  collectLeadingTags(leading, collector)
  return collector.finish()
}
