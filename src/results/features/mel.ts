import { checkChoice, checkInteger, checkNumber, reject } from '../../checks/arguments.js'
import { checkFrequencyRange } from '../../checks/frequencies.js'
import { bankColumns } from '../../dsp/spectral/bank.js'
import { collect, storedColumns } from '../../dsp/spectral/columns.js'
import { powersToDecibels } from '../../dsp/spectral/decibel-scale.js'
import { cepstrumBank, melBank, melEdges } from '../../dsp/spectral/mel.js'
import { MEL_SCALES, type MelScale } from '../../dsp/spectral/scales.js'
import type { Exponent } from '../../dsp/spectral/stft.js'
import type { MatrixData, SpectrogramData } from '../data.js'
import { UNITS, type Spectra } from './spectra.js'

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

export const MEL_KEYS = ['bands', 'fMin', 'fMax', 'scale', 'norm']
export const CEPSTRUM_KEYS = ['coefficients', 'lifter']

export function melData(spectra: Spectra, options: MelBandOptions, exponent: Exponent): SpectrogramData {
  const { time, fftSize } = spectra
  const { sampleRate } = time
  const { bands = 128, fMin = 0, fMax = sampleRate / 2, scale = 'slaney', norm = 'slaney' } = options
  const design = {
    sampleRate,
    fftSize,
    bands: checkInteger('bands', bands, { min: 1 }),
    ...checkFrequencyRange(fMin, fMax, sampleRate),
    scale: checkChoice('scale', scale, MEL_SCALES),
    norm: checkChoice('norm', norm, ['slaney', 'none']),
  }
  const columns = spectra.columns(exponent)
  const values = collect(bankColumns(columns, melBank(design, columns.precision)))
  const edgeAt = melEdges(design)
  const rows = {
    count: bands,
    scale: 'mel',
    title: 'frequency',
    frequencyAt: (band: number) => edgeAt(band + 1),
  } as const
  return { name: 'mel spectrogram', unit: UNITS[exponent], values, time, rows }
}

/** A mel spectrogram in decibels with librosa's defaults, made in the one array. */
export function melLevels(spectra: Spectra, options: MelBandOptions): SpectrogramData {
  const mel = melData(spectra, options, 2)
  return { ...mel, unit: 'dB', values: powersToDecibels(mel.values) }
}

export function cepstrumData({ values, time, rows }: MatrixData, options: CepstrumOptions): MatrixData {
  const { coefficients = Math.min(20, rows.count), lifter = 0 } = options
  if (checkInteger('coefficients', coefficients, { min: 1 }) > rows.count) {
    reject('coefficients', coefficients, `at most the number of mel bands, which is ${rows.count}`)
  }
  const levels = storedColumns(values, rows.count)
  const bank = cepstrumBank(rows.count, coefficients, checkNumber('lifter', lifter, { min: 0 }), levels.precision)
  const axis = { count: coefficients, scale: 'index', title: 'coefficient' } as const
  return { name: 'MFCC', unit: '', values: collect(bankColumns(levels, bank)), time, rows: axis }
}
