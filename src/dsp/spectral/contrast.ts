// Spectral contrast (Jiang and others, 2002), with librosa's bands.
import { fail } from '../../base/errors.js'
import { bytesFor } from '../fft/index.js'
import { mapColumns, type Columns } from './columns.js'
import { powersToDecibels } from './decibel-scale.js'
import { roundHalfEven, type Floats } from './numeric.js'

export interface ContrastDesign {
  readonly binHz: number
  readonly fMin: number
  readonly octaves: number
  readonly fraction: number
}

/** Where row `index` starts, in Hz. */
export const contrastEdge = (fMin: number, index: number): number => (index === 0 ? 0 : fMin * 2 ** (index - 1))

interface Band {
  readonly start: number
  readonly count: number
  /** How many bins make the peak, and how many the valley. */
  readonly extremeCount: number
}

function bandOf({ binHz, fMin, octaves, fraction }: ContrastDesign, index: number, binCount: number): Band {
  const [low, high] = [contrastEdge(fMin, index), contrastEdge(fMin, index + 1)]
  const [first, last] = [Math.ceil(low / binHz), Math.min(binCount - 1, Math.floor(high / binHz))]
  const start = Math.max(0, first - 1)
  const end = index === octaves ? binCount : last
  if (first > last || end <= start) {
    const why = `the bins are ${binHz.toFixed(1)} Hz apart`
    fail('ParameterError', `the band from ${low} to ${high} Hz is too narrow, as ${why}; use a larger fftSize or fMin`)
  }
  // The top bin belongs to the next band, yet it counts here.
  const extremeCount = Math.max(1, roundHalfEven(fraction * (end - start + (index === octaves ? 0 : 1))))
  return { start, count: end - start, extremeCount: Math.min(end - start, extremeCount) }
}

/** Gives the step from magnitudes to the peak of each of the `octaves` + 1 bands, followed by the valley of each. */
export function peaksAndValleys(design: ContrastDesign, binCount: number): (magnitudes: Columns) => Columns {
  const bands = Array.from({ length: design.octaves + 1 }, (_, index) => bandOf(design, index, binCount))
  return (magnitudes) =>
    mapColumns(magnitudes, 2 * bands.length, bytesFor(magnitudes.precision, binCount + 1), (io) => {
      const heap = io.allocate(binCount + 1)
      return (column, target) => {
        const extremes = io.view(target, 2 * bands.length)
        bands.forEach(({ start, count, extremeCount }, row) => {
          const values = column + start * io.levelBytes
          extremes[row] = io.kernels.meanOfExtremes(values, count, extremeCount, 1, heap)
          extremes[bands.length + row] = io.kernels.meanOfExtremes(values, count, extremeCount, -1, heap)
        })
      }
    })
}

/** Each peak over its valley, in dB. Peaks and valleys each have a floor that follows their largest value. */
export function contrastsOf(extremes: Floats, bandCount: number): Floats {
  const [peaks, valleys] = [0, 1].map((half) =>
    powersToDecibels(extremes.filter((_, i) => Math.floor(i / bandCount) % 2 === half)),
  )
  for (let i = 0; i < peaks.length; i++) peaks[i] -= valleys[i]
  return peaks
}
