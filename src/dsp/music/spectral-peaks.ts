import { scanColumns, type Columns } from '../spectral/columns.js'
import { vertexShift } from '../spectral/numeric.js'

export interface PeakSearch {
  readonly binHz: number
  /** Bins from `fMin` up to `fMax` Hz are searched. */
  readonly fMin: number
  readonly fMax: number
  /** A peak is above this share of the largest value of its window. */
  readonly threshold: number
}

/** `meanBetween` gives the mean of the peak's window over a range in Hz, which must hold the peak. */
export type VisitPeak = (hz: number, height: number, meanBetween: (low: number, high: number) => number) => void

/** Every window's local maxima, each placed between the bins by a parabola, as in librosa's `piptrack`. */
export function forEachPeak(spectra: Columns, search: PeakSearch, visit: VisitPeak): void {
  const { binHz, fMin, fMax, threshold } = search
  const { length } = spectra
  const [first, end] = [Math.max(1, Math.ceil(fMin / binHz)), Math.min(length, Math.ceil(fMax / binHz))]
  scanColumns(spectra, 0, (io, column) => {
    const values = io.view(column, length)
    const meanBetween = (low: number, high: number): number => {
      const from = Math.floor(low / binHz)
      const count = Math.min(length, Math.ceil(high / binHz) + 1) - from
      return io.kernels.sum(column + from * io.levelBytes, count) / count
    }
    return () => {
      const least = threshold * io.extremes(column, length)[1]
      for (let bin = first; bin < end; bin++) {
        const value = values[bin]
        if (value <= least || value <= values[bin - 1]) continue
        const next = values[Math.min(length - 1, bin + 1)]
        if (value < next) continue
        const shift = vertexShift(values, bin)
        visit((bin + shift) * binHz, value + ((next - values[bin - 1]) * shift) / 4, meanBetween)
      }
    }
  })
}
