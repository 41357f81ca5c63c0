import { asciiAt, uintAt } from '../bytes/binary.js'
import { iffDialect, printableIdAt, type Dialect, type FileSignature } from '../chunks/dialect.js'

export type WavFlavour = 'RIFF' | 'RIFX' | 'RF64' | 'BW64' | 'W64'

const METADATA_IDS = ['LIST', 'list', 'cue ', 'smpl', 'inst', 'bext', 'iXML', 'id3 ', 'ID3 ', 'ID32']
// prettier-ignore
const OTHER_IDS = [
  'fact', 'ds64', 'JUNK', 'junk', 'PAD ', 'FLLR', 'PEAK', 'acid', 'cart', 'axml', 'chna', 'dbmd', '_PMX', 'DISP', 'afsp',
  'levl', 'plst', 'minf', 'elm1', 'regn', 'umid', 'LGWV', 'ResU', 'CSET',
]

/** W64 names chunks by GUIDs, which begin with the four letters of WAV's and end in one of these. */
const W64_GUID_ENDS = [
  '\xf3\xac\xd3\x11\x8c\xd1\x00\xc0\x4f\x8e\xdb\x8a',
  '\x2f\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\x00\x00',
]
const W64_HEADER_BYTES = 24

const RIFF_SIGNATURE: FileSignature = { pattern: /^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/, length: 12, anchor: [0x57, 8] }
const W64_SIGNATURE: FileSignature = { pattern: /^riff[^]{20}wave\xf3\xac/, length: 30, anchor: [0x77, 24] }

export function wavFlavour(head: Uint8Array): WavFlavour | undefined {
  const magic = asciiAt(head, 0, 4)
  if (magic === 'riff') return asciiAt(head, 24, 16) === `wave${W64_GUID_ENDS[0]}` ? 'W64' : undefined
  return /^(RIFF|RIFX|RF64|BW64)$/.test(magic) && asciiAt(head, 8, 4) === 'WAVE' ? (magic as WavFlavour) : undefined
}

export const firstChunkOf = (flavour: WavFlavour): number => (flavour === 'W64' ? 40 : 12)

function createDialect(flavour: WavFlavour): Dialect {
  const riff = iffDialect(flavour === 'RIFX', flavour === 'W64' ? W64_SIGNATURE : RIFF_SIGNATURE, {
    format: 'fmt ',
    data: 'data',
    metadata: METADATA_IDS,
    other: OTHER_IDS,
  })
  if (flavour !== 'W64') return riff
  return {
    ...riff,
    headerBytes: W64_HEADER_BYTES,
    alignment: 8,
    idAt(bytes, at) {
      if (W64_GUID_ENDS.includes(asciiAt(bytes, at + 4, 12))) return printableIdAt(bytes, at)
      // Any 16 bytes could be a GUID, so test the 64-bit size instead: its top bytes must be zero.
      return uintAt(bytes, at + 21, 3) === 0 && uintAt(bytes, at, 4) > 0 ? 'GUID' : undefined
    },
    sizeAt: (bytes, at) => uintAt(bytes, at + 16, 8) - W64_HEADER_BYTES,
  }
}

const dialects: Partial<Record<WavFlavour, Dialect>> = {}

export function wavDialect(flavour: WavFlavour): Dialect {
  return (dialects[flavour] ??= createDialect(flavour))
}
