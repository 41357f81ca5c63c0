import { allocatePlane, DTYPES, type Precision } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { bytesFor } from '../fft/index.js'
import { failOverflow, scanColumns } from './columns.js'
import type { Windows } from './framing.js'
import type { Floats } from './numeric.js'
import { complexColumns, strengthColumns, type Taper } from './stft.js'
import { halveUnpairedBins } from './whole-clip.js'

/** The one-sided power density, as the mean of the windows' periodograms (Welch, 1967). */
export class WelchAverage {
  readonly #taper: Taper
  readonly #energy: number
  readonly #sums: Float64Array
  #count = 0

  /** The weights are as long as the FFT. */
  constructor(taper: Taper & { readonly weights: Float64Array }) {
    this.#taper = taper
    this.#energy = taper.weights.reduce((total, weight) => total + weight * weight, 0)
    if (this.#energy === 0) fail('ParameterError', "the window's weights are all 0; use a window such as 'hann'")
    this.#sums = new Float64Array(Math.floor(taper.weights.length / 2) + 1)
  }

  add(windows: Windows): void {
    const powers = strengthColumns(complexColumns(windows, this.#taper), 2)
    const { length, precision, count } = powers
    scanColumns(powers, bytesFor('f64', length, length), ({ workspace }, column) => {
      const { decode, addScaled } = workspace.kernels.f64
      const widened = workspace.allocate('f64', length)
      const sums = workspace.upload('f64', this.#sums)
      return (index) => {
        if (precision === 'f32') decode(DTYPES.f32.code, column, widened, length)
        addScaled(sums, precision === 'f32' ? widened : column, length, 1)
        if (index === count - 1) this.#sums.set(workspace.view('f64', sums, length))
      }
    })
    this.#count += count
  }

  finish(precision: Precision, sampleRate: number, fftSize: number): Floats {
    const scale = 2 / (this.#count * sampleRate * this.#energy)
    const density = allocatePlane(precision, this.#sums.length)
    density.set(this.#sums.map((sum) => sum * scale))
    return density.includes(Infinity) ? failOverflow(precision) : halveUnpairedBins(density, fftSize)
  }
}
