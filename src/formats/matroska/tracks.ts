// The audio track of a Matroska file, from its TrackEntry.
import { fail } from '../../base/errors.js'
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { AAC_RATES } from '../aac/config.js'
import { uintAt } from '../bytes/binary.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import type { DecodeContext } from '../format.js'
import { packBits } from '../media/bits.js'
import { chooseTrack, failEncrypted } from '../media/choosing.js'
import type { CodecDescription } from '../media/codecs/description.js'
import { Master } from './ebml.js'

const ENTRY = 0xae
const TRACK = {
  number: 0xd7,
  uid: 0x73c5,
  type: 0x83,
  isEnabled: 0xb9,
  isDefault: 0x88,
  codec: 0x86,
  header: 0x63a2,
  delay: 0x56aa,
  audio: 0xe1,
  encodings: 0x6d80,
}
const AUDIO = { sampleRate: 0xb5, channels: 0x9f, bitDepth: 0x6264 }
const ENCODING = { entry: 0x6240, scope: 0x5032, type: 0x5033, compression: 0x5034, method: 0x4254, settings: 0x4255 }
const AUDIO_TYPE = 2
const HEADER_STRIPPING = 3
const MAX_STRIPPED_BYTES = 256
/** A track that holds a WAV format chunk: the codecs among its tags that are plain samples. */
const WAV_KINDS: Readonly<Record<number, PcmFormat['kind']>> = { 1: 'signed', 3: 'float', 6: 'alaw', 7: 'mulaw' }

export interface TrackEntry {
  readonly number: number
  /** The numbers of all the tracks. A block with any other is damaged. */
  readonly numbers: ReadonlySet<number | undefined>
  readonly uid: number | undefined
  readonly description: CodecDescription
  /** The seconds at the start that only prime the decoder. */
  readonly delay: number
  /** Bytes that every packet begins with, and that the blocks leave out. */
  readonly prefix: Uint8Array | undefined
}

function pcmOf(codec: string, header: Uint8Array, bitDepth: number): PcmFormat | undefined {
  const isWav = codec === 'A_MS/ACM'
  const tag = uintAt(header, uintAt(header, 0, 2) === 0xfffe ? 24 : 0, 2)
  const named = codec === 'A_PCM/FLOAT/IEEE' ? 'float' : codec.startsWith('A_PCM/INT/') ? 'signed' : undefined
  const kind = isWav ? (WAV_KINDS[tag] as PcmFormat['kind'] | undefined) : named
  const width = (isWav ? uintAt(header, 14, 2) : bitDepth) / 8
  if (!kind || !(kind === 'float' ? [4, 8] : kind === 'signed' ? [1, 2, 3, 4] : [1]).includes(width)) return undefined
  return { kind: kind === 'signed' && width === 1 ? 'unsigned' : kind, width, bigEndian: codec.endsWith('/BIG') }
}

/** Old files name AAC's profile in the codec, as in `A_AAC/MPEG4/LC`, and have no header. */
function aacHeaderOf(codec: string, sampleRate: number, channelCount: number): Uint8Array {
  const objectType = ['MAIN', 'LC', 'SSR', 'LTP'].indexOf(codec.split('/')[2] ?? 'LC') + 1
  return packBits([[objectType, 5], [AAC_RATES.indexOf(sampleRate), 4], [Math.min(7, channelCount), 4], [0, 3]]) // prettier-ignore
}

function describeCodec(entry: Master): CodecDescription {
  const codec = entry.name(TRACK.codec)
  const audio = entry.child(TRACK.audio) ?? new Master()
  const sampleRate = Math.round(audio.float(AUDIO.sampleRate) ?? 8000)
  const channelCount = audio.uint(AUDIO.channels) ?? 1
  let header = entry.child(TRACK.header)?.bytes ?? new Uint8Array(0)
  const family = codec.replace(/^A_/, '').toLowerCase()
  const encoding = /^mpeg\/l[123]$/.test(family) ? 'mp3' : family.startsWith('aac') ? 'aac' : family || 'unknown'
  if (encoding === 'aac' && header.length === 0) header = aacHeaderOf(codec, sampleRate, channelCount)
  return { encoding, sampleRate, channelCount, header, pcm: pcmOf(codec, header, audio.uint(AUDIO.bitDepth) ?? 16) }
}

function prefixOf(entry: Master): Uint8Array | undefined {
  const encodings = [...(entry.child(TRACK.encodings)?.all(ENCODING.entry) ?? [])]
  if (encodings.length === 0) return undefined
  if (encodings.some((encoding) => encoding.uint(ENCODING.type) === 1)) failEncrypted('Matroska')
  const compression = encodings[0].child(ENCODING.compression)
  const prefix = compression?.child(ENCODING.settings)?.bytes ?? new Uint8Array(0)
  const isOfPackets = encodings.length === 1 && (encodings[0].uint(ENCODING.scope) ?? 1) === 1
  if (isOfPackets && compression?.uint(ENCODING.method) === HEADER_STRIPPING && prefix.length <= MAX_STRIPPED_BYTES)
    return prefix
  return fail(
    'UnsupportedError',
    `the Matroska track is compressed a second time, which is not built in; ${FFMPEG_FIX}`,
  )
}

export function readTracks(tracks: Master, context: DecodeContext): TrackEntry {
  const entries = [...tracks.all(ENTRY)]
  const entry = chooseTrack(
    'Matroska',
    entries.filter((candidate) => candidate.uint(TRACK.type) === AUDIO_TYPE),
    (candidate) => candidate.uint(TRACK.isDefault) !== 0 && candidate.uint(TRACK.isEnabled) !== 0,
    context,
  )
  const description = describeCodec(entry)
  // The delay of Vorbis is its first packet, which decodes to nothing anyway.
  const delay = description.encoding === 'vorbis' ? 0 : entry.uint(TRACK.delay)
  return {
    number: entry.uint(TRACK.number) ?? 0,
    numbers: new Set(entries.map((each) => each.uint(TRACK.number))),
    uid: entry.uint(TRACK.uid),
    description,
    delay: (delay ?? 0) / 1e9,
    prefix: prefixOf(entry),
  }
}
