import type { Precision } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bluesteinPlan } from './bluestein.js'
import { allocateSplit, bytesFor, extendPlan, type Plan, type Split } from './scratch.js'
import { isSmooth } from './sizes.js'
import { stockhamPlan } from './stockham.js'

/** Transforms `size` complex values in place, in natural order, with NumPy's signs and scaling. */
export interface ComplexFft {
  forward(re: Pointer, im: Pointer): void
  /** Divides by the size, so it undoes `forward`. */
  inverse(re: Pointer, im: Pointer): void
}

export interface ComplexFftPlan extends Plan<ComplexFft> {
  readonly size: number
}

export function checkFftSize(size: number): void {
  if (!Number.isSafeInteger(size) || size < 1)
    fail('ParameterError', `an FFT's size must be a whole number from 1 up, not ${size}`)
}

/** A forward transform that may overwrite its input. Returns the buffers that hold the result. */
type Transform = (values: Split) => Split

export function withSpare(size: number, precision: Precision): Plan<Transform> {
  return extendPlan(stockhamPlan(size, precision), bytesFor(precision, size, size), (passes, workspace) => {
    const spare = allocateSplit(workspace, precision, size)
    return (values) => passes.run(values, spare)
  })
}

function withChirp(size: number, precision: Precision): Plan<Transform> {
  return extendPlan(bluesteinPlan(size, precision), 0, (bluestein) => (values) => bluestein.transform(values, values))
}

/** Plans a complex FFT of any size. Planning is cheap, and binding copies cached tables. */
export function complexFftPlan(size: number, precision: Precision): ComplexFftPlan {
  checkFftSize(size)
  const inner = isSmooth(size) ? withSpare(size, precision) : withChirp(size, precision)
  return {
    size,
    workspaceBytes: inner.workspaceBytes,
    bind(workspace) {
      const { scaleInto } = workspace.kernels[precision]
      const run = inner.bind(workspace)
      const transform = (re: Pointer, im: Pointer, scale: number): void => {
        const result = run({ re, im })
        if (result.re === re && scale === 1) return
        scaleInto(result.re, re, size, scale)
        scaleInto(result.im, im, size, scale)
      }
      return { forward: (re, im) => transform(re, im, 1), inverse: (re, im) => transform(im, re, 1 / size) }
    },
  }
}
