// One-off FFTs of plain arrays, for callers that do not manage a WebAssembly workspace themselves.
import type { Precision, SampleArray } from '../../base/dtype.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { complexFftPlan } from './complex-fft.js'
import { realFftPlan } from './real-fft.js'
import { allocateSplit, bytesFor, type Split } from './scratch.js'

export interface ComplexArray<Values = ArrayLike<number>> {
  readonly re: Values
  readonly im: Values
}

/** Copies `values` into the workspace, truncated or zero-padded to `length`. */
function uploadFitted(workspace: Workspace, precision: Precision, values: ArrayLike<number>, length: number): Pointer {
  const pointer = workspace.allocate(precision, length)
  const view = workspace.view(precision, pointer, length).fill(0, values.length)
  if (values.length <= length) view.set(values)
  else for (let i = 0; i < length; i++) view[i] = values[i]
  return pointer
}

function download<P extends Precision>(
  workspace: Workspace,
  precision: P,
  pointer: Pointer,
  length: number,
): SampleArray<P> {
  return workspace.view(precision, pointer, length).slice() as SampleArray<P>
}

function downloadSplit<P extends Precision>(
  workspace: Workspace,
  precision: P,
  { re, im }: Split,
  length: number,
): ComplexArray<SampleArray<P>> {
  return { re: download(workspace, precision, re, length), im: download(workspace, precision, im, length) }
}

/** NumPy's `rfft`: the bins of `samples`, truncated or zero-padded to `size`. */
export function rfft<P extends Precision>(
  samples: ArrayLike<number>,
  precision: P,
  size: number = samples.length,
): ComplexArray<SampleArray<P>> {
  const plan = realFftPlan(size, precision)
  return withWorkspace(plan.workspaceBytes + bytesFor(precision, size, plan.binCount, plan.binCount), (workspace) => {
    const bins = allocateSplit(workspace, precision, plan.binCount)
    plan.bind(workspace).forward(uploadFitted(workspace, precision, samples, size), bins.re, bins.im)
    return downloadSplit(workspace, precision, bins, plan.binCount)
  })
}

/** NumPy's `irfft`: `size` samples from their bins. */
export function irfft<P extends Precision>(bins: ComplexArray, precision: P, size: number): SampleArray<P> {
  const plan = realFftPlan(size, precision)
  return withWorkspace(plan.workspaceBytes + bytesFor(precision, size, plan.binCount, plan.binCount), (workspace) => {
    const [re, im] = [bins.re, bins.im].map((part) => uploadFitted(workspace, precision, part, plan.binCount))
    const output = workspace.allocate(precision, size)
    plan.bind(workspace).inverse(re, im, output)
    return download(workspace, precision, output, size)
  })
}

function transform<P extends Precision>(
  values: ComplexArray,
  precision: P,
  direction: 'forward' | 'inverse',
): ComplexArray<SampleArray<P>> {
  const size = values.re.length
  const plan = complexFftPlan(size, precision)
  return withWorkspace(plan.workspaceBytes + bytesFor(precision, size, size), (workspace) => {
    const [re, im] = [values.re, values.im].map((part) => uploadFitted(workspace, precision, part, size))
    plan.bind(workspace)[direction](re, im)
    return downloadSplit(workspace, precision, { re, im }, size)
  })
}

/** NumPy's `fft`. */
export function fft<P extends Precision>(values: ComplexArray, precision: P): ComplexArray<SampleArray<P>> {
  return transform(values, precision, 'forward')
}

/** NumPy's `ifft`. */
export function ifft<P extends Precision>(values: ComplexArray, precision: P): ComplexArray<SampleArray<P>> {
  return transform(values, precision, 'inverse')
}
