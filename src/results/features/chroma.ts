import { checkNumber, reject } from '../../checks/arguments.js'
import { chromaColumns, estimateTuning } from '../../dsp/music/chroma.js'
import { PITCH_CLASSES } from '../../dsp/spectral/scales.js'
import { createMatrix, type FeatureMatrix } from '../matrix.js'
import type { Feature, Spectra } from './spectra.js'

/**
 * The tuning that pitch classes are measured against.
 *
 * @category Music
 * @api type
 */
export interface ChromaTuningOptions {
  /** How far A is from 440 Hz, in semitones from -12 to 12. Default: estimated from the whole clip. */
  readonly tuning?: number
}

export const checkTuning = (value: unknown): number => checkNumber('tuning', value, { min: -12, max: 12 })

export function chromaFeature(spectra: Spectra, options: ChromaTuningOptions): Feature<FeatureMatrix<''>> {
  const { sampleRate, fftSize } = spectra
  if (fftSize < 2) reject('fftSize', fftSize, 'at least 2, for there to be a pitch')
  const why = 'the tuning is estimated from the whole clip; pass tuning: 0 for A = 440 Hz, or call collect() first'
  const { tuning = estimateTuning(spectra.whole(2, why), sampleRate, fftSize) } = options
  checkTuning(tuning)
  const labelAt = (row: number): string => PITCH_CLASSES[row]
  const rows = { count: 12, scale: 'index', title: 'pitch class', labelAt } as const
  return {
    exponent: 2,
    reduce: (powers) => chromaColumns(powers, sampleRate, fftSize, tuning),
    finish: (values, time) => createMatrix({ name: 'chroma', unit: '', values, time, rows }),
  }
}
