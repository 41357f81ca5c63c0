// Pitch class profiles and the tuning that they need, as in librosa.
import { exp, log2 } from '../../kernels/math.js'
import { percentileInPlace } from '../levels/percentile.js'
import { bankColumns, cachedBank, type BankRow } from '../spectral/bank.js'
import { mapColumns, type Columns } from '../spectral/columns.js'
import { indexOfLargest, modulo, TINY } from '../spectral/numeric.js'
import { GrowingList } from './growing-list.js'
import { forEachPeak } from './spectral-peaks.js'

const A0_HZ = 27.5
const A_TO_C = 3
const TUNING_STEPS = 100
/** Smaller weights change no result, and their products are subnormal, which is slow. */
const MIN_WEIGHT = 1e-20

const semitonesAboveA0 = (hz: number): number => 12 * log2(hz / A0_HZ)
const bell = (distance: number): number => exp(-0.5 * distance * distance)

/** How far the stronger half of the peaks mostly lie from A = 440 Hz, in semitones from -0.5 up to 0.5. */
export function estimateTuning(powers: Columns, sampleRate: number, fftSize: number): number {
  const [pitches, heights] = [new GrowingList(), new GrowingList()]
  // librosa works the size out from the number of bins, so an odd one counts as one less.
  const binHz = sampleRate / (fftSize - (fftSize % 2))
  const search = { binHz, fMin: 150, fMax: Math.min(4000, sampleRate / 2), threshold: 0.1 }
  forEachPeak(powers, search, (hz, height) => {
    pitches.push(hz)
    heights.push(height)
  })
  if (heights.length === 0) return 0
  const frequencies = pitches.values
  const counts = new Int32Array(TUNING_STEPS)
  const median = percentileInPlace(heights.values.slice(), 50)
  heights.values.forEach((height, peak) => {
    if (height >= median) counts[Math.floor(modulo(semitonesAboveA0(frequencies[peak]) + 0.5, 1) * TUNING_STEPS)]++
  })
  return indexOfLargest(counts) / TUNING_STEPS - 0.5
}

function designRows(sampleRate: number, fftSize: number, tuning: number): BankRow[] {
  const binCount = Math.floor(fftSize / 2) + 1
  const rows = Array.from({ length: 12 }, () => ({ start: 0, weights: new Float64Array(binCount) }))
  // 0 Hz has no pitch, so it is given one an octave and a half below bin 1.
  const pitchOf = (bin: number): number =>
    bin === 0 ? pitchOf(1) - 18 : semitonesAboveA0((bin * sampleRate) / fftSize) - tuning
  for (let bin = 0; bin < binCount; bin++) {
    const pitch = pitchOf(bin)
    const width = bin === fftSize - 1 ? 1 : Math.max(1, pitchOf(bin + 1) - pitch)
    const shares = rows.map((_, row) => bell((2 * (modulo(pitch - row - A_TO_C + 6, 12) - 6)) / width))
    const gain = bell((pitch / 12 - 5) / 2) / Math.sqrt(shares.reduce((total, share) => total + share * share, 0))
    shares.forEach((share, row) => (rows[row].weights[bin] = share * gain < MIN_WEIGHT ? 0 : share * gain))
  }
  return rows
}

/** Twelve values per window from C up, the largest of which is 1 unless all are 0. */
export function chromaColumns(powers: Columns, sampleRate: number, fftSize: number, tuning: number): Columns {
  const name = `chroma ${sampleRate} ${fftSize} ${tuning}`
  const bank = cachedBank(name, powers.precision, () => designRows(sampleRate, fftSize, tuning))
  return mapColumns(bankColumns(powers, bank), 12, 0, (io) => {
    return (column, target) => {
      const largest = io.extremes(column, 12)[1]
      if (largest >= TINY[io.precision]) io.kernels.remap(column, 12, 0, largest, 1, 0)
      io.kernels.scaleInto(column, target, 12, 1)
    }
  })
}
