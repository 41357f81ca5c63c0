import type { Precision } from '../../base/dtype.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, nextFastSize, realFftPlan } from '../fft/index.js'
import type { Plan } from '../fft/scratch.js'

export interface Autocorrelator {
  /** Where the caller puts `size` values. Nothing may be written beyond them. */
  readonly input: Pointer
  /** Where the lags from 0 up are after `run`. */
  readonly output: Pointer
  run(): void
}

/** The linear autocorrelation of `size` values, up to a lag of `lastLag`. */
export function autocorrelationPlan(size: number, lastLag: number, precision: Precision): Plan<Autocorrelator> {
  const padded = nextFastSize(size + lastLag)
  const plan = realFftPlan(padded, precision)
  const { binCount } = plan
  return {
    workspaceBytes: plan.workspaceBytes + bytesFor(precision, padded, padded, binCount, binCount, binCount),
    bind(workspace) {
      const fft = plan.bind(workspace)
      const [input, zeros] = [padded, binCount].map((length) => workspace.allocateZeros(precision, length))
      const [output, re, im] = [padded, binCount, binCount].map((length) => workspace.allocate(precision, length))
      const run = (): void => {
        fft.forward(input, re, im)
        workspace.kernels[precision].binPowers(re, im, re, binCount)
        fft.inverse(re, zeros, output)
      }
      return { input, output, run }
    },
  }
}
