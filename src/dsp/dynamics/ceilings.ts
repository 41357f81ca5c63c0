// Safety margins that keep the sample peak and the true peak under a ceiling after rounding.
import { DTYPES, type DType } from '../../base/dtype.js'
import { expm1, log } from '../../kernels/math.js'
import { amplitudeOfDb, dbOfAmplitude } from '../levels/decibels.js'
import { interpolatorFor, REACH, TREBLE_MARGIN } from '../loudness/interpolator.js'
import { limiterGain } from './controls.js'
import { wallAt } from './curve.js'
import type { GainControl } from './processor.js'
import { inSeries, reductionBy, truePeakLevel } from './tracers.js'

/** The greatest level of the dtype that does not pass `ceilingDb`, as measured with any runtime's `pow` or `log10`. */
export function storableCeiling(ceilingDb: number, dtype: DType): number {
  const ceiling = ceilingDb === 0 ? 1 : amplitudeOfDb(ceilingDb) * (1 - 2 ** -44)
  const { isFloat, fullScale } = DTYPES[dtype]
  if (!isFloat) return Math.floor(ceiling * fullScale) / fullScale
  if (dtype === 'f64') return ceiling
  const nearest = Math.fround(ceiling)
  return nearest <= ceiling ? nearest : Math.fround(nearest * (1 - 2 ** -24))
}

/** Covers rounding to f32, ours and that of a meter which works in it. */
const FLOAT_ALLOWANCE = 1e-6

/** The true peak that may go into rounding to the dtype, for `ceilingDb` to hold on what comes out. */
export function truePeakBeforeRounding(ceilingDb: number, dtype: DType, sampleRate: number): number {
  const ceiling = amplitudeOfDb(ceilingDb) * (1 - FLOAT_ALLOWANCE)
  const { isFloat, fullScale } = DTYPES[dtype]
  if (isFloat) return ceiling
  // Under half a step everything rounds to silence, which is under any ceiling.
  return Math.max(ceiling - (interpolatorFor(sampleRate).worstGain * 0.5) / fullScale, 0.49 / fullScale)
}

const TRUE_PEAK_SECONDS = { attack: 0.005, release: 0.05, hold: 0.01 }
/** The share of the ceiling, just under 0.1 dB, that a moving gain may add between samples. */
const MAX_OVERSHOOT = 0.01

/**
 * Applies `makeup` and keeps the true peak at or under `ceiling`, given the input's `truePeak`.
 *
 * A gain that moves between the samples of an interpolated point changes that point. With no sample over c and the
 * gain's logarithm moving at most s a frame, the point grows by at most c × Σ |weight| × (e^(s × distance) - 1). So the
 * ramp is made long enough for that to be small, and the limiter aims that much lower.
 */
export function truePeakControl(
  input: { readonly dtype: DType; readonly sampleRate: number },
  { truePeak, makeup, ceiling }: { readonly truePeak: number; readonly makeup: number; readonly ceiling: number },
): GainControl {
  const { spread } = interpolatorFor(input.sampleRate)
  const frames = (seconds: number): number => Math.round(seconds * input.sampleRate)
  const deepest = log((truePeak * makeup) / ceiling) + 2 * (MAX_OVERSHOOT + TREBLE_MARGIN)
  const attack = Math.max(frames(TRUE_PEAK_SECONDS.attack), Math.ceil((deepest * spread) / MAX_OVERSHOOT))
  const overshoot = (spread * expm1((deepest / attack) * REACH)) / REACH
  const curve = wallAt(dbOfAmplitude(ceiling / (1 + overshoot) / makeup))
  const [release, hold] = [frames(TRUE_PEAK_SECONDS.release), frames(TRUE_PEAK_SECONDS.hold)]
  const reduction = inSeries(truePeakLevel(input.dtype, input.sampleRate), reductionBy(curve))
  return { gain: limiterGain(reduction, { attack, lookahead: attack, release, hold }), latency: attack + REACH, makeup }
}
