// The input of every spectral feature: computed from audio as it is needed, or read from a spectrogram.
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { storedColumns, type Columns } from '../../dsp/spectral/columns.js'
import { withExponent, type Exponent } from '../../dsp/spectral/stft.js'
import type { ResultData, RowAxis, SpectrogramData, TimeAxis } from '../data.js'

export interface Spectra {
  readonly time: TimeAxis
  readonly fftSize: number
  /** Each window's magnitudes, raised to `exponent`. */
  columns(exponent: Exponent): Columns
}

export const UNITS = { 1: 'magnitude', 2: 'power' } as const

/** Whether a result holds magnitudes or powers. */
export function exponentOf({ name, unit, time }: ResultData): Exponent {
  // Over time, an amplitude is a signed part of a complex value.
  if (unit === 'magnitude' || (unit === 'amplitude' && !time)) return 1
  if (unit === 'power' || unit === 'power/Hz') return 2
  const fix = unit.startsWith('dB') ? 'use the result from before toDb()' : 'start from magnitude() or power()'
  return fail('MismatchError', `this ${name} is in ${describe(unit)}, and magnitudes or powers are needed; ${fix}`)
}

/** The size of the FFT whose bins these are, all of them. */
export function fftSizeOf({ name, rows }: { readonly name: string; readonly rows: RowAxis }): number {
  if (rows.fftSize !== undefined) return rows.fftSize
  const fix = rows.scale === 'linear' ? 'use the result from before sliceFrequency()' : 'start from spectrogram()'
  return fail('MismatchError', `every bin of an FFT is needed, and this ${name} has other rows; ${fix}`)
}

export function spectraOfSpectrogram(data: SpectrogramData): Spectra {
  const [fftSize, stored] = [fftSizeOf(data), exponentOf(data)]
  const columns = (exponent: Exponent): Columns =>
    withExponent(storedColumns(data.values, data.rows.count), stored, exponent)
  return { time: data.time, fftSize, columns }
}
