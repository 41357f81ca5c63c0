// Key finding: the pitch classes of the spectral peaks, correlated with a profile of each key.
import { atan2, cos, log2, pow, sin } from '../../kernels/math.js'
import { nextFastSize } from '../fft/index.js'
import { gridOf, type WindowGrid, type Windows } from '../spectral/framing.js'
import { indexOfLargest, modulo } from '../spectral/numeric.js'
import { midiOfHz } from '../spectral/scales.js'
import { complexColumns, strengthColumns } from '../spectral/stft.js'
import { windowWeights } from '../windows/windows.js'
import { forEachPeak } from './spectral-peaks.js'

/** The share of the time that each degree sounds, from the tonic up (Albrecht and Shanahan, Music Perception, 2013). */
const MAJOR = [0.238, 0.006, 0.111, 0.006, 0.137, 0.094, 0.016, 0.214, 0.009, 0.08, 0.008, 0.081]
const MINOR = [0.22, 0.006, 0.104, 0.123, 0.019, 0.103, 0.012, 0.214, 0.062, 0.022, 0.061, 0.052]

/** Long enough to tell semitones apart in the bass. */
const WINDOW_SECONDS = 0.37
const MAX_WINDOW_FRAMES = 1 << 20
const STEPS_PER_SEMITONE = 10
const HARMONICS = 4
const HARMONIC_DECAY = 0.2
/** Above this a peak's weight falls as 1/f, since the bass says most about the tonic. */
const BASS_HZ = 100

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

/** Holds the weights of spectral peaks, summed by pitch within the octave in steps much finer than a semitone. */
export const emptyPitchProfile = (): Float64Array => new Float64Array(12 * STEPS_PER_SEMITONE)

export function addToPitchProfile(profile: Float64Array, windows: Windows): void {
  const weights = windowWeights({ name: 'hann' }, windows.size, 'periodic')
  const search = { binHz: windows.track.sampleRate / windows.size, fMin: 40, fMax: 3500, threshold: 0.01 }
  forEachPeak(strengthColumns(complexColumns(windows, { weights }), 1), search, (hz, height, meanBetween) => {
    // Each peak counts against the octave around it, so that neither the mix nor a loud passage decides.
    const whitened = height / meanBetween(hz / Math.SQRT2, hz * Math.SQRT2)
    profile[modulo(Math.round(midiOfHz(hz) * STEPS_PER_SEMITONE), profile.length)] +=
      whitened * Math.min(1, BASS_HZ / hz)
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
