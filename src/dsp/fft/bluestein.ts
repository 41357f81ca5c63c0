import { DTYPES, type Precision } from '../../base/dtype.js'
import { allocateSplit, bytesFor, loadTable, swapped, type Plan } from './scratch.js'
import { nextFastSize } from './sizes.js'
import { stockhamPlan, type Passes } from './stockham.js'

/** The FFT of any size, as a convolution with a chirp at a size that is fast (Bluestein, 1970). It needs no spare. */
export function bluesteinPlan(size: number, precision: Precision): Plan<Passes> {
  const { bytes } = DTYPES[precision]
  const padded = nextFastSize(2 * size - 1)
  const inner = stockhamPlan(padded, precision)
  return {
    workspaceBytes: inner.workspaceBytes + bytesFor(precision, 2 * size, 2 * padded, padded, padded, padded, padded),
    bind(workspace) {
      const { fftChirp, fftScale, fftUnzip, complexMultiply } = workspace.kernels[precision]
      const fft = inner.bind(workspace)
      const work = allocateSplit(workspace, precision, padded)
      const spare = allocateSplit(workspace, precision, padded)
      const view = (pointer: number): Float32Array | Float64Array => workspace.view(precision, pointer, padded)
      const chirp = loadTable(workspace, precision, `chirp ${size}`, 2 * size, (re) =>
        fftChirp(re, re + size * bytes, 0, size, size),
      )
      const filter = loadTable(workspace, precision, `chirp filter ${size}`, 2 * padded, (re) => {
        fftScale(chirp, work.re, size, 1 / padded)
        fftScale(chirp + size * bytes, work.im, size, -1 / padded)
        for (const part of [view(work.re), view(work.im)]) {
          part
            .fill(0, size)
            .copyWithin(padded - size + 1, 1, size)
            .subarray(padded - size + 1)
            .reverse()
        }
        const spectrum = fft.run(work, spare)
        view(re).set(view(spectrum.re))
        view(re + padded * bytes).set(view(spectrum.im))
      })
      return {
        endsInSpare: false,
        run(data, _, source = data) {
          if (source.im === 0) fftUnzip(source.re, data.re, data.im, size)
          const input = source.im === 0 ? data : source
          complexMultiply(input.re, input.im, chirp, chirp + size * bytes, work.re, work.im, size)
          view(work.re).fill(0, size)
          view(work.im).fill(0, size)
          const spectrum = fft.run(work, spare)
          complexMultiply(spectrum.re, spectrum.im, filter, filter + padded * bytes, work.re, work.im, padded)
          const result = swapped(fft.run(swapped(work), spare))
          complexMultiply(result.re, result.im, chirp, chirp + size * bytes, data.re, data.im, size)
          return data
        },
      }
    },
  }
}
