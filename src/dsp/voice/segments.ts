import { NONE, STRONG } from './evidence.js'

/** A half-open range of windows. */
export interface Segment {
  readonly start: number
  readonly end: number
}

/** All in windows. */
export interface SegmentRules {
  readonly hangover: number
  readonly minSpeech: number
  readonly minSilence: number
}

/** A click shows in the three or four windows that overlap it. Speech holds some sound for longer. */
const LEAST_SOUND_WINDOWS = 6

/** The unbroken runs of evidence that are strong somewhere. */
function soundsIn(evidence: Uint8Array): Segment[] {
  const sounds = []
  for (let start = 0, end = 0; start < evidence.length; start = ++end) {
    let isStrong = false
    for (; end < evidence.length && evidence[end] !== NONE; end++) isStrong ||= evidence[end] === STRONG
    if (isStrong) sounds.push({ start, end })
  }
  return sounds
}

/** Joins sounds across short pauses, drops what is too short even then, and adds the hangover. */
export function segmentsOf(evidence: Uint8Array, { hangover, minSpeech, minSilence }: SegmentRules): Segment[] {
  const groups: { start: number; end: number; longest: number }[] = []
  for (const { start, end } of soundsIn(evidence)) {
    const group = groups.at(-1)
    if (group && start - group.end - hangover < Math.max(1, minSilence)) {
      group.end = end
      group.longest = Math.max(group.longest, end - start)
    } else {
      groups.push({ start, end, longest: end - start })
    }
  }
  return groups
    .filter(
      ({ start, end, longest }) => end - start >= minSpeech && longest >= Math.min(minSpeech, LEAST_SOUND_WINDOWS),
    )
    .map(({ start, end }) => ({ start, end: Math.min(evidence.length, end + hangover) }))
}
