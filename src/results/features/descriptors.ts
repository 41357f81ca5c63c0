import { fail } from '../../base/errors.js'
import { checkInteger, checkNumber } from '../../checks/arguments.js'
import { measureColumns } from '../../dsp/spectral/columns.js'
import { contrastEdge, contrastsOf, peaksAndValleys } from '../../dsp/spectral/contrast.js'
import { bandwidthOf, centroidOf, flatnessOf, rolloffOf, type Descriptor } from '../../dsp/spectral/descriptors.js'
import type { MatrixData } from '../data.js'
import { createSeries, type Series } from '../series.js'
import type { Feature, Spectra } from './spectra.js'

/**
 * Where a spectrum rolls off.
 *
 * @category Analysis
 * @api type
 */
export interface RolloffOptions {
  /** The share of the spectrum's sum that lies at or under the frequency, between 0 and 1. Default 0.85. */
  readonly fraction?: number
}

/**
 * The bands of spectral contrast.
 *
 * @category Analysis
 * @api type
 */
export interface ContrastBandOptions {
  /** Where the first octave starts, in Hz. One more band lies under it. Default 200. */
  readonly fMin?: number
  /** How many octave bands. The last runs up to half the sample rate. Default 6. */
  readonly octaves?: number
  /** The share of a band's bins that make its peak, and that make its valley, between 0 and 1. Default 0.02. */
  readonly fraction?: number
}

export const CONTRAST_KEYS = ['fMin', 'octaves', 'fraction']

const checkFraction = (value: unknown): number => checkNumber('fraction', value, { above: 0, below: 1 })

export const checkRolloff = ({ fraction = 0.85 }: RolloffOptions): Descriptor => rolloffOf(checkFraction(fraction))

function frequencyFeature(
  name: string,
  { sampleRate, fftSize }: Spectra,
  descriptor: Descriptor,
): Feature<Series<'Hz'>> {
  return {
    exponent: 1,
    reduce: (columns) =>
      measureColumns(columns, (io) => (column) => (descriptor(io, column, columns.length) * sampleRate) / fftSize),
    finish: (values, time) => createSeries({ name, unit: 'Hz', values, time }),
  }
}

export const centroidFeature = (spectra: Spectra): Feature<Series<'Hz'>> =>
  frequencyFeature('spectral centroid', spectra, centroidOf)

export const bandwidthFeature = (spectra: Spectra): Feature<Series<'Hz'>> =>
  frequencyFeature('spectral bandwidth', spectra, bandwidthOf)

export const rolloffFeature = (spectra: Spectra, options: RolloffOptions): Feature<Series<'Hz'>> =>
  frequencyFeature('spectral rolloff', spectra, checkRolloff(options))

export const flatnessFeature = (): Feature<Series<''>> => ({
  exponent: 2,
  reduce: (columns) => measureColumns(columns, (io) => (column) => flatnessOf(io, column, columns.length)),
  finish: (values, time) => createSeries({ name: 'spectral flatness', unit: '', values, time }),
})

export function contrastFeature(spectra: Spectra, options: ContrastBandOptions): Feature<MatrixData> {
  const { fMin = 200, octaves = 6, fraction = 0.02 } = options
  const { sampleRate, fftSize } = spectra
  const design = {
    binHz: sampleRate / fftSize,
    fMin: checkNumber('fMin', fMin, { above: 0 }),
    octaves: checkInteger('octaves', octaves, { min: 1 }),
    fraction: checkFraction(fraction),
  }
  const nyquist = sampleRate / 2
  if (contrastEdge(fMin, octaves) >= nyquist) {
    const problem = `the last of ${octaves} octaves from ${fMin} Hz starts at ${contrastEdge(fMin, octaves)} Hz`
    const fix = 'use fewer octaves or a lower fMin'
    fail('ParameterError', `${problem}, which must be under the Nyquist frequency of ${nyquist} Hz; ${fix}`)
  }
  const frequencyAt = (row: number): number =>
    (contrastEdge(fMin, row) + (row === octaves ? nyquist : contrastEdge(fMin, row + 1))) / 2
  const rows = { count: octaves + 1, scale: 'index', title: 'band', frequencyAt } as const
  return {
    exponent: 1,
    reduce: peaksAndValleys(design, Math.floor(fftSize / 2) + 1),
    finish: (values, time) => ({
      name: 'spectral contrast',
      unit: 'dB',
      values: contrastsOf(values, rows.count),
      time,
      rows,
    }),
  }
}
