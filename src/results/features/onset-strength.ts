import { spectralFlux } from '../../dsp/music/onsets.js'
import type { WindowedData } from '../data.js'
import { melLevelsFeature, type MelBandOptions } from './mel.js'
import { mapFeature, type Feature, type Spectra } from './spectra.js'

export function onsetStrengthFeature(
  spectra: Spectra,
  options: MelBandOptions,
  aggregate: 'mean' | 'median',
): Feature<WindowedData> {
  return mapFeature(melLevelsFeature(spectra, options), ({ values, time, rows }) => {
    // A sound enters a window half a window before its centre.
    const delay = Math.floor(spectra.fftSize / (2 * time.hop))
    return { name: 'onset strength', unit: 'dB', values: spectralFlux(values, rows.count, delay, aggregate), time }
  })
}
