// GUANO, the metadata of bat and wildlife recorders: lines of `key: value` in a chunk named 'guan'.
import { describe } from '../../base/describe.js'
import { encodeText } from '../../base/text.js'
import { joinBytes } from '../bytes/binary.js'
import type { MetadataCarrier } from '../metadata/carrier.js'
import type { MetadataCollector } from '../metadata/collector.js'
import type { AudioMetadata } from '../metadata/types.js'

type Guano = NonNullable<AudioMetadata['guano']>

const VERSION_KEY = 'GUANO|Version'
const NEWLINE = 0x0a
const COLON = 0x3a

/** Without spaces, control characters or NUL padding at either end. */
function trimmed(bytes: Uint8Array): Uint8Array {
  const isVisible = (byte: number): boolean => byte > 0x20
  return bytes.subarray(Math.max(0, bytes.findIndex(isVisible)), bytes.findLastIndex(isVisible) + 1)
}

function* linesOf(body: Uint8Array): Generator<Uint8Array> {
  for (let start = 0, end; start < body.length; start = end + 1) {
    end = body.indexOf(NEWLINE, start)
    if (end < 0) end = body.length
    yield trimmed(body.subarray(start, end))
  }
}

export function readGuano(body: Uint8Array, collector: MetadataCollector): Guano {
  const fields = new Map<string, string>()
  const textOf = (bytes: Uint8Array): string => collector.text(trimmed(bytes), 'chunk')
  for (const line of collector.bounded(linesOf(trimmed(body)), 'GUANO lines')) {
    const split = line.indexOf(COLON)
    const key = split > 0 ? textOf(line.subarray(0, split)) : ''
    if (key === '' || key.includes('\r') || fields.has(key)) {
      if (line.length > 0) collector.warn(`the GUANO line ${describe(textOf(line))} has no new key; it was left out`)
      continue
    }
    const value = textOf(line.subarray(split + 1))
    // Only the note is defined to have several lines. Elsewhere a backslash may be part of a path.
    fields.set(key, key === 'Note' && !collector.isGuess(value) ? value.replaceAll('\\n', '\n') : value)
  }
  return Object.fromEntries(fields)
}

/** The version comes first, and the size is even, as the specification asks. */
export function writeGuano(guano: Guano, carrier: MetadataCarrier): Uint8Array {
  const lines = new Map([[VERSION_KEY, '1.0'], ...Object.entries(guano)])
  const body = joinBytes(
    [...lines].flatMap(([key, value]) => [
      carrier.encode(key, 'chunk'),
      encodeText(': '),
      carrier.encode(value.replace(/\r?\n/g, '\\n'), 'chunk'),
      [NEWLINE],
    ]),
  )
  return body.length % 2 === 0 ? body : joinBytes([body, [NEWLINE]])
}
