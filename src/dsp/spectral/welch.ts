import { allocatePlane, DTYPES } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { bytesFor } from '../fft/index.js'
import { failOverflow, scanColumns } from './columns.js'
import type { Floats } from './numeric.js'
import { complexColumns, strengthColumns, type StftPlan } from './stft.js'
import { halveUnpairedBins } from './whole-clip.js'

/** The one-sided power density, as the mean of the windows' periodograms (Welch, 1967). */
export function welchDensity(plan: StftPlan & { readonly weights: Float64Array }): Floats {
  const { track, framing, weights } = plan
  const energy = weights.reduce((total, weight) => total + weight * weight, 0)
  if (energy === 0) fail('ParameterError', "the window's weights are all 0; use a window such as 'hann'")
  const powers = strengthColumns(complexColumns(plan), 2)
  const { length, precision } = powers
  const density = allocatePlane(precision, length)
  scanColumns(powers, bytesFor('f64', length, length), ({ workspace }, column) => {
    const { decode, addScaled } = workspace.kernels.f64
    const [widened, sums] = [workspace.allocate('f64', length), workspace.allocateZeros('f64', length)]
    return (index) => {
      if (precision === 'f32') decode(DTYPES.f32.code, column, widened, length)
      addScaled(sums, precision === 'f32' ? widened : column, length, 2 / (framing.count * track.sampleRate * energy))
      if (index === framing.count - 1) density.set(workspace.view('f64', sums, length))
    }
  })
  return density.includes(Infinity) ? failOverflow(precision) : halveUnpairedBins(density, framing.size)
}
