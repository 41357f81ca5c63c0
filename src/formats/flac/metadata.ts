// The blocks in front of a FLAC stream's frames (RFC 9639, section 8).
import { describe } from '../../base/describe.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt, bigEndian, joinBytes, uintAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import { MetadataCollector } from '../metadata/collector.js'
import { MAX_ITEMS, MAX_METADATA_BYTES } from '../metadata/limits.js'
import type { TagEntry } from '../metadata/tags.js'
import type { AudioMetadata } from '../metadata/types.js'
import { collectVorbisComment, readVorbisComment } from '../metadata/vorbis-comment.js'
import { MAX_HEADER_BYTES, parseFrameHeader, type FlacFormat } from './frame-header.js'
import { isMaskTag } from './layouts.js'

export const STREAMINFO = 0
export const VORBIS_COMMENT = 4
export const LAST_BLOCK = 0x80
const STREAMINFO_BYTES = 34
const PADDING = 1
const APPLICATION = 2
const SEEKTABLE = 3
const CUESHEET = 5
const PICTURE = 6
const LAST_KNOWN_TYPE = PICTURE

export interface StreamInfo extends FlacFormat {
  readonly frameCount: number | undefined
  readonly md5: Uint8Array | undefined
}

export interface FlacBlock {
  readonly type: number
  readonly body: Uint8Array
}

export interface FlacMetadata {
  readonly streamInfo: StreamInfo | undefined
  readonly tags: readonly TagEntry[]
  /** The blocks of metadata, `tags` among them. Without it, `tags` is all there is. */
  readonly blocks?: readonly FlacBlock[]
  /** Whether blocks were left out for their size or number. */
  readonly isOverLimit?: boolean
  /** Where to look for the first frame. */
  readonly end: number
}

function parseStreamInfo(bytes: Uint8Array): StreamInfo {
  const packed = uintAt(bytes, 10, 4, true)
  const md5 = bytes.slice(18, STREAMINFO_BYTES)
  return {
    sampleRate: packed >>> 12,
    channelCount: ((packed >> 9) & 7) + 1,
    bits: ((packed >> 4) & 31) + 1,
    frameCount: uintAt(bytes, 13, 5, true) % 2 ** 36 || undefined,
    md5: md5.some(Boolean) ? md5 : undefined,
  }
}

export function writeStreamInfo(info: StreamInfo, blockFrames: number, frameBytes: readonly number[]): Uint8Array {
  const { sampleRate, channelCount, bits, frameCount = 0, md5 = new Uint8Array(16) } = info
  const format = sampleRate * 256 + (channelCount - 1) * 32 + bits - 1
  return joinBytes([
    ...[blockFrames, blockFrames].map((frames) => bigEndian(frames, 2)),
    ...frameBytes.map((bytes) => bigEndian(bytes, 3)),
    bigEndian(format * 16 + Math.floor(frameCount / 2 ** 32), 4),
    bigEndian(frameCount, 4),
    md5,
  ])
}

/** Without `wantsExtras`, pictures and the like are skipped. */
export async function readMetadata(
  source: ByteSource,
  start: number,
  warn: Warn,
  wantsExtras = true,
): Promise<FlacMetadata> {
  let streamInfo: StreamInfo | undefined
  let tags: TagEntry[] | undefined
  if (asciiAt(await source.read(start, 4), 0, 4) !== 'fLaC') return { streamInfo, tags: [], end: start }
  const blocks: FlacBlock[] = []
  let room = MAX_METADATA_BYTES
  let isOverLimit = false
  let end = start + 4
  for (let isLast = false; !isLast;) {
    const head = await source.read(end, MAX_HEADER_BYTES)
    const type = head[0] & ~LAST_BLOCK
    const length = uintAt(head, 1, 3, true)
    if (parseFrameHeader(head, 0)) break
    // An unknown block is more often the result of a wrong length, and skipping it blindly would skip audio.
    const isCredible = type <= LAST_KNOWN_TYPE || (type < 0x7f && length < 1 << 16)
    if (head.length < 4 || !isCredible) {
      warn(`the FLAC metadata breaks off at byte ${end}; the audio was looked for from there on`)
      break
    }
    const isWanted = type === STREAMINFO ? !streamInfo : type === VORBIS_COMMENT && !tags
    const isExtra = wantsExtras && !isWanted && ![STREAMINFO, PADDING, SEEKTABLE].includes(type)
    const fits = length <= room && blocks.length < MAX_ITEMS
    const body = await source.read(end + 4, isWanted || (isExtra && fits) ? length : 0)
    if (isWanted && type === VORBIS_COMMENT) tags = readVorbisComment(body, warn)
    if (type === STREAMINFO && body.length >= STREAMINFO_BYTES) streamInfo = parseStreamInfo(body)
    if (isWanted ? type === VORBIS_COMMENT : isExtra && fits && body.length === length) blocks.push({ type, body })
    isOverLimit ||= isExtra && !fits
    room -= body.length
    isLast = head[0] >= LAST_BLOCK
    end += 4 + length
  }
  return { streamInfo, tags: tags ?? [], blocks, isOverLimit, end }
}

function collectBlock({ type, body }: FlacBlock, collector: MetadataCollector): void {
  if (type === VORBIS_COMMENT) return collectVorbisComment(body, collector, (tag) => !isMaskTag(tag))
  const application = type === APPLICATION ? asciiAt(body, 0, 4) : ''
  const names: Record<number, string> = {
    [APPLICATION]: `the FLAC application block ${describe(application)}`,
    [CUESHEET]: 'the cue sheet (FLAC block CUESHEET)',
    [PICTURE]: 'a picture (cover art, FLAC block PICTURE)',
  }
  // These applications hold the header of the WAV or AIFF file that was encoded, with its length and format.
  const describesSamples = type === CUESHEET || /^(riff|aiff|w64 )$/.test(application)
  const name = names[type] ?? `the FLAC block of type ${type}`
  collector.keep({ name, place: 'block', id: String(type), describesSamples }, body)
}

/** `leading` holds any ID3v2 tags in front of the stream. */
export function flacMetadata(leading: Uint8Array, stream: FlacMetadata, warn: Warn): AudioMetadata {
  const collector = new MetadataCollector('flac', warn)
  if (!stream.blocks) collector.addTags(stream.tags.filter((tag) => !isMaskTag(tag)))
  for (const block of stream.blocks ?? []) collectBlock(block, collector)
  if (stream.isOverLimit)
    collector.warn(`the FLAC metadata passes the limit of ${MAX_ITEMS} blocks or 64 MiB; the rest was left out`)
  collectLeadingTags(leading, collector)
  return collector.finish()
}
