// The FFT of any size, as a convolution with a chirp at a size that is fast (Bluestein, 1970).
import { DTYPES, type Precision } from '../../base/dtype.js'
import type { Pointer } from '../../kernels/workspace.js'
import { cyclicConvolutionPlan } from './cyclic-convolution.js'
import { allocateSplit, bytesFor, loadTable, type Plan, type Split } from './scratch.js'

export interface Bluestein {
  /** Room for `size` values, which may serve as the input, the output or both. */
  readonly work: Split
  /** Returns the output. */
  transform(input: Split, output: Split): Split
}

/** This many values of the chirp are kept as a table. The rest are computed on demand, this many at a time. */
const STRETCH = 1 << 16

/** A forward transform that gives the first `binCount` bins only. Fewer bins take less time and memory. */
export function bluesteinPlan(size: number, precision: Precision, binCount: number = size): Plan<Bluestein> {
  const { bytes } = DTYPES[precision]
  const inner = cyclicConvolutionPlan(size + binCount - 1, precision)
  const padded = inner.size
  const stretch = Math.min(size, STRETCH)
  const rootCount = Math.ceil(Math.sqrt(2 * size))

  return {
    workspaceBytes:
      inner.workspaceBytes +
      bytesFor(precision, 2 * stretch, stretch, stretch, 2 * padded, padded, padded) +
      bytesFor('f64', 4 * rootCount),
    bind(workspace) {
      const { fftChirp, scaleInto, complexMultiply } = workspace.kernels[precision]
      const convolution = inner.bind(workspace)
      const work = allocateSplit(workspace, precision, padded)
      const later = allocateSplit(workspace, precision, stretch)
      const clear = (pointer: Pointer, start: number): unknown =>
        workspace.view(precision, pointer, padded).fill(0, start)
      const loadSplit = (name: string, length: number, fill: (table: Split) => void): Split => {
        const splitAt = (re: Pointer): Split => ({ re, im: re + length * bytes })
        return splitAt(loadTable(workspace, precision, name, 2 * length, (re) => fill(splitAt(re))))
      }

      const roots = loadTable(workspace, 'f64', `chirp roots ${size}`, 4 * rootCount, (table) =>
        workspace.kernels.fftChirpRoots(table, rootCount, size),
      )
      const early = loadSplit(`chirp ${size}`, stretch, ({ re, im }) =>
        fftChirp(re, im, 0, stretch, size, roots, rootCount),
      )
      const filter = loadSplit(`chirp filter ${size} ${binCount}`, padded, (table) => {
        const negative = (padded - size + 1) * bytes
        clear(table.re, binCount)
        clear(table.im, binCount)
        fftChirp(table.re, table.im, 0, binCount, size, roots, rootCount)
        fftChirp(table.re + negative, table.im + negative, 1 - size, size - 1, size, roots, rootCount)
        scaleInto(table.re, table.re, padded, 1 / padded)
        scaleInto(table.im, table.im, padded, -1 / padded)
        convolution.prepare(table)
      })

      function multiplyByChirp(source: Split, target: Split, length: number): void {
        for (let first = 0; first < length; first += stretch) {
          const count = Math.min(stretch, length - first)
          const chirp = first === 0 ? early : later
          if (first > 0) fftChirp(later.re, later.im, first, count, size, roots, rootCount)
          const at = first * bytes
          complexMultiply(source.re + at, source.im + at, chirp.re, chirp.im, target.re + at, target.im + at, count)
        }
      }

      return {
        work,
        transform(input, output) {
          multiplyByChirp(input, work, size)
          clear(work.re, size)
          clear(work.im, size)
          convolution.convolve(work, filter)
          multiplyByChirp(work, output, binCount)
          return output
        },
      }
    },
  }
}
