import { spectralFlux } from '../../dsp/music/onsets.js'
import type { WindowedData } from '../data.js'
import { melLevels, type MelBandOptions } from './mel.js'
import type { Spectra } from './spectra.js'

export function onsetStrengthData(
  spectra: Spectra,
  options: MelBandOptions,
  aggregate: 'mean' | 'median',
): WindowedData {
  const { values, time, rows } = melLevels(spectra, options)
  // A sound enters a window half a window before its centre.
  const delay = Math.floor(spectra.fftSize / (2 * time.hop))
  return { name: 'onset strength', unit: 'dB', values: spectralFlux(values, rows.count, delay, aggregate), time }
}
