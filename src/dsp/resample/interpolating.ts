// Changes the rate by any ratio with a windowed sinc.
import { DTYPES, type Precision } from '../../base/dtype.js'
import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import { sin } from '../../kernels/math.js'
import { bytesFor, loadTable } from '../fft/scratch.js'
import type { RateChanger } from './hop-buffer.js'
import { kaiserAt } from './kaiser.js'
import { outputFrameAt, type Ratio } from './ratio.js'

const HOP = 2048
/** Polynomial segments of the sinc per frame. With this many, their error is -140 dB in f32 and -195 dB in f64. */
const PHASES = 64
const TERMS = { f32: 3, f64: 4 }

/** A sinc under a Kaiser window. */
export interface SincFilter {
  /** A multiple of four from 8 up. */
  readonly taps: number
  /** Where the gain is a half, as a share of the input's Nyquist frequency. */
  readonly cutoff: number
  readonly beta: number
}

/** For input that is oversampled at least twice: the gain falls from a quarter to three quarters of the rate. */
export function oversampledSinc(taps: number): SincFilter {
  return { taps, cutoff: 1, beta: Math.PI * Math.sqrt((taps * taps) / 16 - 1) }
}

/** The weight of a sample `distance` frames away. */
function weightAt(distance: number, { taps, cutoff, beta }: SincFilter): number {
  const sinc = distance === 0 ? cutoff : sin(Math.PI * distance * cutoff) / (Math.PI * distance)
  return (sinc * kaiserAt((2 * distance) / taps, beta)) / kaiserAt(0, beta)
}

/** Fills the table that the kernel `resampleInterpolate` describes. */
function fillWeights(table: Float32Array | Float64Array, filter: SincFilter, terms: number): void {
  const { taps } = filter
  const lanes = 16 / table.BYTES_PER_ELEMENT
  for (let phase = 0; phase < PHASES; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      const points = Array.from({ length: terms }, (_, i) =>
        weightAt(taps / 2 - 1 - tap + (phase + i / (terms - 1)) / PHASES, filter),
      )
      const lane = tap % lanes
      for (let term = 0; term < terms; term++) {
        table[(phase * taps + tap - lane) * terms + term * lanes + lane] = points[term]
        for (let i = terms - 1; i > term; i--) points[i] = (points[i] - points[i - 1]) / (term + 1)
      }
    }
  }
}

/** The rate must fall by less than 16 times. */
export function interpolatingChanger(ratio: Ratio, filter: SincFilter, precision: Precision, hop = HOP): RateChanger {
  const { taps } = filter
  const { up, down } = ratio
  const step = Number(down) / Number(up)
  const tableLength = PHASES * taps * TERMS[precision]
  return {
    ratio,
    hop,
    // One frame more than the taps reach, for a position that rounds up to the end of the hop.
    margin: taps / 2 + 1,
    workspaceBytes: bytesFor(precision, tableLength, BLOCK_FRAMES),
    bind(workspace) {
      const { resampleInterpolate } = workspace.kernels[precision]
      const weights = loadTable(
        workspace,
        precision,
        `sinc ${taps} ${filter.cutoff} ${filter.beta}`,
        tableLength,
        (table) => fillWeights(workspace.view(precision, table, tableLength), filter, TERMS[precision]),
      )
      const levels = workspace.allocate(precision, BLOCK_FRAMES)
      return (window, start, wanted, sink) => {
        const firstTap = window + 2 * DTYPES[precision].bytes
        const stop = Math.min(wanted.end, outputFrameAt(start + hop, ratio))
        const first = outputFrameAt(start, ratio)
        const skipped = BLOCK_FRAMES * Math.max(0, Math.floor((wanted.start - first) / BLOCK_FRAMES))
        for (let frame = first + skipped; frame < stop; frame += BLOCK_FRAMES) {
          const count = Math.min(BLOCK_FRAMES, stop - frame)
          // Each block starts from an exact position, so nothing drifts however long the audio is.
          const position = Number(BigInt(frame) * down - BigInt(start) * up) / Number(up)
          resampleInterpolate(firstTap, levels, count, position, step, weights, taps)
          sink(levels, frame, count)
        }
      }
    },
  }
}
