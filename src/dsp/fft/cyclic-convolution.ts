// Cyclic convolution in place, with little memory beyond its two operands. The values are treated as a grid: the FFT
// transforms each column, multiplies by twiddles, then transforms each row (Bailey, 1990). That leaves the bins out of
// order, which does not matter for a pointwise product.
import { DTYPES, type Precision } from '../../base/dtype.js'
import { allocateSplit, bytesFor, swapped, type Plan, type Split } from './scratch.js'
import { nextFastSize, nextSmooth } from './sizes.js'
import { stockhamPlan } from './stockham.js'

export interface CyclicConvolution {
  /** Turns a filter into the form that `convolve` takes. */
  prepare(filter: Split): void
  /** The result is `size` times too large. */
  convolve(data: Split, prepared: Split): void
}

export interface CyclicConvolutionPlan extends Plan<CyclicConvolution> {
  readonly size: number
}

/** Up to this size the grid is a single row. */
const MAX_ROW = 1 << 17
/** Columns are transformed this many at a time, to use whole cache lines. */
const STRIP = 64

function gridOf(least: number): { rows: number; columns: number } {
  if (least <= MAX_ROW) return { rows: 1, columns: nextFastSize(least) }
  const rows = nextSmooth(Math.sqrt(least) / 16)
  return { rows, columns: STRIP * nextSmooth(least / rows / STRIP) }
}

export function cyclicConvolutionPlan(minSize: number, precision: Precision): CyclicConvolutionPlan {
  const { bytes } = DTYPES[precision]
  const { rows, columns } = gridOf(minSize)
  const size = rows * columns
  const plans = [stockhamPlan(columns, precision), stockhamPlan(rows, precision, STRIP)]
  const scratchLength = Math.max(columns, rows * STRIP)
  const shifted = ({ re, im }: Split, count: number): Split => ({ re: re + count * bytes, im: im + count * bytes })

  return {
    size,
    workspaceBytes: plans[0].workspaceBytes + plans[1].workspaceBytes + 6 * bytesFor(precision, scratchLength),
    bind(workspace) {
      const { fftCopyRows, fftRoots, scaleInto, complexMultiply, complexMultiplyConjugate } =
        workspace.kernels[precision]
      const [alongRow, downColumns] = plans.map((plan) => plan.bind(workspace))
      const [first, second, twiddles] = [0, 1, 2].map(() => allocateSplit(workspace, precision, scratchLength))

      function transformColumns(grid: Split): void {
        for (let column = 0; rows > 1 && column < columns; column += STRIP) {
          const strip = shifted(grid, column)
          fftCopyRows(strip.re, columns, first.re, STRIP, rows, STRIP)
          fftCopyRows(strip.im, columns, first.im, STRIP, rows, STRIP)
          const result = downColumns.run(first, second)
          fftCopyRows(result.re, STRIP, strip.re, columns, rows, STRIP)
          fftCopyRows(result.im, STRIP, strip.im, columns, rows, STRIP)
        }
      }

      /** Leaves the row's twiddles in `twiddles` for the inverse transform. Those of row 0 are all 1. */
      function transformRow(row: Split, index: number): Split {
        if (index === 0) return alongRow.run(first, second, row)
        fftRoots(twiddles.re, twiddles.im, 1, columns, index, size)
        complexMultiply(row.re, row.im, twiddles.re, twiddles.im, first.re, first.im, columns)
        return alongRow.run(first, second)
      }

      function copyRow(source: Split, target: Split): void {
        scaleInto(source.re, target.re, columns, 1)
        scaleInto(source.im, target.im, columns, 1)
      }

      return {
        prepare(filter) {
          transformColumns(filter)
          for (let index = 0; index < rows; index++) {
            const row = shifted(filter, index * columns)
            copyRow(transformRow(row, index), row)
          }
        },
        convolve(data, prepared) {
          transformColumns(data)
          for (let index = 0; index < rows; index++) {
            const row = shifted(data, index * columns)
            const gains = shifted(prepared, index * columns)
            const bins = transformRow(row, index)
            complexMultiply(bins.re, bins.im, gains.re, gains.im, first.re, first.im, columns)
            const result = swapped(alongRow.run(swapped(first), second))
            if (index === 0) copyRow(result, row)
            else complexMultiplyConjugate(result.re, result.im, twiddles.re, twiddles.im, row.re, row.im, columns)
          }
          transformColumns(swapped(data))
        },
      }
    },
  }
}
