import { withBlockIo } from '../../kernels/block-io.js'
import { bytesFor } from '../fft/index.js'
import { checkFinite, type Columns } from '../spectral/columns.js'

/** Sums over the segments, bin by bin. */
export interface CrossSums {
  /** The sums of |X|² and of |Y|². */
  readonly firstPower: Float64Array<ArrayBuffer>
  readonly secondPower: Float64Array<ArrayBuffer>
  /** Those of the sum of conj(X) Y. */
  readonly magnitude: Float64Array<ArrayBuffer>
  readonly phase: Float64Array<ArrayBuffer>
}

/** Takes the complex f64 spectra X and Y of the same segments of two signals. */
export function sumCrossSpectra(first: Columns, second: Columns): CrossSums {
  const binCount = first.length / 2
  const bytes = first.workspaceBytes + second.workspaceBytes + 10 * bytesFor('f64', binCount)
  return withBlockIo('f64', bytes, (io) => {
    const { addScaled, binMagnitudes, binPhases, binPowers, complexMultiplyConjugate } = io.kernels
    const zeros = (): number => io.workspace.allocateZeros('f64', binCount)
    const [x, y] = [first, second].map((columns) => {
      const re = io.allocate(2 * binCount)
      return { write: columns.bind(io), re, im: re + binCount * io.levelBytes, powers: zeros() }
    })
    const [sumRe, sumIm, scratch] = Array.from({ length: 3 }, zeros)
    for (let segment = 0; segment < first.count; segment++) {
      for (const { write, re, im, powers } of [x, y]) {
        write(segment, re)
        binPowers(re, im, scratch, binCount)
        addScaled(powers, scratch, binCount, 1)
      }
      complexMultiplyConjugate(y.re, y.im, x.re, x.im, y.re, y.im, binCount)
      addScaled(sumRe, y.re, binCount, 1)
      addScaled(sumIm, y.im, binCount, 1)
    }
    binPhases(sumRe, sumIm, scratch, binCount)
    binMagnitudes(sumRe, sumIm, sumRe, binCount)
    const [firstPower, secondPower, magnitude, phase] = [x.powers, y.powers, sumRe, scratch].map((values) => {
      checkFinite(io, values, binCount)
      return io.workspace.view('f64', values, binCount).slice()
    })
    return { firstPower, secondPower, magnitude, phase }
  })
}
