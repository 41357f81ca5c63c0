// Carries metadata through a conversion: positions move with the audio, and fields that become untrue are dropped.
import { counted } from '../../base/describe.js'
import { withoutEmpty } from '../../formats/metadata/parts.js'
import type { AudioMetadata, AudioTags, BroadcastExtension, CueMarker, SamplerSettings } from '../../index.js'
import type { Signal } from '../../value/signal.js'
import type { Flags } from './types.js'

export interface Conversion {
  readonly input: Signal
  readonly output: Signal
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

/** For each kind of change, a pattern of the tag names that it invalidates. */
const STALE_TAGS: Stale = {
  file: 'iTunSMPB',
  positions: 'LOOP_?(?:START|END|LENGTH)',
  length: 'LOOP_?(?:START|END|LENGTH)|TLEN|LENGTH|DURATION|CUESHEET|CHAPTER\\d+\\w*',
  levels: 'REPLAYGAIN_\\w+|R128_\\w+_GAIN|iTunNORM',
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
  { tags, cues, sampler, bext, ixml }: AudioMetadata,
  conversion: Conversion,
  warn: (message: string) => void,
): AudioMetadata {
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

  const timeReference = timeline.scale((bext?.timeReference ?? 0) + timeline.start)
  const carried = withoutEmpty({
    tags: tags && keepFields('tags', tags, STALE_TAGS),
    cues: cues && moveCues(cues, timeline),
    sampler: sampler && moveLoops(sampler, timeline, leftOut),
    bext: bext && { ...keepFields('bext', bext, STALE_BEXT), timeReference },
    ixml: ixml && keepElements(ixml),
  })
  if (leftOut.size > 0) warn(`metadata that would no longer be true was left out: ${[...leftOut].join(', ')}`)
  return carried
}
