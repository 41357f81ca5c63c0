import { fail } from '../../base/errors.js'
import { checkFrequencyRange, checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import { bandCentres, designBand, halfBand } from '../../dsp/acoustics/bands.js'
import { FilterBank } from '../../dsp/acoustics/filter-bank.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { FrequencyAxis } from '../../results/data.js'
import { createSpectrum, type Spectrum } from '../../results/spectrum.js'
import { checkCalibration, LEVEL_KEYS, weightedMeter, type AcousticLevelOptions } from './options.js'

/**
 * Options of {@link AudioSamples.octaveBands}.
 *
 * @category Measurement
 * @api type
 */
export interface OctaveBandsOptions extends AcousticLevelOptions {
  /** Bands per octave, from 1 to 24: 3 gives third octaves. With an even number, 1 kHz is an edge. Default 1. */
  readonly fraction?: number
  /** The lowest exact centre allowed, in Hz. The band called 20 Hz is at 19.95. Default 19.9. */
  readonly fMin?: number
  /**
   * The highest exact centre allowed, in Hz, up to Nyquist. The band called 125 Hz is at 125.9. Default: 20 kHz, or less
   * so that every band lies wholly under Nyquist. A band that you ask for beyond that holds only its part under Nyquist.
   */
  readonly fMax?: number
}

const MAX_FRACTION = 24
const DEFAULT_F_MIN = 19.9
const DEFAULT_F_MAX = 20_000
/** Under the sample rate over this, f64 cannot place a band's poles. */
const MAX_FRAMES_PER_CYCLE = 1e6

function checkCentres(options: OctaveBandsOptions, fraction: number, sampleRate: number): number[] {
  const nyquist = sampleRate / 2
  const { fMin = DEFAULT_F_MIN, fMax = Math.min(DEFAULT_F_MAX, nyquist / halfBand(fraction)) } = options
  checkNumber('fMin', fMin, { min: sampleRate / MAX_FRAMES_PER_CYCLE })
  // Equal limits ask for the one band at that centre.
  checkFrequencyRange(fMin === fMax ? 0 : fMin, fMax, sampleRate)
  const centres = bandCentres(fraction, fMin, fMax).filter((centre) => centre < nyquist)
  if (centres.length > 0) return centres
  const fix = 'widen the range, as exact centres lie up to 1% from their nominal frequencies'
  return fail('ParameterError', `no band has its centre from fMin, ${fMin} Hz, to fMax, ${fMax} Hz; ${fix}`)
}

/**
 * The equivalent continuous level in each octave or fractional-octave band, in dB, at the exact base-ten centres. The
 * filters meet the class 1 attenuation limits of IEC 61260-1. They start from rest, so a band reads low unless the audio
 * is much longer than 1 / its width in Hz. Silence is -Infinity.
 *
 * Each filter is a Butterworth band-pass of 8 poles, or 12 if the band reaches past 0.4 of the sample rate.
 *
 * @throws `ParameterError` if no centre lies from `fMin` to `fMax`, or `fMax` is past Nyquist. `MismatchError` if the
 * audio has several channels and none is chosen.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 2, sampleRate: 8000 })
 * const bands = tone.octaveBands({ fraction: 3, fMin: 700, fMax: 1300 })
 * bands.frequencies // ≈ [794.3, 1000.0, 1258.9]
 * bands.toArray()[1] // ≈ -3.0
 * ```
 * @category Measurement
 * @api meter oneChannel
 */
export function octaveBands(input: Input, options?: OctaveBandsOptions): Meter<Spectrum<'dB'>> {
  const checked = checkOptions(options, ['fraction', 'fMin', 'fMax', ...LEVEL_KEYS])
  const { fraction = 1 } = checked
  checkInteger('fraction', fraction, { min: 1, max: MAX_FRACTION })
  const centres = checkCentres(checked, fraction, input.sampleRate)
  const levelOf = checkCalibration(checked)
  const bank = new FilterBank(centres.map((centre) => designBand(centre / input.sampleRate, fraction)))
  const rows: FrequencyAxis = {
    count: centres.length,
    scale: 'log',
    title: 'frequency',
    frequencyAt: (row) => centres[row],
    bandsPerOctave: fraction,
  }
  return mapMeter(weightedMeter(input, checked, bank), (frameCount) => {
    const values = bank.finish().map((total) => levelOf(total / frameCount))
    return createSpectrum({ name: 'band level', unit: 'dB', values, rows })
  })
}
