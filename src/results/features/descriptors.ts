import { fail } from '../../base/errors.js'
import { checkInteger, checkNumber } from '../../checks/arguments.js'
import { measureColumns } from '../../dsp/spectral/columns.js'
import { contrastEdge, spectralContrasts } from '../../dsp/spectral/contrast.js'
import { bandwidthOf, centroidOf, flatnessOf, rolloffOf, type Descriptor } from '../../dsp/spectral/descriptors.js'
import type { MatrixData, WindowedData } from '../data.js'
import type { Spectra } from './spectra.js'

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

function frequencyData(name: string, spectra: Spectra, descriptor: Descriptor): WindowedData {
  const { time, fftSize } = spectra
  const columns = spectra.columns(1)
  const values = measureColumns(
    columns,
    (io, column) => () => (descriptor(io, column, columns.length) * time.sampleRate) / fftSize,
  )
  return { name, unit: 'Hz', values, time }
}

export const centroidData = (spectra: Spectra): WindowedData => frequencyData('spectral centroid', spectra, centroidOf)

export const bandwidthData = (spectra: Spectra): WindowedData =>
  frequencyData('spectral bandwidth', spectra, bandwidthOf)

export const rolloffData = (spectra: Spectra, options: RolloffOptions): WindowedData =>
  frequencyData('spectral rolloff', spectra, checkRolloff(options))

export function flatnessData(spectra: Spectra): WindowedData {
  const columns = spectra.columns(2)
  const values = measureColumns(columns, (io, column) => () => flatnessOf(io, column, columns.length))
  return { name: 'spectral flatness', unit: '', values, time: spectra.time }
}

export function contrastData(spectra: Spectra, options: ContrastBandOptions): MatrixData {
  const { fMin = 200, octaves = 6, fraction = 0.02 } = options
  const { time, fftSize } = spectra
  const design = {
    binHz: time.sampleRate / fftSize,
    fMin: checkNumber('fMin', fMin, { above: 0 }),
    octaves: checkInteger('octaves', octaves, { min: 1 }),
    fraction: checkFraction(fraction),
  }
  const nyquist = time.sampleRate / 2
  if (contrastEdge(fMin, octaves) >= nyquist) {
    const problem = `the last of ${octaves} octaves from ${fMin} Hz starts at ${contrastEdge(fMin, octaves)} Hz`
    fail(
      'ParameterError',
      `${problem}, which must be under the Nyquist frequency of ${nyquist} Hz; use fewer octaves or a lower fMin`,
    )
  }
  const frequencyAt = (row: number): number =>
    (contrastEdge(fMin, row) + (row === octaves ? nyquist : contrastEdge(fMin, row + 1))) / 2
  const rows = { count: octaves + 1, scale: 'index', title: 'band', frequencyAt } as const
  return { name: 'spectral contrast', unit: 'dB', values: spectralContrasts(spectra.columns(1), design), time, rows }
}
