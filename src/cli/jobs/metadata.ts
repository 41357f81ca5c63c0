// Carries metadata through a conversion: positions move with the audio, and fields that become untrue are dropped.
import { counted } from '../../base/describe.js'
import { decodeText, encodeText, encodeTextWithin } from '../../base/text.js'
import { isChapterTag } from '../../formats/metadata/chapters.js'
import { bytesOfExtra, createExtra, extrasOf, type Extra } from '../../formats/metadata/extras.js'
import { withoutEmpty } from '../../formats/metadata/parts.js'
import type { AudioMetadata, AudioTags, BroadcastExtension, Chapter, CueMarker, SamplerSettings } from '../../index.js'
import type { Signal } from '../../value/signal.js'
import { moveGuano } from './guano.js'
import type { Flags } from './types.js'

export interface Conversion {
  readonly input: Signal
  readonly output: Signal & { readonly frameCount?: number | undefined }
  readonly flags: Flags
}

/** `start` and `end` are frames of the input, and `place` turns such a frame into one of the output. */
interface Timeline {
  readonly start: number
  readonly end: number
  readonly scale: (frames: number) => number
  readonly place: (frame: number) => number
}

type Change = 'file' | 'positions' | 'length' | 'rate' | 'channels' | 'dtype' | 'levels'
type Stale = Partial<Record<Change, string>>

const SPHERE_SAMPLE_FIELDS = 'sample_(?:min|max|checksum|sig_bits)'
/** For each kind of change, a pattern of the tag names that it invalidates. */
const STALE_TAGS: Stale = {
  file: 'iTunSMPB|TSIZ?',
  positions: 'LOOP_?(?:START|END|LENGTH)',
  length: 'LOOP_?(?:START|END|LENGTH)|TLEN?|LENGTH|DURATION|approximate duration in seconds|CUESHEET|CHAPTER\\d+\\w*',
  dtype: SPHERE_SAMPLE_FIELDS,
  levels: `REPLAYGAIN_\\w+|R128_\\w+_GAIN|iTunNORM|${SPHERE_SAMPLE_FIELDS}`,
}
/** The same for the ids of chunks and ID3 frames that are carried unread. */
const STALE_EXTRAS: Stale = {
  positions: 'cart|regn|strc|trns|tlst|ETCO|SYLT|SYTC',
  length: 'acid|basc|cart|regn|strc|trns|tlst|axml|bxml|sxml|chna|ETCO|SYLT|SYTC|MCDI',
  channels: 'axml|bxml|sxml|chna|dbmd',
  levels: 'RVA2|RGAD|rgad',
}
const STALE_BEXT: Stale = { levels: 'loudness\\w+|max\\w+' }
const STALE_IXML: Stale = {
  positions: 'TIMESTAMP_SAMPLE\\w+|BWF_TIME_REFERENCE_\\w+|SYNC_POINT_LIST',
  length: 'SYNC_POINT_LIST',
  rate: 'FILE_SAMPLE_RATE',
  channels: 'TRACK_LIST',
  dtype: 'AUDIO_BIT_DEPTH',
  levels: 'LOUDNESS|BWF_LOUDNESS_\\w+|BWF_MAX_\\w+',
}

function timelineOf({ input, output, flags }: Conversion): Timeline {
  const [start, end] = [flags.start ?? 0, flags.end ?? Infinity].map((time) => Math.round(time * input.sampleRate))
  const scale = (frames: number): number => Math.round((frames * output.sampleRate) / input.sampleRate)
  return { start, end, scale, place: (frame) => scale(frame - start) }
}

function changesOf({ input, output, flags }: Conversion, { start, end }: Timeline): Record<Change, boolean> {
  const length = start > 0 || end < Infinity
  const rate = input.sampleRate !== output.sampleRate
  const channels = input.channelCount !== output.channelCount
  const levels = length || rate || channels || (flags.normalize ?? flags.normalizeLoudness) !== undefined
  return {
    file: true,
    positions: start > 0 || rate,
    length,
    rate,
    channels,
    dtype: input.dtype !== output.dtype,
    levels,
  }
}

function moveCues(cues: readonly CueMarker[], { start, end, place }: Timeline): CueMarker[] {
  return cues.flatMap((cue) => {
    if (!cue.length) return cue.frame >= start && cue.frame < end ? [{ ...cue, frame: place(cue.frame) }] : []
    const [from, to] = [Math.max(start, cue.frame), Math.min(end, cue.frame + cue.length)]
    return to > from ? [{ ...cue, frame: place(from), length: Math.max(1, place(to) - place(from)) }] : []
  })
}

/** A chapter is clipped to the range, like a region. */
function moveChapters(chapters: readonly Chapter[], { start, end }: Timeline, sampleRate: number): Chapter[] {
  const from = start / sampleRate
  const to = end / sampleRate
  return chapters
    .filter((chapter) => chapter.start < to && (chapter.end > from || chapter.start >= from))
    .map((chapter) => ({ ...chapter, start: Math.max(0, chapter.start - from), end: Math.min(to, chapter.end) - from }))
}

/** An iXML document in an unknown code page stays in it when elements are taken out. */
function withEditedText(extra: Extra, before: string | undefined, after: string | undefined): Extra {
  if (extra.role !== 'text' || !after || after === before || decodeText(bytesOfExtra(extra)) !== before) return extra
  return createExtra(extra, encodeTextWithin(after, after.length) ?? encodeText(after))
}

/** Part of a loop would not repeat cleanly, so a loop is kept whole or dropped. */
function moveLoops(sampler: SamplerSettings, { start, end, place }: Timeline, leftOut: Set<string>): SamplerSettings {
  if (!sampler.loops) return sampler
  const loops = sampler.loops
    .filter((loop) => loop.start >= start && loop.end <= end)
    .map((loop) => ({ ...loop, start: place(loop.start), end: Math.max(place(loop.start) + 1, place(loop.end)) }))
  if (loops.length < sampler.loops.length) leftOut.add(counted(sampler.loops.length - loops.length, 'sampler loop'))
  return { ...sampler, loops }
}

export function carryMetadata(
  metadata: AudioMetadata,
  conversion: Conversion,
  warn: (message: string) => void,
): AudioMetadata {
  const { tags, cues, sampler, bext, ixml, chapters, guano } = metadata
  const { input, output, flags } = conversion
  const timeline = timelineOf(conversion)
  const changes = changesOf(conversion, timeline)
  const leftOut = new Set<string>()
  const patternOf = (stale: Stale): string =>
    Object.entries(stale)
      .flatMap(([change, names]) => (changes[change as Change] ? [names] : []))
      .join('|') || '(?!)'

  function keepFields<Fields extends AudioTags | BroadcastExtension>(
    part: string,
    fields: Fields,
    stale: Stale,
  ): Fields {
    const names = new RegExp(`^(?:${patternOf(stale)})$`, 'i')
    for (const name of Object.keys(fields)) if (names.test(name)) leftOut.add(`${part}.${name}`)
    return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.test(name))) as Fields
  }
  function keepElements(xml: string): string {
    // An unclosed element matches to the end of the text and is kept, so that the search takes linear time.
    const elements = new RegExp(`<(${patternOf(STALE_IXML)})>[^]*?(</\\1>|$)`, 'g')
    return xml.replace(elements, (whole, name: string, close: string) => {
      if (close) leftOut.add(`ixml.${name}`)
      return close ? '' : whole
    })
  }
  function keepExtra(extra: Extra): Extra[] {
    const samplesChange = changes.levels || changes.dtype || flags.encoding !== undefined
    const isStale = new RegExp(`^(?:${patternOf(STALE_EXTRAS)})$`).test(extra.id ?? '')
    if (!isStale && !(extra.describesSamples && samplesChange)) return [{ ...extra, describesSamples: false }]
    leftOut.add(extra.name)
    return []
  }

  // Tags that spell out chapters are written anew from the moved ones.
  const otherTags = Object.entries(tags ?? {}).filter(([name]) => !(chapters && changes.length && isChapterTag(name)))
  const guanoChange = {
    start: timeline.start / input.sampleRate,
    duration: changes.length ? (output.frameCount ?? NaN) / output.sampleRate : undefined,
    sampleRate: changes.rate ? output.sampleRate : undefined,
  }
  const timeReference = timeline.scale((bext?.timeReference ?? 0) + timeline.start)
  const parts = {
    tags: keepFields('tags', Object.fromEntries(otherTags), STALE_TAGS),
    cues: cues && moveCues(cues, timeline),
    sampler: sampler && moveLoops(sampler, timeline, leftOut),
    bext: bext && { ...keepFields('bext', bext, STALE_BEXT), timeReference },
    ixml: ixml && keepElements(ixml),
    chapters: chapters && moveChapters(chapters, timeline, input.sampleRate),
    guano: guano && moveGuano(guano, guanoChange, leftOut),
  }
  const extras = extrasOf(metadata).flatMap((extra) => keepExtra(withEditedText(extra, ixml, parts.ixml)))
  if (leftOut.size > 0) warn(`metadata that would no longer be true was left out: ${[...leftOut].join(', ')}`)
  return withoutEmpty({ ...parts, extras })
}
