import { checkChoice, checkFrequencyRange, checkInteger, checkNumber, reject } from '../../checks/arguments.js'
import { spectralFlux } from '../../dsp/music/onsets.js'
import { bankColumns } from '../../dsp/spectral/bank.js'
import { collectColumns } from '../../dsp/spectral/collect.js'
import { storedColumns } from '../../dsp/spectral/columns.js'
import { powersToDecibels } from '../../dsp/spectral/decibel-scale.js'
import { cepstrumBank, melBank, melEdges } from '../../dsp/spectral/mel.js'
import { MEL_SCALES, type MelScale } from '../../dsp/spectral/scales.js'
import type { Exponent } from '../../dsp/spectral/stft.js'
import type { MatrixData, SpectrogramData, WindowedData } from '../data.js'
import { createMatrix, type FeatureMatrix } from '../matrix.js'
import { mapFeature, UNITS, type Feature, type Spectra } from './spectra.js'

/**
 * Triangular mel bands.
 *
 * @category Analysis
 * @api type
 */
export interface MelBandOptions {
  /** How many bands. Default 128. */
  readonly bands?: number
  /** The lower edge of the lowest band, in Hz. Default 0. */
  readonly fMin?: number
  /** The upper edge of the highest band, in Hz. Default: half the sample rate. */
  readonly fMax?: number
  /** The mel scale. Default `'slaney'`. */
  readonly scale?: MelScale
  /** `'slaney'` gives each band the same area, and `'none'` a height of 1. Default `'slaney'`. */
  readonly norm?: 'slaney' | 'none'
  /** What a band too narrow to hold an FFT bin gives: an error, or zeros as in torchaudio. Default `'error'`. */
  readonly emptyBands?: 'error' | 'zero'
}

/**
 * Which cepstral coefficients to give.
 *
 * @category Analysis
 * @api type
 */
export interface CepstrumOptions {
  /** How many, at most one per mel band. Default 20, or the number of bands if that is less. */
  readonly coefficients?: number
  /** Coefficient `k` is multiplied by 1 + (lifter / 2) sin(π (k + 1) / lifter). Default 0: none. */
  readonly lifter?: number
}

export const DEFAULT_BANDS = 128
export const MEL_KEYS = ['bands', 'fMin', 'fMax', 'scale', 'norm', 'emptyBands']
export const CEPSTRUM_KEYS = ['coefficients', 'lifter']

export function melFeature(spectra: Spectra, options: MelBandOptions, exponent: Exponent): Feature<SpectrogramData> {
  const { sampleRate, fftSize, precision } = spectra
  const { bands = DEFAULT_BANDS, fMin = 0, fMax = sampleRate / 2, scale = 'slaney', norm = 'slaney' } = options
  const { emptyBands = 'error' } = options
  const design = {
    sampleRate,
    fftSize,
    bands: checkInteger('bands', bands, { min: 1 }),
    ...checkFrequencyRange(fMin, fMax, sampleRate),
    scale: checkChoice('scale', scale, MEL_SCALES),
    norm: checkChoice('norm', norm, ['slaney', 'none']),
    emptyBands: checkChoice('emptyBands', emptyBands, ['error', 'zero']),
  }
  const bank = melBank(design, precision)
  const edgeAt = melEdges(design)
  const frequencyAt = (band: number): number => edgeAt(band + 1)
  const rows = { count: bands, scale: 'mel', title: 'frequency', frequencyAt, mel: design } as const
  return {
    exponent,
    reduce: (columns) => bankColumns(columns, bank),
    finish: (values, time) => ({ name: 'mel spectrogram', unit: UNITS[exponent], values, time, rows }),
  }
}

/** A mel spectrogram in decibels with librosa's defaults, made in the one array. */
export function melLevelsFeature(spectra: Spectra, options: MelBandOptions): Feature<SpectrogramData> {
  return mapFeature(melFeature(spectra, options, 2), (mel) => ({
    ...mel,
    unit: 'dB',
    values: powersToDecibels(mel.values),
  }))
}

/** Gives the step from the levels of so many mel bands to their cepstral coefficients. */
export function checkCepstrum(bands: number, options: CepstrumOptions): (levels: MatrixData) => FeatureMatrix<''> {
  const { coefficients = Math.min(20, bands), lifter = 0 } = options
  if (checkInteger('coefficients', coefficients, { min: 1 }) > bands) {
    reject('coefficients', coefficients, `at most the number of mel bands, which is ${bands}`)
  }
  checkNumber('lifter', lifter, { min: 0 })
  const rows = { count: coefficients, scale: 'index', title: 'coefficient' } as const
  return ({ values, time }) => {
    const levels = storedColumns(values, bands)
    const bank = cepstrumBank(bands, coefficients, lifter, levels.precision)
    return createMatrix({ name: 'MFCC', unit: '', values: collectColumns(bankColumns(levels, bank)), time, rows })
  }
}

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
