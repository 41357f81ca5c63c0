// MP4, M4A, MOV and 3GP, whole or in fragments.
import { fail } from '../../base/errors.js'
import { createPacer } from '../../checks/abort.js'
import type { ByteSource } from '../bytes/source.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import type { FormatReader } from '../format.js'
import { ByteReader } from '../media/byte-reader.js'
import { chooseTrack, PacketQueue } from '../media/choosing.js'
import { openCodec } from '../media/codecs/open-codec.js'
import { createMediaReader } from '../media/reader.js'
import type { DemuxContext, Demuxer, Edit, Track } from '../media/track.js'
import { MetadataCollector } from '../metadata/collector.js'
import { nameForeignFormat } from '../sniff.js'
import { Box, idOf, timescaleOf } from './boxes.js'
import { chapterTracksOf, handlerOf, neroChapters, trackChapters } from './chapters.js'
import { readEdits } from './edits.js'
import { collectTags, gaplessComment } from './metadata.js'
import { PacketReader } from './packets.js'
import { describeCodec } from './sample-entry.js'
import { durationOfTable } from './samples.js'
import { findMovie, loadBox, MAX_INDEX_BYTES, peekForMovie } from './top-boxes.js'

const IS_ENABLED = 1
const IS_SELF_CONTAINED = 1

interface Movie {
  readonly moov: Box
  readonly trak: Box
  readonly track: Track
  readonly reader: PacketReader
}

/** Chromium, which writes no user data, says of a last packet that it has 1,024 frames, cut to whole milliseconds. */
function chromiumsGuess(timescale: number): number {
  return Math.floor((Math.floor(1_024_000 / timescale) * timescale) / 1000)
}

function heardLength(edits: readonly Edit[] | undefined, duration: number): number {
  return edits?.reduce((sum, { start, end }) => sum + Math.max(0, Math.min(end, duration) - start), 0) ?? duration
}

/** `base` is where the file's first box is. Gives `undefined` if it has no whole movie box. */
async function openMovie(bytes: ByteReader, base: number, context: DemuxContext): Promise<Movie | undefined> {
  const pace = createPacer(context.abort)
  const found = await findMovie(bytes, base, pace)
  const moov = found && (await loadBox(bytes, found))
  if (!moov) return undefined
  if (moov.find('cmov'))
    fail('UnsupportedError', `the index of the MOV file is compressed, which is not built in; ${FFMPEG_FIX}`)
  const sounds = [...moov.all('trak')].filter((candidate) => handlerOf(candidate) === 'soun')
  const trak = chooseTrack('MP4', sounds, (sound) => ((sound.find('tkhd')?.flags ?? 0) & IS_ENABLED) > 0, context)
  const timescale = timescaleOf(trak.find('mdia', 'mdhd'))
  const table = trak.find('mdia', 'minf', 'stbl') ?? new Box()
  const descriptions = table.find('stsd') ?? new Box()
  const entries = [...descriptions.from(8).all()]
  if (entries.length === 0 || timescale === 0)
    fail('FormatError', 'the audio track of the MP4 file is damaged; get another copy')
  const [reference] = trak.find('mdia', 'minf', 'dinf', 'dref')?.from(8).all() ?? []
  if (reference && !(reference.flags & IS_SELF_CONTAINED) && reference.bytes.length > 4) {
    fail(
      'UnsupportedError',
      'the MP4 file only refers to audio in another file; give that file, or save this one self-contained',
    )
  }

  const description = describeCodec(descriptions, entries[0], timescale, context.warn)
  const isLikeFirst = ({ bytes: entry }: Box): boolean => entry.every((byte, i) => byte === entries[0].bytes[i])
  const isFragmented = moov.find('mvex') !== undefined
  const frameBytes = description.pcm && description.pcm.width * description.channelCount
  const reader = new PacketReader(
    bytes,
    {
      id: idOf(trak),
      defaults: new Map(Array.from(moov.find('mvex')?.all('trex') ?? [], (box) => [box.uint(4), box])),
      otherEntries: new Set(entries.flatMap((entry, i) => (isLikeFirst(entry) ? [] : [i + 1]))),
      isPcm: frameBytes !== undefined,
      movieEnd: found.end,
      guessedDuration: isFragmented && !moov.find('udta') ? chromiumsGuess(timescale) : undefined,
      ...{ base, timescale, table, isFragmented, frameBytes },
    },
    pace,
  )
  const packets = new PacketQueue(reader.packets())
  const codec = await openCodec('MP4', description, packets.peek)
  const tableDuration = durationOfTable(table)
  const timing = { timescale, movieTimescale: timescaleOf(moov.find('mvhd')), tableDuration, isFragmented, codec }
  const edits = readEdits(trak.find('edts', 'elst'), gaplessComment(moov), timing, context.warn)
  const duration = isFragmented ? undefined : heardLength(edits, tableDuration / timescale)
  // An edit that starts late has the priming in it.
  const priming = edits && edits[0].start > 0 ? 0 : undefined
  return {
    moov,
    trak,
    reader,
    track: { codec, position: base, priming, edits, tick: 1 / timescale, duration, packets },
  }
}

async function openFile(source: ByteSource, context: DemuxContext): Promise<Demuxer> {
  const { start, warn, wantsMetadata } = context
  const leading = await source.peek(0, wantsMetadata ? start : 0)
  const format = nameForeignFormat(await source.peek(start, 12))?.toLowerCase() ?? 'mp4'
  const bytes = new ByteReader(source, context.live)
  const first = await openMovie(bytes, start, context)
  if (!first) {
    const problem = 'the MP4 file has no whole index (moov box), as when a recording or a download was cut short'
    fail('FormatError', `${problem}; get another copy, or put the first segment of a stream in front of the later ones`)
  }
  const collector = new MetadataCollector('mp4', warn)
  if (wantsMetadata) {
    const { moov, trak } = first
    collectTags(moov, collector)
    collectLeadingTags(leading, collector)
    const titled = await trackChapters(chapterTracksOf(moov, trak), source, start, collector)
    collector.addChapters(titled.length > 0 ? titled : neroChapters(moov, collector))
  }
  let latest: Movie | undefined = first
  async function nextTrack(): Promise<Track | undefined> {
    const position = latest?.reader.nextFile
    if (position === undefined) return undefined
    latest = await openMovie(bytes, position, context)
    if (!latest) warn(`the MP4 file that was joined on at byte ${position} has no whole index; it was left out`)
    return latest?.track
  }
  return { format, first: first.track, nextTrack, metadata: () => collector.finish() }
}

/** Whether one pass over a pipe will do. The titles of chapters lie anywhere among the samples. */
async function readsInOnePass(source: ByteSource, { start, wantsMetadata }: DemuxContext): Promise<boolean> {
  const found = await peekForMovie(source, start)
  if (!found || !wantsMetadata) return found !== undefined
  const moov = new Box('moov', await source.peek(found.start, Math.min(found.end - found.start, MAX_INDEX_BYTES)))
  return ![...moov.all('trak')].some((trak) => trak.find('tref', 'chap'))
}

async function openDemuxer(source: ByteSource, context: DemuxContext): Promise<Demuxer> {
  if (source.seekable || !context.spool || (await readsInOnePass(source, context))) return openFile(source, context)
  const copy = await context.spool(source)
  try {
    return { ...(await openFile(copy, context)), close: () => copy.close() }
  } catch (error) {
    await copy.close()
    throw error
  }
}

export const mp4Reader: FormatReader = /* @__PURE__ */ createMediaReader('MP4', openDemuxer)
