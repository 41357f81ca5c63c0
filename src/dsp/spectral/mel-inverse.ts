// From mel bands back to the bins of an FFT.
import { bytesFor } from '../fft/index.js'
import { bindBank, cachedBank, type BankRow } from './bank.js'
import { mapColumns, type Columns } from './columns.js'
import { melBank, melName, melRows, type MelDesign } from './mel.js'
import { TINY } from './numeric.js'

const ROUNDS = 50

/** A row per bin, with which it takes the weighted mean of the bands that it lies in. */
function spreadingRows(bands: readonly BankRow[], binCount: number): BankRow[] {
  const bins = Array.from({ length: binCount }, () => ({ start: 0, weights: [] as number[] }))
  bands.forEach(({ start, weights }, band) => {
    for (let i = 0; i < weights.length; i++) {
      const bin = bins[start + i]
      if (bin.weights.length === 0) bin.start = band
      while (bin.start + bin.weights.length < band) bin.weights.push(0)
      bin.weights.push(weights[i])
    }
  })
  return bins.map(({ start, weights }) => {
    const total = weights.reduce((sum, weight) => sum + weight, 0)
    return { start, weights: total > 0 ? weights.map((weight) => weight / total) : [] }
  })
}

/**
 * Bins that are not negative and that give these bands. Many do, and Richardson-Lucy updates from a flat start find a
 * smooth one, fitting quiet bands as closely as loud ones. Bins outside every band are 0.
 */
export function binsOfBands(bands: Columns, design: MelDesign): Columns {
  const { precision, length } = bands
  const binCount = Math.floor(design.fftSize / 2) + 1
  const forward = melBank(design, precision)
  const backward = cachedBank(`inverse ${melName(design)}`, precision, () => spreadingRows(melRows(design), binCount))
  const bytes = forward.bytes + backward.bytes + bytesFor(precision, length, length, binCount)
  return mapColumns(bands, binCount, bytes, (io) => {
    const toBands = bindBank(io, forward, binCount)
    const toBins = bindBank(io, backward, length)
    const [fitted, ratios, gains] = [length, length, binCount].map((size) => io.allocate(size))
    return (wanted, bins) => {
      io.view(bins, binCount).fill(1)
      for (let round = 0; round < ROUNDS; round++) {
        toBands(bins, fitted)
        io.kernels.scaleInto(wanted, ratios, length, 1)
        io.kernels.binQuotients(ratios, fitted, length, TINY[precision])
        toBins(ratios, gains)
        io.kernels.binProducts(bins, gains, bins, binCount)
      }
    }
  })
}
