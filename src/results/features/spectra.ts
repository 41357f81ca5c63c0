// Spectral features are defined once, and computed from audio as it comes or from a stored spectrogram.
import { describe } from '../../base/describe.js'
import type { Precision } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { collectColumns } from '../../dsp/spectral/collect.js'
import { storedColumns, type Columns } from '../../dsp/spectral/columns.js'
import type { Floats } from '../../dsp/spectral/numeric.js'
import { withExponent, type Exponent } from '../../dsp/spectral/stft.js'
import type { ResultData, RowAxis, SpectrogramData, TimeAxis } from '../data.js'

/** Describes the spectra that a feature will be computed from. */
export interface Spectra {
  readonly sampleRate: number
  readonly fftSize: number
  readonly precision: Precision
  /** All of them at once, for a feature that must look at them first. On a stream it throws `why`. */
  whole(exponent: Exponent, why: string): Columns
}

export interface Feature<Result> {
  /** Whether `reduce` takes magnitudes (1) or powers (2). */
  readonly exponent: Exponent
  /** What to keep of each window. */
  readonly reduce: (spectra: Columns) => Columns
  /** Gets all that was kept, window after window, and may change it. */
  readonly finish: (values: Floats, time: TimeAxis) => Result
}

export function mapFeature<A, B>(feature: Feature<A>, map: (result: A) => B): Feature<B> {
  return { ...feature, finish: (values, time) => map(feature.finish(values, time)) }
}

export const UNITS = { 1: 'magnitude', 2: 'power' } as const

/** Whether a result holds magnitudes or powers. */
export function exponentOf({ name, unit, time, rows }: ResultData): Exponent {
  // In a matrix, 'amplitude' means a signed real or imaginary part, not a magnitude.
  if (unit === 'magnitude' || (unit === 'amplitude' && !(time && rows))) return 1
  if (unit === 'power' || unit === 'power/Hz') return 2
  const otherwise = "start from magnitude() or power(), or set the unit with map(), as in { unit: 'power' }"
  const fix = unit.startsWith('dB') ? 'use the result from before toDb()' : otherwise
  return fail('MismatchError', `this ${name} is in ${describe(unit)}, and magnitudes or powers are needed; ${fix}`)
}

/** For calls that add values up, where one NaN or infinity would spoil them all. `least` is 0 for magnitudes and powers. */
export function checkFiniteValues({ name, values }: ResultData, least = -Infinity): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i]) && values[i] >= least) continue
    const needed = least === 0 ? 'finite values that are not negative' : 'finite values'
    fail('MismatchError', `this ${name} holds ${values[i]}, and ${needed} are needed; replace it with map()`)
  }
}

/** {@link exponentOf} a spectrogram, whose values must also be what its unit says. */
export function checkStrengths(data: SpectrogramData): Exponent {
  const exponent = exponentOf(data)
  if (data.isEdited) checkFiniteValues(data, 0)
  return exponent
}

/** The size of the FFT whose bins these are, all of them. */
export function fftSizeOf({ name, rows }: { readonly name: string; readonly rows: RowAxis }): number {
  if (rows.fftSize !== undefined) return rows.fftSize
  const fix = rows.scale === 'linear' ? 'use the result from before sliceFrequency()' : 'start from spectrogram()'
  return fail('MismatchError', `every bin of an FFT is needed, and this ${name} has other rows; ${fix}`)
}

export function featureOfSpectrogram<Result>(
  data: SpectrogramData,
  define: (spectra: Spectra) => Feature<Result>,
): Result {
  const fftSize = fftSizeOf(data)
  const stored = checkStrengths(data)
  const columns = storedColumns(data.values, data.rows.count)
  const whole = (exponent: Exponent): Columns => withExponent(columns, stored, exponent)
  const { sampleRate } = data.time
  const { exponent, reduce, finish } = define({ sampleRate, fftSize, precision: columns.precision, whole })
  return finish(collectColumns(reduce(whole(exponent))), data.time)
}
