// The Broadcast Wave extension chunk, after EBU Tech 3285 version 2.
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { intAt, joinBytes, littleEndian, uintAt } from '../bytes/binary.js'
import { decodeTerminatedText, encodeText } from '../../base/text.js'
import type { MetadataCarrier } from '../metadata/carrier.js'
import type { MetadataCollector } from '../metadata/collector.js'
import { BEXT_LOUDNESS_FIELDS } from '../metadata/check.js'
import type { BroadcastExtension } from '../metadata/types.js'

const TEXT_FIELDS = [
  ['description', 0, 256],
  ['originator', 256, 32],
  ['originatorReference', 288, 32],
  ['originationDate', 320, 10],
  ['originationTime', 330, 8],
] as const
const AT = { timeReference: 338, version: 346, umid: 348, loudness: 412, codingHistory: 602 }
const UMID_BYTES = 64
const NOT_MEASURED = 0x7fff

function umidOf(bytes: Uint8Array): string {
  const isBasic = bytes.subarray(UMID_BYTES / 2).every((byte) => byte === 0)
  const used = bytes.every((byte) => byte === 0) ? [] : bytes.subarray(0, isBasic ? UMID_BYTES / 2 : UMID_BYTES)
  const digits = Array.from(used, (byte) => byte.toString(16).padStart(2, '0')).join('')
  return digits && digits.padEnd(isBasic ? UMID_BYTES : 2 * UMID_BYTES, '0')
}

function fixedText(field: Uint8Array, collector: MetadataCollector): string {
  const text = decodeTerminatedText(field)
  // Text that is too long as UTF-8 gets its own bytes back without help.
  return encodeText(text).length > field.length ? text : collector.text(field, 'chunk')
}

export function readBext(body: Uint8Array, bigEndian: boolean, collector: MetadataCollector): BroadcastExtension {
  const field = (at: number, width: number): number => uintAt(body, at, width, bigEndian)
  const timeReference = field(AT.timeReference, 4) + field(AT.timeReference + 4, 4) * 2 ** 32
  const levels = BEXT_LOUDNESS_FIELDS.map((name, i) => [name, intAt(body, AT.loudness + 2 * i, 2, bigEndian)] as const)
  const fields: (readonly [string, string | number])[] = [
    ...TEXT_FIELDS.map(([name, at, length]) => [name, fixedText(body.subarray(at, at + length), collector)] as const),
    ['timeReference', Number.isSafeInteger(timeReference) ? timeReference : ''],
    ['umid', umidOf(body.subarray(AT.umid, AT.umid + UMID_BYTES))],
    ...levels.map(
      ([name, level]) => [name, field(AT.version, 2) < 2 || level === NOT_MEASURED ? '' : level / 100] as const,
    ),
    ['codingHistory', collector.text(body.subarray(AT.codingHistory), 'chunk')],
  ]
  return Object.fromEntries(fields.filter(([, value]) => value !== ''))
}

export function writeBext(bext: BroadcastExtension, carrier: MetadataCarrier): Uint8Array {
  const fixed = new Uint8Array(AT.codingHistory)
  for (const [name, at, length] of TEXT_FIELDS) {
    const rule = `a bext chunk has room for ${length} bytes there, so shorten it`
    const text = bext[name] ?? ''
    fixed.set(
      carrier.encodeWithin(text, length) ??
        fail('ParameterError', `metadata.bext.${name} is ${describe(text)}; ${rule}`),
      at,
    )
  }
  const hasLoudness = BEXT_LOUDNESS_FIELDS.some((name) => bext[name] !== undefined)
  fixed.set(littleEndian(bext.timeReference ?? 0, 8), AT.timeReference)
  fixed[AT.version] = hasLoudness ? 2 : 1
  fixed.set(bext.umid?.match(/../g)?.map((pair) => parseInt(pair, 16)) ?? [], AT.umid)
  if (hasLoudness) {
    const levels = BEXT_LOUDNESS_FIELDS.map((name) => Math.round((bext[name] ?? NOT_MEASURED / 100) * 100))
    fixed.set(
      levels.flatMap((level) => littleEndian(level, 2)),
      AT.loudness,
    )
  }
  return joinBytes([fixed, carrier.encode(bext.codingHistory ?? '', 'chunk')])
}
