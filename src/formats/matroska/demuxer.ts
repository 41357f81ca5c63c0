// Matroska and WebM, read in one pass, so that a pipe and a live stream give what a file does.
import { fail } from '../../base/errors.js'
import { createPacer } from '../../checks/abort.js'
import { uintAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import type { FormatReader } from '../format.js'
import { ByteReader } from '../media/byte-reader.js'
import { PacketQueue } from '../media/choosing.js'
import { openCodec } from '../media/codecs/open-codec.js'
import { createMediaReader } from '../media/reader.js'
import type { DemuxContext, Demuxer, Packet, Track } from '../media/track.js'
import { MetadataCollector } from '../metadata/collector.js'
import { MAX_ITEMS, MAX_TEXT_BYTES } from '../metadata/limits.js'
import { readBlock } from './blocks.js'
import { ID, Master } from './ebml.js'
import { collectChapters, collectTags, collectTitle, nameAttachments } from './metadata.js'
import { readTracks, type TrackEntry } from './tracks.js'
import { ElementWalker, type Element } from './walker.js'

const DOC_TYPE = 0x4282
const TIMESTAMP_SCALE = 0x2ad7b1
const DURATION = 0x4489
const DEFAULT_TICK_NS = 1e6

/** What comes before the first cluster. */
interface Segment {
  readonly position: number
  readonly format: string
  readonly info: Master
  readonly entry: TrackEntry
}

class MatroskaFile {
  readonly collector: MetadataCollector
  readonly tagLists: Master[] = []
  readonly #reader: ByteReader
  readonly #walker: ElementWalker
  readonly #context: DemuxContext
  /** The header of a file that was joined on. */
  #nextHeader: Element | undefined
  #segmentCount = 0
  #metadataBytes = 0

  constructor(source: ByteSource, context: DemuxContext) {
    this.#reader = new ByteReader(source, context.live)
    this.#walker = new ElementWalker(this.#reader, context.start, createPacer(context.abort), context.warn)
    this.#context = context
    this.collector = new MetadataCollector('matroska', context.warn)
  }

  /** Reads up to the next segment's first cluster. Gives `undefined` if there is none, or it has no list of tracks. */
  async nextSegment(): Promise<Segment | undefined> {
    let element = this.#nextHeader ?? (await this.#walker.next())
    this.#nextHeader = undefined
    if (!element) return undefined
    this.#segmentCount++
    const { position } = element
    let [format, info] = ['matroska', new Master()]
    let tracks: Master | undefined
    for (; element && element.id !== ID.cluster; element = await this.#walker.next()) {
      if (element.id === ID.header) format = (await this.#load(element)).name(DOC_TYPE) === 'webm' ? 'webm' : 'matroska'
      else if (element.id === ID.info) info = await this.#load(element)
      else if (element.id === ID.tracks) tracks ??= await this.#load(element)
      else await this.#note(element)
    }
    if (tracks?.isWhole && tracks.bytes.length > 0)
      return { position, format, info, entry: readTracks(tracks, this.#context) }
    if (this.#segmentCount === 1) return undefined
    this.#context.warn(
      `the Matroska file that was joined on at byte ${position} has no valid list of tracks; it was left out`,
    )
    return undefined
  }

  async openTrack({ position, info, entry }: Segment): Promise<Track> {
    const tick = (info.uint(TIMESTAMP_SCALE) || DEFAULT_TICK_NS) / 1e9
    const stated = (info.float(DURATION) ?? 0) * tick
    const packets = new PacketQueue(this.#packets(entry, tick))
    const codec = await openCodec('Matroska', entry.description, packets.peek)
    // ffmpeg 5 understates the delay of Opus that was made from a lower rate, and the codec's own header has it right.
    const priming = Math.max(entry.delay, (codec.preSkip ?? 0) / codec.signal.sampleRate)
    const duration = stated > 0 && stated < Infinity ? stated : undefined
    return { codec, position, priming, tick, duration, packets }
  }

  async *#packets(entry: TrackEntry, tick: number): AsyncGenerator<Packet, string | undefined> {
    const walker = this.#walker
    let clusterTime = NaN
    let element: Element | undefined
    while ((element = await walker.next()) && element.id !== ID.header) {
      const { id, start, end } = element
      if (id === ID.cluster) clusterTime = NaN
      else if (id === ID.timestamp && end - start <= 8) {
        clusterTime = uintAt(await this.#reader.read(start, end - start), 0, end - start, true)
      } else if (id === ID.simpleBlock || id === ID.blockGroup) {
        const block = await readBlock(this.#reader, element, entry)
        if (block === 'invalid') await walker.skipDamage(element.position)
        if (block === 'cut') await walker.skipCut(element.position)
        if (typeof block === 'string') continue
        const { packets, offset, padding } = block
        const padded = padding < 0 ? 0 : packets.length - 1
        for (const [i, bytes] of packets.entries()) {
          const time = i === 0 ? (clusterTime + offset) * tick : undefined
          yield { bytes, time, padding: i === padded ? padding : 0, loss: walker.takeLoss() }
        }
      } else await this.#note(element)
    }
    this.#nextHeader = element
    const loss = walker.takeLoss()
    return walker.isTruncated ? 'the Matroska file is truncated' : loss
  }

  /** An element that is too long, or that the file ends within, counts as empty. */
  async #load({ start, end }: Element): Promise<Master> {
    const bytes = end - start <= MAX_TEXT_BYTES ? await this.#reader.read(start, end - start) : undefined
    return new Master(bytes?.length === end - start ? bytes : undefined)
  }

  /** Takes the metadata of the first segment. */
  async #note(element: Element): Promise<void> {
    if (!this.#context.wantsMetadata || this.#segmentCount > 1) return
    const { id, start, end } = element
    if (id === ID.attachments) return nameAttachments(this.#reader, element, this.collector)
    if (id !== ID.tags && id !== ID.chapters) return
    this.#metadataBytes += end - start
    if (this.#metadataBytes > MAX_TEXT_BYTES || this.tagLists.length >= MAX_ITEMS) {
      return this.collector.warn('the Matroska tags and chapters pass the limit of 16 MiB; the rest were left out')
    }
    const list = await this.#load(element)
    if (!list.isWhole)
      this.collector.warn(`the Matroska metadata at byte ${start} is damaged; what came before was read`)
    if (id === ID.tags) this.tagLists.push(list)
    else collectChapters(list, this.collector)
  }
}

async function openDemuxer(source: ByteSource, context: DemuxContext): Promise<Demuxer> {
  const leading = await source.peek(0, context.wantsMetadata ? context.start : 0)
  const file = new MatroskaFile(source, context)
  const segment = await file.nextSegment()
  if (!segment)
    fail(
      'FormatError',
      'the Matroska file has no valid list of tracks, so it is damaged or incomplete; get another copy',
    )
  return {
    format: segment.format,
    first: await file.openTrack(segment),
    async nextTrack() {
      const next = await file.nextSegment()
      return next && file.openTrack(next)
    },
    metadata() {
      collectTags(file.tagLists, segment.entry.uid, file.collector)
      collectTitle(segment.info, file.collector)
      collectLeadingTags(leading, file.collector)
      return file.collector.finish()
    },
  }
}

export const matroskaReader: FormatReader = /* @__PURE__ */ createMediaReader('Matroska', openDemuxer)
