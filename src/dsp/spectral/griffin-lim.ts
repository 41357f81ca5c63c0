// Audio from magnitudes alone, by fast Griffin-Lim (Perraudin, Balazs and Søndergaard, 2013).
import { allocatePlane, type Plane, type Precision } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Rendered } from '../../kernels/driver.js'
import { bytesFor } from '../fft/index.js'
import { mapColumns, type Columns } from './columns.js'
import type { AnalysisPadMode } from './framing.js'
import { inverseStft, type Synthesis } from './inverse.js'
import { TINY } from './numeric.js'
import { complexColumns } from './stft.js'
import { trackOf } from './track.js'

export interface PhaseSearch {
  readonly iterations: number
  readonly seed: number
  /** What the windows held beyond the ends of the audio, if that is known. */
  readonly padMode?: AnalysisPadMode
}

const MOMENTUM = 0.99
/** Of the window's greatest squared weight. Guessed phases never fit exactly, and dividing by less makes clicks. */
const MIN_TOTAL_SHARE = 0.01

/** Complex columns with their phases kept and their magnitudes replaced. */
function withMagnitudes(complex: Columns, magnitudes: Columns): Columns {
  const { length, precision, workspaceBytes } = magnitudes
  return mapColumns(complex, complex.length, workspaceBytes + bytesFor(precision, length, length, length), (io) => {
    const write = magnitudes.bind(io)
    const [wanted, found, part] = [length, length, length].map((size) => io.allocate(size))
    const partBytes = length * io.levelBytes
    return (column, target, index) => {
      write(index, wanted)
      io.kernels.binMagnitudes(column, column + partBytes, found, length)
      for (let offset = 0; offset <= partBytes; offset += partBytes) {
        // On a copy, since these kernels write past the end of the real parts.
        io.kernels.scaleInto(column + offset, part, length, 1)
        io.kernels.binQuotients(part, found, length, TINY[precision])
        io.kernels.binProducts(part, wanted, target + offset, length)
      }
    }
  })
}

/** Its windows have random phases. */
function noiseOf(precision: Precision, frameCount: number, seed: number): Plane {
  const noise = allocatePlane(precision, frameCount)
  withBlockIo('f64', 0, (io) => {
    const block = io.allocate()
    forEachBlock(frameCount, (start, count) => {
      io.workspace.kernels.uniformNoise(block, count, seed, 0, start)
      noise.set(io.view(block, count), start)
    })
  })
  return noise
}

/**
 * The transform is linear, so the momentum is applied to the audio and not to its spectra. No complex matrix is then
 * ever held.
 */
export function griffinLim(magnitudes: Columns, target: Synthesis, search: PhaseSearch): Rendered {
  const { precision } = magnitudes
  const { weights, hop, count } = target
  const { iterations, seed, padMode } = search
  const minTotal = MIN_TOTAL_SHARE * weights.reduce((most, weight) => Math.max(most, weight * weight), 0)
  // Where the padding is unknown, everything under the windows is sought, and the last round keeps only the audio.
  const extent = padMode ? target : { start: 0, frameCount: (count - 1) * hop + weights.length }
  const working = { ...target, start: extent.start, frameCount: extent.frameCount, dtype: precision, minTotal }
  const grid = { size: weights.length, hop, count, start: working.start, padMode: padMode ?? 'constant' }
  const spectraLike = (guess: Plane): Columns =>
    withMagnitudes(complexColumns({ ...grid, track: trackOf([guess], precision, 1) }, { weights }), magnitudes)

  let guess = noiseOf(precision, working.frameCount, seed)
  let previous: Plane = allocatePlane(precision, working.frameCount)
  const pull = MOMENTUM / (1 + MOMENTUM)
  for (let round = 0; round < iterations; round++) {
    const [rebuilt] = inverseStft(spectraLike(guess), working).planes as Plane[]
    guess = previous
    for (let i = 0; i < guess.length; i++) guess[i] = rebuilt[i] - pull * guess[i]
    previous = rebuilt
  }
  return inverseStft(spectraLike(guess), { ...target, minTotal })
}
