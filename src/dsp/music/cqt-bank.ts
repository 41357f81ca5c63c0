// The constant-Q filters of one octave, as sparse rows over the bins of an FFT (Brown and Puckette, 1992).
import type { Precision } from '../../base/dtype.js'
import { cos, pow, sin } from '../../kernels/math.js'
import { rfft } from '../fft/index.js'
import { cachedBank, type Bank, type BankRow } from '../spectral/bank.js'
import { windowWeights } from '../windows/windows.js'

/** The share of each filter's magnitude that is dropped to make it sparse. */
const SPARSITY = 0.01

/** How many periods of its frequency a filter spans. */
export function qualityOf(binsPerOctave: number): number {
  const ratio = pow(2, 2 / binsPerOctave)
  return (ratio + 1) / (ratio - 1)
}

/** The least power of two that holds the filter of this frequency, in cycles per frame. */
export function fftSizeFor(frequency: number, quality: number): number {
  let size = 1
  while (size < quality / frequency) size *= 2
  return size
}

/** The bins of a complex sinusoid under a Hann window, scaled as librosa scales them. */
function filterBins(frequency: number, quality: number, fftSize: number): { re: Float64Array; im: Float64Array } {
  const length = quality / frequency
  const first = Math.floor(-length / 2)
  const taper = windowWeights({ name: 'hann' }, Math.floor(length / 2) - first, 'periodic')
  const gain = Math.sqrt(length) / fftSize / taper.reduce((total, weight) => total + weight)
  const [even, odd] = [cos, sin].map((wave) => {
    const taps = new Float64Array(fftSize)
    const offset = Math.floor((fftSize - taper.length) / 2)
    taper.forEach((weight, i) => (taps[offset + i] = gain * weight * wave(2 * Math.PI * frequency * (first + i))))
    return rfft(taps, 'f64')
  })
  return { re: even.re.map((value, bin) => value - odd.im[bin]), im: even.im.map((value, bin) => value + odd.re[bin]) }
}

/** A row of real parts and one of imaginary parts, without the smallest bins. */
function sparseRows({ re, im }: { re: Float64Array; im: Float64Array }): BankRow[] {
  const magnitudes = re.map((value, bin) => Math.sqrt(value * value + im[bin] * im[bin]))
  const allowed = SPARSITY * magnitudes.reduce((total, magnitude) => total + magnitude)
  let dropped = 0
  const least = magnitudes.toSorted().find((magnitude) => (dropped += magnitude) >= allowed) ?? 0
  const isKept = (magnitude: number): boolean => magnitude >= least
  const [start, last] = [magnitudes.findIndex(isKept), magnitudes.findLastIndex(isKept)]
  return [re, im].map((part) => ({
    start,
    weights: part.slice(start, last + 1).map((value, i) => (isKept(magnitudes[start + i]) ? value : 0)),
  }))
}

/** Two rows for each of the frequencies, which rise and are in cycles per frame. */
export function octaveBank(frequencies: readonly number[], quality: number, precision: Precision): Bank {
  const fftSize = fftSizeFor(frequencies[0], quality)
  return cachedBank(`cqt ${frequencies[0]} ${frequencies.length} ${quality}`, precision, () =>
    frequencies.flatMap((frequency) => sparseRows(filterBins(frequency, quality, fftSize))),
  )
}
