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
const MIN_SOUND_WINDOWS = 6

/** A faint sound of this length, this near a strong one, is a consonant of the same word, such as the t of "left". */
const MIN_CONSONANT_WINDOWS = 3
const MAX_CLOSURE_WINDOWS = 15

/** The unbroken runs of evidence that are strong somewhere, and the faint ones next to them. */
function soundsIn(evidence: Uint8Array): Segment[] {
  const runs = []
  for (let start = 0, end = 0; start < evidence.length; start = ++end) {
    let isStrong = false
    for (; end < evidence.length && evidence[end] !== NONE; end++) isStrong ||= evidence[end] === STRONG
    if (isStrong || end - start >= MIN_CONSONANT_WINDOWS) runs.push({ start, end, isStrong })
  }
  return runs.filter(
    ({ start, end, isStrong }, i, all) =>
      isStrong ||
      [all[i - 1], all[i + 1]].some(
        (other) => other?.isStrong && Math.max(start - other.end, other.start - end) <= MAX_CLOSURE_WINDOWS,
      ),
  )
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
    .filter(({ start, end, longest }) => end - start >= minSpeech && longest >= Math.min(minSpeech, MIN_SOUND_WINDOWS))
    .map(({ start, end }) => ({ start, end: Math.min(evidence.length, end + hangover) }))
}
