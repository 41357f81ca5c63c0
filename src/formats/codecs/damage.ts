// How readers handle lost audio and false frame headers, with limits on the time and memory a hostile file can cost.
import { counted } from '../../base/describe.js'
import { silentPlane, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import type { Signal } from '../../value/signal.js'

const FREE_SILENT_SAMPLES = 1 << 22
const SILENT_BLOCK_SAMPLES = 1 << 17
const FREE_WASTE = 1 << 24
const WASTE_PER_BYTE = 64
/** Fewer stray bytes than this hold no audio to speak of. */
const MIN_FOREIGN_BYTES = 1 << 10

export function timeOf(frame: number, { sampleRate }: Pick<Signal, 'sampleRate'>): string {
  return `${(frame / sampleRate).toFixed(3)} s`
}

/** An amount of audio, such as `'4800 frames (0.100 s)'`. */
export function amountOf(frameCount: number, signal: Pick<Signal, 'sampleRate'>): string {
  return `${counted(frameCount, 'frame')} (${timeOf(frameCount, signal)})`
}

export function* silentBlocks({ dtype, channelCount }: Signal, frameCount: number): Generator<Plane[]> {
  const step = Math.ceil(SILENT_BLOCK_SAMPLES / channelCount)
  for (let left = frameCount; left > 0; left -= step) {
    yield Array.from({ length: channelCount }, () => silentPlane(dtype, Math.min(step, left)))
  }
}

/** Replaces lost audio with silence, so that the audio after it keeps its timing. */
export class GapFiller {
  #filled = 0

  constructor(
    readonly signal: Signal,
    readonly warn: Warn,
  ) {}

  /**
   * Warns of `length` frames lost at frame `at`; a negative `length` or NaN means that the amount is not known.
   * Returns how many to fill with silence: 0 if that is implausible.
   */
  fill(cause: string, at: number, length: number): number {
    const real = at - this.#filled
    const fits = length > 0 && this.#filled + length <= real + FREE_SILENT_SAMPLES / this.signal.channelCount
    const repair = fits ? `${counted(length, 'frame')} of silence took its place` : this.#describeJoin(length)
    this.warn(`${cause} at ${timeOf(at, this.signal)}; ${repair}`)
    if (fits) this.#filled += length
    return fits ? length : 0
  }

  #describeJoin(length: number): string {
    const joined = 'the audio on both sides was joined'
    if (length === 0) return `${joined}, and none was lost`
    if (length > 0) return `${joined}, since a gap of ${amountOf(length, this.signal)} is too long to fill`
    return `${joined}, and the file does not show how much was lost`
  }
}

/** Whether bytes after the audio, of which `head` holds the first eight, are harmless. */
export function isTagOrPadding(head: string): boolean {
  return /^(TAG|ID3|APETAGEX|LYRICSBE|\0{8})/.test(head)
}

/** Warns of bytes after a complete stream if they could be audio of some other kind. */
export function checkTrailingBytes(format: string, byteCount: number, head: string, warn: Warn): void {
  if (byteCount < MIN_FOREIGN_BYTES || isTagOrPadding(head)) return
  warn(`${counted(byteCount, 'byte')} after the end of the ${format} stream are not ${format} data; they were left out`)
}

/** Counts the work wasted on false frame headers, and throws past a limit so that searching takes linear time. */
export function createWasteLimit(format: string): (cost: number, position: number) => void {
  let wasted = 0
  return (cost, position) => {
    wasted += cost
    if (wasted > FREE_WASTE + WASTE_PER_BYTE * position) {
      fail('FormatError', `the ${format} data up to byte ${position} is too damaged to search; get another copy`)
    }
  }
}

export const SPLIT_FIX = 'split the file there and read each part'

export function failOnChange(format: string, from: string, to: string, position: number, fix = SPLIT_FIX): never {
  const change = `the ${format} stream changes from ${from} to ${to} at byte ${position}`
  return fail('UnsupportedError', `${change}, and audio has one rate and layout; ${fix}`)
}

export function describeStream(sampleRate: number, channelCount: number): string {
  return `${counted(channelCount, 'channel')} at ${sampleRate} Hz`
}
