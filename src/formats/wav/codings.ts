// Chooses how to decode WAV samples from the `fmt ` chunk and, where that is ambiguous, from the first samples.
import { createMsDecoder, decodeImaBlock, imaFramesIn, MS_COEFFICIENTS, msFramesIn } from '../../dsp/pcm/adpcm.js'
import { usesByte, usesLowPadding, type PcmFormat } from '../../dsp/pcm/format.js'
import { intAt, uintAt } from '../bytes/binary.js'
import { adpcmCoding, pcmCoding, type Coding, type ForeignCoding } from '../chunks/coding.js'
import { failDamaged } from '../chunks/container.js'
import type { ParseContext, Parser } from '../chunks/parser.js'
import { FORMAT_TAGS, type WavFormat } from './format-chunk.js'

/** Gives the first bytes of the samples. */
export type Probe = () => Parser<Uint8Array>

const FOREIGN_NAMES: Readonly<Record<number, string>> = {
  0x0010: 'oki-adpcm',
  0x0020: 'yamaha-adpcm',
  0x0022: 'truespeech',
  0x0031: 'gsm610',
  0x0040: 'g721',
  0x0045: 'g726',
  0x0064: 'g726',
  0x0092: 'ac3',
  0x00ff: 'aac',
  0x0160: 'wma',
  0x0161: 'wma',
  0x0270: 'atrac3',
  0x028f: 'g722',
  0x2000: 'ac3',
  0x2001: 'dts',
  0x674f: 'vorbis',
  0xf1ac: 'flac',
}

/** For `decodeWav`, which cannot wait for a codec to load, and for MPEG audio that is joined on to PCM. */
const MPEG_REFUSAL =
  'this WAV file holds MPEG audio, which decodeWav() cannot decode nor read() join to PCM; give it to read() by itself'

function foreign(encoding: string): ForeignCoding {
  return { encoding, isForeign: true }
}

function checkBlockAlign({ blockAlign, channelCount }: WavFormat, width: number, { warn }: ParseContext): void {
  if (blockAlign === width * channelCount) return
  warn(
    `the header gives ${blockAlign} bytes per frame, but its channels and bits make ${width * channelCount}; that was used`,
  )
}

/** Whether the top byte of every four-byte sample is zero or a copy of the sign below it. */
function hasIdleTopByte(bytes: Uint8Array, bigEndian: boolean): boolean {
  const [top, next] = bigEndian ? [0, 1] : [3, 2]
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    if (bytes[at + top] !== 0 && (bytes[at + top] !== 0xff || bytes[at + next] < 0x80)) return false
  }
  return true
}

/** 24-bit samples in four bytes: arecord uses the low three (with the plain PCM tag), some writers the high three. */
function inFourBytes({ bits, bigEndian, isExtensible }: WavFormat, samples: Uint8Array): PcmFormat {
  const whole: PcmFormat = { kind: 'signed', width: 4, bigEndian }
  const isHigh = !usesByte(samples, whole, 0) && (isExtensible || !hasIdleTopByte(samples, bigEndian))
  return isHigh ? { ...whole, lowPadBytes: 1 } : { ...whole, highPadBits: 32 - bits }
}

/** The valid bits are the high ones. The bytes below them are dropped only if they really look like padding. */
export function withValidBits(
  whole: PcmFormat,
  validBits: number,
  samples: Uint8Array,
  { warn }: ParseContext,
): PcmFormat {
  const padded = { ...whole, lowPadBytes: whole.width - Math.ceil(validBits / 8) }
  if (!usesLowPadding(samples, padded)) return padded
  if (whole.width !== 4 || validBits !== 24 || !hasIdleTopByte(samples, whole.bigEndian)) return whole
  warn('the 24-bit samples lie in the low end of their four bytes, against the header; they were read there')
  return { ...whole, highPadBits: 8 }
}

function* integerCoding(format: WavFormat, probe: Probe, context: ParseContext): Parser<Coding | ForeignCoding> {
  const { bits, validBits, blockAlign, channelCount, bigEndian } = format
  if (bits === 0) failDamaged('the header gives 0 bits per sample')
  if (bits > 64) return foreign(`${bits}-bit pcm`)
  const width = Math.ceil(bits / 8)
  if (width === 3 && blockAlign === 4 * channelCount) {
    return pcmCoding(inFourBytes(format, yield* probe()), validBits, channelCount, context)
  }
  checkBlockAlign(format, width, context)
  const whole: PcmFormat = { kind: width === 1 ? 'unsigned' : 'signed', width, bigEndian }
  const pcm = Math.ceil(validBits / 8) < width ? withValidBits(whole, validBits, yield* probe(), context) : whole
  return pcmCoding(pcm, validBits, channelCount, context)
}

function msCoefficients({ extension, bigEndian }: WavFormat): readonly number[] {
  const count = uintAt(extension, 2, 2, bigEndian)
  if (count < 7 || count > 256 || extension.length < 4 + 4 * count) return MS_COEFFICIENTS
  return Array.from({ length: 2 * count }, (_, i) => intAt(extension, 4 + 2 * i, 2, bigEndian))
}

function wavAdpcmCoding(format: WavFormat, context: ParseContext): Coding | ForeignCoding {
  const { bits, blockAlign, channelCount } = format
  const isIma = format.tag === FORMAT_TAGS.imaAdpcm
  const encoding = isIma ? 'ima-adpcm' : 'ms-adpcm'
  if (bits !== 4 || (!isIma && channelCount > 2)) return foreign(`${bits}-bit ${channelCount}-channel ${encoding}`)
  const framesInPart = (byteCount: number): number => (isIma ? imaFramesIn : msFramesIn)(byteCount, channelCount)
  const room = framesInPart(blockAlign)
  if (room === 0) failDamaged(`the header gives ADPCM blocks of ${blockAlign} bytes, which hold no frames`)
  const stated = uintAt(format.extension, 0, 2, format.bigEndian)
  const isBelievable = stated <= room && stated > room / 2
  if (stated > 0 && !isBelievable) {
    context.warn(`the header gives ${stated} frames per block, but a block holds ${room}; that was used`)
  }
  const decodeBlock = isIma ? decodeImaBlock : createMsDecoder(msCoefficients(format))
  const blockFrames = isBelievable ? stated : room
  return adpcmCoding(
    { encoding, channelCount, blockBytes: blockAlign, blockFrames, framesInPart, decodeBlock },
    context,
  )
}

export function* wavCoding(format: WavFormat, probe: Probe, context: ParseContext): Parser<Coding | ForeignCoding> {
  const { tag, bits, channelCount, bigEndian } = format
  function fixed(kind: PcmFormat['kind'], width: number): Coding {
    checkBlockAlign(format, width, context)
    return pcmCoding({ kind, width, bigEndian }, 8 * width, channelCount, context)
  }
  switch (tag) {
    case FORMAT_TAGS.pcm:
      return yield* integerCoding(format, probe, context)
    case FORMAT_TAGS.float:
      return bits === 32 || bits === 64 ? fixed('float', bits / 8) : foreign(`${bits}-bit float`)
    case FORMAT_TAGS.alaw:
      return fixed('alaw', 1)
    case FORMAT_TAGS.mulaw:
      return fixed('mulaw', 1)
    case FORMAT_TAGS.imaAdpcm:
    case FORMAT_TAGS.msAdpcm:
      return wavAdpcmCoding(format, context)
    case FORMAT_TAGS.mp2:
    case FORMAT_TAGS.mp3:
      return { ...foreign(tag === FORMAT_TAGS.mp3 ? 'mp3' : 'mp2'), refusal: MPEG_REFUSAL }
    default:
      return foreign(FOREIGN_NAMES[tag] ?? (tag < 0 ? 'unknown-guid' : `0x${tag.toString(16).padStart(4, '0')}`))
  }
}
