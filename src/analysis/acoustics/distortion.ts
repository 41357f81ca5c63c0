import { fail } from '../../base/errors.js'
import { checkOptions } from '../../checks/arguments.js'
import { splitTone } from '../../dsp/acoustics/harmonics.js'
import { ToneSpectrum } from '../../dsp/acoustics/tone-spectrum.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { AnalysisChannelOptions } from '../options.js'
import { weightedMeter } from './options.js'

/**
 * What {@link AudioSamples.distortion} measures.
 *
 * @category Measurement
 * @api type
 */
export interface Distortion {
  /** The fundamental in Hz: the strongest tone. */
  readonly frequency: number
  /** The power of the harmonics over the fundamental's, in dB. -Infinity if none lies under Nyquist. */
  readonly thdDb: number
  /** The power of everything but the fundamental and DC over the fundamental's, in dB. */
  readonly thdNDb: number
}

/**
 * The total harmonic distortion of a steady tone at any frequency, without and with noise, relative to the fundamental
 * as in IEEE 1241. It is unweighted and reaches to Nyquist. A harmonic past the second counts in `thdDb` if it stands
 * 10 dB out of the noise around it. The floor is about -150 dB, or -90 dB for a clip of under 13 cycles. Audio longer
 * than 4 to 8 s is averaged over segments of that length.
 *
 * A tone that drifts within a segment raises `thdNDb`.
 *
 * @throws `MismatchError` if there is no tone of at least 8 cycles, as in silence, or if the audio has several channels
 * and none is chosen.
 * @example
 * ```ts
 * const tone = (frequency: number, amplitude: number) => sine({ frequency, amplitude, duration: 1, sampleRate: 8000 })
 * const { frequency, thdDb } = tone(440.5, 0.5).mix(tone(881, 0.005)).distortion()
 * frequency // ≈ 440.50
 * thdDb // ≈ -40.00
 * ```
 * @category Measurement
 * @api meter oneChannel
 */
export function distortion(input: Input, options?: AnalysisChannelOptions): Meter<Distortion> {
  const spectrum = new ToneSpectrum(input.sampleRate)
  return mapMeter(weightedMeter(input, checkOptions(options, ['channel']), spectrum), () => {
    for (const powers of spectrum.finish()) {
      const parts = splitTone(powers)
      if (!parts) continue
      return Object.freeze({
        frequency: parts.frequency * input.sampleRate,
        thdDb: dbOfPower(parts.harmonics),
        thdNDb: dbOfPower(parts.harmonicsAndNoise),
      })
    }
    const problem = 'the audio is silent, or its strongest tone has too few cycles to tell from DC and its harmonics'
    return fail('MismatchError', `${problem}; use at least 8 cycles of a tone above 4 Hz, and highpass() any drift`)
  })
}
