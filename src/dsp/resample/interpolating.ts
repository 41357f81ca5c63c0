// Changes the rate by any ratio with a short windowed sinc. The input must be oversampled at least twice.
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

/** The weight of a sample `distance` frames away. The gain falls from a quarter to three quarters of the rate. */
function weightAt(distance: number, taps: number): number {
  const beta = Math.PI * Math.sqrt((taps * taps) / 16 - 1)
  const sinc = distance === 0 ? 1 : sin(Math.PI * distance) / (Math.PI * distance)
  return (sinc * kaiserAt((2 * distance) / taps, beta)) / kaiserAt(0, beta)
}

/** Fills the table that the kernel `resampleInterpolate` describes. */
function fillWeights(table: Float32Array | Float64Array, taps: number, terms: number): void {
  const lanes = 16 / table.BYTES_PER_ELEMENT
  for (let phase = 0; phase < PHASES; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      const points = Array.from({ length: terms }, (_, i) =>
        weightAt(taps / 2 - 1 - tap + (phase + i / (terms - 1)) / PHASES, taps),
      )
      const lane = tap % lanes
      for (let term = 0; term < terms; term++) {
        table[(phase * taps + tap - lane) * terms + term * lanes + lane] = points[term]
        for (let i = terms - 1; i > term; i--) points[i] = (points[i] - points[i - 1]) / (term + 1)
      }
    }
  }
}

/** `taps` is a multiple of four from 8 up; each buys about 7 dB. */
export function interpolatingChanger(ratio: Ratio, taps: number, precision: Precision): RateChanger {
  const { up, down } = ratio
  const step = Number(down) / Number(up)
  const tableLength = PHASES * taps * TERMS[precision]
  return {
    ratio,
    hop: HOP,
    // One frame more than the taps reach, for a position that rounds up to the end of the hop.
    margin: taps / 2 + 1,
    workspaceBytes: bytesFor(precision, tableLength, BLOCK_FRAMES),
    bind(workspace) {
      const { resampleInterpolate } = workspace.kernels[precision]
      const weights = loadTable(workspace, precision, `sinc ${taps}`, tableLength, (table) =>
        fillWeights(workspace.view(precision, table, tableLength), taps, TERMS[precision]),
      )
      const levels = workspace.allocate(precision, BLOCK_FRAMES)
      return (window, start, end, sink) => {
        const firstTap = window + 2 * DTYPES[precision].bytes
        const stop = Math.min(end, outputFrameAt(start + HOP, ratio))
        for (let frame = outputFrameAt(start, ratio); frame < stop; frame += BLOCK_FRAMES) {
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
