import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { joinBytes } from '../bytes/binary.js'
import { ForwardSource } from '../bytes/forward-source.js'
import type { ByteSource } from '../bytes/source.js'
import { describeStream, failOnChange, GapFiller, silentBlocks } from '../codecs/damage.js'
import { checkDecoded } from '../codecs/lossy.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import { flacReader } from '../flac/reader.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import type { Warn } from '../warnings.js'
import type { OggCodec } from './codec.js'
import { Demuxer, type Link, type PacketGroup } from './demuxer.js'
import { oggMetadata } from './metadata.js'
import { openOpus } from './opus.js'
import { FIRST, LAST, MAX_PAGE_BYTES, readPages, type Page } from './pages.js'
import { Timeline } from './timeline.js'
import { openVorbis } from './vorbis.js'

/** `info` goes through every page of a file up to this size, and looks only at the ends of a larger one. */
const WALKED_BYTES = 1 << 20
const FLAC_MAPPING_BYTES = 9

interface OpenLink extends Link {
  readonly codec: OggCodec
}

/** Consumes the header packets, so that `next` returns only audio. */
async function openLink(link: Link): Promise<OpenLink> {
  if (link.encoding === 'speex')
    fail('UnsupportedError', `the file is Speex in Ogg, which is not built in; ${FFMPEG_FIX}`)
  if (link.encoding === 'flac') failOnChange('Ogg', 'a lossy codec', 'FLAC', link.position)
  const [headerCount, open] = link.encoding === 'opus' ? [2, openOpus] : [3, openVorbis]
  const packets = [link.identification]
  let group: PacketGroup | undefined
  while (packets.length < headerCount) {
    group = await link.next()
    if (!group) fail('FormatError', `the Ogg stream at byte ${link.position} ends within its headers; get another copy`)
    packets.push(...group.packets)
  }
  const early = group && packets.length > headerCount ? [{ ...group, packets: packets.slice(headerCount) }] : []
  return { ...link, codec: open(packets), next: async () => early.pop() ?? link.next() }
}

async function* linksOf(demuxer: Demuxer, first: OpenLink): AsyncGenerator<OpenLink> {
  const nameOf = ({ codec: { signal } }: OpenLink): string =>
    `${describeStream(signal.sampleRate, signal.channelCount)} (${signal.layout.name})`
  yield first
  for (let next = await demuxer.nextLink(); next; next = await demuxer.nextLink()) {
    const link = await openLink(next)
    if (nameOf(link) !== nameOf(first)) failOnChange('Ogg', nameOf(first), nameOf(link), link.position)
    yield link
  }
}

async function* blocksOf(demuxer: Demuxer, first: OpenLink, warn: Warn): AsyncGenerator<readonly Plane[]> {
  const { signal } = first.codec
  const gaps = new GapFiller(signal, warn)
  let frameCount = 0
  for await (const link of linksOf(demuxer, first)) {
    const timeline = new Timeline(link.codec, gaps)
    const decoder = await link.codec.createDecoder()
    try {
      for (let group = await link.next(); group; group = await link.next()) {
        const { planes, isWhole } = decoder.decode(group.packets)
        const placed = isWhole ? group : { ...group, isAfterLoss: true }
        const { silence, start, end } = timeline.place(placed, planes[0].length, frameCount)
        yield* silentBlocks(signal, silence)
        if (end > start) yield checkDecoded(planes.map((plane) => plane.subarray(start, end)))
        frameCount += silence + end - start
      }
    } finally {
      decoder.close()
    }
  }
  if (frameCount === 0) fail('FormatError', 'the Ogg file holds headers and no audio; get another copy')
}

/** The granule position of the last page, if the file is large, seekable and ends with the last page of this link. */
async function lastGranule(source: ByteSource, { serial }: Link): Promise<number | undefined> {
  if (!source.seekable || source.size === undefined || source.size <= WALKED_BYTES) return undefined
  let last: Page | undefined
  for await (const page of readPages(source, source.size - 2 * MAX_PAGE_BYTES)) {
    if (page.flags & FIRST) return undefined
    if (page.serial === serial) last = page
  }
  return last && last.flags & LAST && Number.isSafeInteger(last.granule) ? last.granule : undefined
}

async function countFrames(source: ByteSource, demuxer: Demuxer, first: OpenLink, warn: Warn): Promise<number> {
  const last = await lastGranule(source, first)
  const gaps = new GapFiller(first.codec.signal, warn)
  let frameCount = 0
  for await (const link of linksOf(demuxer, first)) {
    const timeline = new Timeline(link.codec, gaps)
    const framesOf = link.codec.createCounter()
    for (let group = await link.next(); group; group = await link.next()) {
      const length = group.packets.reduce((sum, packet) => sum + framesOf(packet), 0)
      const { silence, start, end } = timeline.place(group, length, frameCount)
      frameCount += silence + end - start
      if (last !== undefined && timeline.origin !== undefined && last > timeline.origin) return last - timeline.origin
    }
  }
  return frameCount
}

/** Presents FLAC in Ogg as a native FLAC file, which is just its packets concatenated. */
function flacWithin(demuxer: Demuxer, link: Link): ByteSource {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield link.identification.subarray(FLAC_MAPPING_BYTES)
    for (let group = await link.next(); group; group = await link.next()) yield joinBytes(group.packets)
    const next = await demuxer.nextLink()
    if (!next) return
    const fix = 'split the file there and read each part'
    fail('UnsupportedError', `a second stream follows the FLAC in Ogg at byte ${next.position}; ${fix}`)
  }
  const supply = pieces()
  return new ForwardSource({ next: () => supply.next(), cancel() {} })
}

async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
  const { start, warn } = context
  const leading = await source.peek(0, start)
  const demuxer = new Demuxer(source, start, warn)
  const link = await demuxer.firstLink()
  if (link.encoding === 'flac') {
    return { ...(await flacReader.info(flacWithin(demuxer, link), { ...context, start: 0 })), format: 'ogg' }
  }
  const first = await openLink(link)
  const metadata = oggMetadata(leading, first.codec.tags, warn)
  const frameCount = await countFrames(source, demuxer, first, warn)
  return { format: 'ogg', encoding: link.encoding, signal: first.codec.signal, frameCount, metadata }
}

async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
  const demuxer = new Demuxer(source, context.start, context.warn)
  const link = await demuxer.firstLink()
  if (link.encoding === 'flac') return flacReader.decode(flacWithin(demuxer, link), { ...context, start: 0 })
  const first = await openLink(link)
  return { signal: first.codec.signal, frameCount: undefined, blocks: () => blocksOf(demuxer, first, context.warn) }
}

export const oggReader: FormatReader = { info, decode }
