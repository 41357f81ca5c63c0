import { DTYPES, type Precision } from '../../base/dtype.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bluesteinPlan } from './bluestein.js'
import { checkFftSize, withSpare } from './complex-fft.js'
import { allocateSplit, bytesFor, extendPlan, loadTable, swapped, type Plan, type Split } from './scratch.js'
import { isSmooth } from './sizes.js'
import { stockhamPlan, type Passes } from './stockham.js'

/**
 * Between `size` samples and their `binCount` bins, from 0 Hz up, as NumPy's `rfft` and `irfft`. The three arrays must
 * not overlap and may start anywhere. The source is left as it is, and nothing beyond the target changes.
 */
export interface RealFft {
  forward(input: Pointer, re: Pointer, im: Pointer): void
  /** Divides by the size, so it undoes `forward`. The imaginary parts at 0 Hz and at Nyquist are ignored. */
  inverse(re: Pointer, im: Pointer, output: Pointer): void
}

export interface RealFftPlan extends Plan<RealFft> {
  readonly size: number
  /** floor(size / 2) + 1. */
  readonly binCount: number
}

function passesPlan(size: number, precision: Precision): Plan<Passes> {
  if (isSmooth(size)) return stockhamPlan(size, precision)
  return extendPlan(bluesteinPlan(size, precision), 0, (bluestein, workspace) => ({
    endsInSpare: false,
    run(data, _, source = data) {
      if (source.im === 0) workspace.kernels[precision].fftUnzip(source.re, data.re, data.im, size)
      return bluestein.transform(source.im === 0 ? data : source, data)
    },
  }))
}

/** Takes pairs of samples as complex values, which halves the work. */
function evenPlan(size: number, precision: Precision): Plan<RealFft> {
  const half = size / 2
  const inner = passesPlan(half, precision)
  const rootCount = Math.floor(half / 2) + 4
  const rootBytes = rootCount * DTYPES[precision].bytes
  return {
    workspaceBytes: inner.workspaceBytes + bytesFor(precision, 2 * rootCount, half, half, half),
    bind(workspace) {
      const { fftRoots, fftUntangle, fftZip } = workspace.kernels[precision]
      const passes = inner.bind(workspace)
      const roots = loadTable(workspace, precision, `roots ${size}`, 2 * rootCount, (re) =>
        fftRoots(re, re + rootBytes, 1, rootCount, 1, size),
      )
      const spare = allocateSplit(workspace, precision, half)
      const extra = workspace.allocate(precision, half)
      return {
        forward(input, re, im) {
          const result = passes.run({ re, im }, spare, { re: input, im: 0 })
          fftUntangle(result.re, result.im, re, im, half, roots, roots + rootBytes, false)
        },
        inverse(re, im, output) {
          // Use the output as scratch, and choose the starting buffer so that the result ends up in `spare`.
          const borrowed = { re: output, im: extra }
          const start = passes.endsInSpare ? borrowed : spare
          fftUntangle(re, im, start.re, start.im, half, roots, roots + rootBytes, true)
          const result = passes.run(swapped(start), swapped(start === spare ? borrowed : spare))
          fftZip(result.im, result.re, output, half)
        },
      }
    },
  }
}

/** A buffer of `size` values, and a transform of it in which only the first `binCount` bins are valid. */
function bufferedPlan(size: number, precision: Precision, binCount: number): Plan<{ data: Split; run: () => Split }> {
  if (!isSmooth(size)) {
    return extendPlan(bluesteinPlan(size, precision, binCount), 0, (bluestein) => ({
      data: bluestein.work,
      run: () => bluestein.transform(bluestein.work, bluestein.work),
    }))
  }
  return extendPlan(withSpare(size, precision), bytesFor(precision, size, size), (transform, workspace) => {
    const data = allocateSplit(workspace, precision, size)
    return { data, run: () => transform(data) }
  })
}

/** A complex transform with no imaginary input. The inverse is the same one between two Hartley transforms. */
function oddPlan(size: number, precision: Precision): Plan<RealFft> {
  const binCount = (size + 1) / 2
  return extendPlan(bufferedPlan(size, precision, binCount), 0, ({ data, run }, workspace) => {
    const { fftHartley, scaleInto } = workspace.kernels[precision]
    const transform = (): Split => {
      workspace.view(precision, data.im, size).fill(0)
      return run()
    }
    return {
      forward(input, re, im) {
        scaleInto(input, data.re, size, 1)
        const result = transform()
        scaleInto(result.re, re, binCount, 1)
        scaleInto(result.im, im, binCount, 1)
        workspace.view(precision, im, 1)[0] = 0
      },
      inverse(re, im, output) {
        fftHartley(re, im, data.re, size, 1 / size)
        const result = transform()
        fftHartley(result.re, result.im, output, size, 1)
      },
    }
  })
}

/** Plans a real FFT of any size. Planning is cheap, and binding copies cached tables. arrays.ts shows the use. */
export function realFftPlan(size: number, precision: Precision): RealFftPlan {
  checkFftSize(size)
  return { size, binCount: Math.floor(size / 2) + 1, ...(size % 2 === 0 ? evenPlan : oddPlan)(size, precision) }
}
