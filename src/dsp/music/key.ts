// Key finding: the pitch classes of the spectral peaks, correlated with a profile of each key.
import { atan2, cos, log2, pow, sin } from '../../kernels/math.js'
import { nextFastSize } from '../fft/index.js'
import { gridOf, type WindowGrid, type Windows } from '../spectral/framing.js'
import { indexOfLargest, modulo } from '../spectral/numeric.js'
import { midiOfHz } from '../spectral/scales.js'
import { complexColumns, strengthColumns } from '../spectral/stft.js'
import { windowWeights } from '../windows/windows.js'
import { forEachPeak } from './spectral-peaks.js'

/** How often each degree sounds in a passage, from the tonic up (Temperley, "Music and Probability", 2007). */
const MAJOR = [0.748, 0.06, 0.488, 0.082, 0.67, 0.46, 0.096, 0.715, 0.104, 0.366, 0.057, 0.4]
const MINOR = [0.712, 0.084, 0.474, 0.618, 0.049, 0.46, 0.105, 0.747, 0.404, 0.067, 0.133, 0.33]

/** Long enough to tell semitones apart in the bass. */
const WINDOW_SECONDS = 0.37
const MAX_WINDOW_FRAMES = 1 << 20
const STEPS_PER_SEMITONE = 10
const HARMONICS = 4
const HARMONIC_DECAY = 0.4

export interface KeyMatch {
  /** 0 is C. */
  readonly pitchClass: number
  readonly isMajor: boolean
  readonly correlation: number
}

/** The analysis windows for key finding, which overlap by half. */
export function keyGrid(sampleRate: number): WindowGrid {
  const size = nextFastSize(Math.min(MAX_WINDOW_FRAMES, WINDOW_SECONDS * sampleRate))
  return gridOf(size, size / 2, true, 'constant')
}

/** Holds the magnitudes of spectral peaks, summed by pitch within the octave in steps much finer than a semitone. */
export const emptyPitchProfile = (): Float64Array => new Float64Array(12 * STEPS_PER_SEMITONE)

export function addToPitchProfile(profile: Float64Array, windows: Windows): void {
  const weights = windowWeights({ name: 'hann' }, windows.size, 'periodic')
  const search = { binHz: windows.track.sampleRate / windows.size, fMin: 50, fMax: 2100, threshold: 0.05 }
  forEachPeak(strengthColumns(complexColumns(windows, { weights }), 1), search, (hz, height) => {
    profile[modulo(Math.round(midiOfHz(hz) * STEPS_PER_SEMITONE), profile.length)] += height
  })
}

/** Sums the steps into the semitones of the tuning that they cluster around. */
function toPitchClasses(profile: Float64Array): number[] {
  const turn = (2 * Math.PI) / STEPS_PER_SEMITONE
  const [y, x] = [sin, cos].map((wave) =>
    profile.reduce((total, weight, step) => total + weight * wave(step * turn), 0),
  )
  const tuning = atan2(y, x) / (2 * Math.PI)
  const classes = new Array<number>(12).fill(0)
  profile.forEach((weight, step) => (classes[modulo(Math.round(step / STEPS_PER_SEMITONE - tuning), 12)] += weight))
  return classes
}

/** A note also sounds its harmonics, which would otherwise pull towards the dominant (Gómez, 2006). */
function withHarmonics(degrees: readonly number[]): number[] {
  return degrees.map((_, degree) => {
    let total = 0
    for (let harmonic = 1; harmonic <= HARMONICS; harmonic++) {
      total += pow(HARMONIC_DECAY, harmonic - 1) * degrees[modulo(degree - Math.round(12 * log2(harmonic)), 12)]
    }
    return total
  })
}

/** With a mean of 0 and a length of 1, or all 0. */
function standardized(values: readonly number[]): number[] {
  const mean = values.reduce((total, value) => total + value) / values.length
  const length = Math.sqrt(values.reduce((total, value) => total + (value - mean) * (value - mean), 0))
  return values.map((value) => (length > 0 ? (value - mean) / length : 0))
}

export function findKey(profile: Float64Array): KeyMatch {
  const heard = standardized(toPitchClasses(profile))
  const correlations = [MAJOR, MINOR].flatMap((degrees) => {
    const expected = standardized(withHarmonics(degrees))
    return heard.map((_, tonic) =>
      expected.reduce((total, value, degree) => total + value * heard[(tonic + degree) % 12], 0),
    )
  })
  const best = indexOfLargest(correlations)
  return { pitchClass: best % 12, isMajor: best < 12, correlation: correlations[best] }
}
