import { checkNumber, reject } from '../../checks/arguments.js'
import { chromaColumns, estimateTuning } from '../../dsp/music/chroma.js'
import { PITCH_CLASSES } from '../../dsp/spectral/scales.js'
import { collect } from '../../dsp/spectral/columns.js'
import type { MatrixData } from '../data.js'
import type { Spectra } from './spectra.js'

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

export function chromaData(spectra: Spectra, options: ChromaTuningOptions): MatrixData {
  const { time, fftSize } = spectra
  if (fftSize < 2) reject('fftSize', fftSize, 'at least 2, for there to be a pitch')
  const powers = spectra.columns(2)
  const { tuning = estimateTuning(powers, time.sampleRate, fftSize) } = options
  const values = collect(chromaColumns(powers, time.sampleRate, fftSize, checkTuning(tuning)))
  const rows = {
    count: 12,
    scale: 'index',
    title: 'pitch class',
    labelAt: (row: number) => PITCH_CLASSES[row],
  } as const
  return { name: 'chroma', unit: '', values, time, rows }
}
