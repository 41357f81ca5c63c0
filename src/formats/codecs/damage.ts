// How readers handle lost audio and false frame headers, with limits on the time and memory a hostile file can cost.
import { counted } from '../../base/describe.js'
import { silentPlane, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Signal } from '../../value/signal.js'
import type { Warn } from '../warnings.js'

const FREE_SILENT_SAMPLES = 1 << 22
const SILENT_BLOCK_SAMPLES = 1 << 17
const FREE_WASTE = 1 << 24
const WASTE_PER_BYTE = 64

export function timeOf(frame: number, { sampleRate }: Pick<Signal, 'sampleRate'>): string {
  return `${(frame / sampleRate).toFixed(3)} s`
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

  /** Warns of `length` frames lost at frame `at`. Returns how many to fill with silence: 0 if that is implausible. */
  fill(cause: string, at: number, length: number): number {
    const real = at - this.#filled
    const fits = length > 0 && this.#filled + length <= real + FREE_SILENT_SAMPLES / this.signal.channelCount
    const repair = fits ? `${counted(length, 'frame')} of silence took its place` : 'the audio on both sides was joined'
    this.warn(`${cause} at ${timeOf(at, this.signal)}; ${repair}`)
    if (fits) this.#filled += length
    return fits ? length : 0
  }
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

export function failOnChange(format: string, from: string, to: string, position: number): never {
  const change = `the ${format} stream changes from ${from} to ${to} at byte ${position}`
  const fix = 'split the file there and read each part'
  return fail('UnsupportedError', `${change}, and audio has one rate and layout; ${fix}`)
}

export function describeStream(sampleRate: number, channelCount: number): string {
  return `${counted(channelCount, 'channel')} at ${sampleRate} Hz`
}
