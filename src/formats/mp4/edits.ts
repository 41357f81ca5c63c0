// Which part of an MP4 track is to be heard: by its edit list, or by iTunes' comment.
import type { Warn } from '../../checks/warnings.js'
import type { Codec, Edit } from '../media/track.js'
import { MAX_ENTRIES } from '../metadata/limits.js'
import type { Box } from './boxes.js'

const NORMAL_RATE = 0x1_0000
/** No encoder's priming or padding is longer, so a comment that says so is wrong. */
const MAX_TRIM = 1 << 14
/** The frames by which SBR delays the audio. Files that count at the core's rate, as Apple's do, leave them out. */
const SBR_DELAY = 962

export interface Timing {
  /** Ticks per second of the track, and of the movie. */
  readonly timescale: number
  readonly movieTimescale: number
  /** The length of the samples in the table, in ticks of the track. */
  readonly tableDuration: number
  readonly isFragmented: boolean
  readonly codec: Codec
}

/** Gives `undefined` if the list cannot be followed. */
function editsOfList(
  list: Box,
  { timescale, movieTimescale, tableDuration, isFragmented }: Timing,
): Edit[] | undefined {
  const width = list.version === 1 ? 8 : 4
  const rowBytes = 2 * width + 4
  const count = list.count(4, rowBytes)
  if (count > MAX_ENTRIES) return undefined
  const tick = 1 / movieTimescale
  const edits: Edit[] = []
  for (let i = 0, at = 8; i < count; i++, at += rowBytes) {
    const start = list.int(at + width, width) / timescale
    const previous = edits.at(-1)
    // An empty edit in front only says that the audio starts after the video.
    if (start < 0 && (!previous || i === count - 1)) continue
    if (start < (previous?.end ?? 0) - tick || list.uint(at + 2 * width) !== NORMAL_RATE) return undefined
    const duration = list.uint(at, width)
    if (duration === 0 && i < count - 1) continue
    const end = start + duration * tick
    // The movie's clock is coarser than the track's, so an edit that reaches the end only stands for the samples' length.
    const reachesEnd = !isFragmented && tableDuration / timescale - end < 0.999 * tick
    const isOpen = i === count - 1 && (duration === 0 || reachesEnd)
    edits.push({ start: Math.max(start, previous?.end ?? 0), end: isOpen ? Infinity : end })
  }
  return edits
}

function editOfComment(comment: string, timing: Timing, warn: Warn): Edit | undefined {
  const [, priming, padding, length] = comment
    .trim()
    .split(/\s+/, 4)
    .map((hex) => parseInt(hex, 16))
  if (!(length > 0 && priming <= MAX_TRIM && padding <= MAX_TRIM && priming >= 0)) return undefined
  const { timescale, tableDuration, isFragmented, codec } = timing
  const { sampleRate } = codec.signal
  // The table may end with the audio or with the padding, and the comment may count at either rate of HE-AAC.
  const seconds = tableDuration / timescale
  const fits = (rate: number): boolean =>
    isFragmented || (seconds * rate >= length && seconds * rate <= priming + length + padding + 2048)
  const rate = [timescale === codec.coreRate ? timescale : sampleRate, codec.coreRate ?? sampleRate, sampleRate].find(
    fits,
  )
  if (rate !== undefined) return { start: priming / rate, end: (priming + length) / rate }
  warn(
    'the iTunSMPB comment disagrees with the length of the MP4 file, so it may be from another; nothing was trimmed by it',
  )
  return undefined
}

/** `list` is the elst box. Gives `undefined` where everything is to be heard. */
export function readEdits(list: Box | undefined, comment: string, timing: Timing, warn: Warn): Edit[] | undefined {
  const listed = list && timing.movieTimescale > 0 ? editsOfList(list, timing) : []
  if (!listed)
    warn(
      'the MP4 edit list repeats, reorders, pauses or speeds up the audio; all of the track was read as it is stored',
    )
  const trims = listed?.some(({ start, end }) => start > 0 || end < Infinity)
  const commented = editOfComment(comment, timing, trims ? () => {} : warn)
  // A list may skip the same priming and leave the padding in.
  const addsEnd = listed?.length === 1 && listed[0].start === commented?.start && listed[0].end === Infinity
  const edits = commented && (!trims || addsEnd) ? [commented] : trims ? listed : undefined
  if (!edits?.length) return undefined
  const { coreRate, signal } = timing.codec
  const delay =
    coreRate === timing.timescale && coreRate < signal.sampleRate && edits[0].start > 0
      ? SBR_DELAY / signal.sampleRate
      : 0
  return edits.map(({ start, end }) => ({ start: start + delay, end: end + delay }))
}
