import { fail } from '../../base/errors.js'
import { checkOptions, checkWeights } from '../../checks/arguments.js'
import { dbOfAmplitude } from '../../dsp/levels/decibels.js'
import { EnergyMeter } from '../../dsp/loudness/energy-meter.js'
import { integratedLoudness, loudnessRange, lufsOfPower } from '../../dsp/loudness/gating.js'
import { TruePeakMeter } from '../../dsp/loudness/true-peak.js'
import { HOPS_PER_SECOND, MOMENTARY_HOPS, SHORT_TERM_HOPS } from '../../dsp/loudness/windows.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { namedLayout, type Layout, type Speaker } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'

/**
 * What `loudness` measures.
 *
 * @category Loudness
 * @api type
 */
export interface Loudness {
  /** The gated loudness of the whole, in LUFS. -Infinity for audio under 0.4 s, or under -70 LUFS throughout. */
  readonly integrated: number
  /** The loudness range of EBU Tech 3342, in LU. 0 for audio under 3 s, or under -70 LUFS throughout. */
  readonly range: number
  /** The peak of the waveform on and between samples, oversampled eight-fold, in dBTP, over all channels. -Infinity for silence. */
  readonly truePeakDb: number
  /** The loudness of the loudest 0.4 s, in LUFS, looked for every 10 ms. -Infinity for silence or shorter audio. */
  readonly momentaryMax: number
  /** The loudness of the loudest 3 s, in LUFS, looked for every 10 ms. -Infinity for silence or shorter audio. */
  readonly shortTermMax: number
}

/**
 * Options of `loudness`.
 *
 * @category Loudness
 * @api type
 */
export interface LoudnessOptions {
  /**
   * A factor on each channel's power, zero or more. Default: from the layout, 1.41 for the surround pair, 0 for the LFE
   * and 1 for the rest. Five or six channels with no labels are taken as 5.0 or 5.1.
   *
   * The surround pair is `SL` and `SR`, or `BL` and `BR` where there is no side speaker. The LFE still counts for the
   * true peak. Any other number of unlabelled channels count alike. Pass `[1, 1, 1, 1, 1, 1]` for six microphones, or
   * `[2]` for mono that will play on two speakers.
   */
  readonly weights?: ArrayLike<number>
}

export function checkLoudnessRate({ sampleRate }: Signal): void {
  if (sampleRate >= HOPS_PER_SECOND) return
  const rule = `loudness is measured in steps of 10 ms, which needs ${HOPS_PER_SECOND} Hz`
  fail('UnsupportedError', `the sample rate is ${sampleRate} Hz and ${rule}; call resample() first`)
}

/**
 * Loudness, its range and the true peak, by ITU-R BS.1770 and EBU R 128, at the audio's own rate. Channels are weighted
 * by `layout`, with the LFE left out. Mono counts as one speaker, so it reads 3 LU lower than the same on two.
 *
 * @throws `ParameterError` unless `weights` has one number per channel. `UnsupportedError` at rates under 100 Hz.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, amplitude: 0.1, duration: 3, sampleRate: 48_000, channels: 2 })
 * tone.loudness().integrated // ≈ -20.0
 * tone.loudness().truePeakDb // ≈ -20.0
 * ```
 * @category Loudness
 * @api meter
 */
export function loudness(input: Input, options?: LoudnessOptions): Meter<Loudness> {
  const weights = checkLoudnessWeights(input, checkOptions(options, ['weights']).weights)
  checkLoudnessRate(input)
  const energy = new EnergyMeter(input.dtype, input.sampleRate, weights)
  const peak = new TruePeakMeter(input.dtype, input.channelCount, input.sampleRate, 'reading')
  const { windows } = energy
  return {
    push(planes) {
      energy.push(planes)
      peak.push(planes)
    },
    finish: () =>
      Object.freeze({
        integrated: integratedLoudness(windows.powers(MOMENTARY_HOPS)),
        range: loudnessRange(windows.powers(SHORT_TERM_HOPS)),
        truePeakDb: dbOfAmplitude(peak.finish()),
        momentaryMax: lufsOfPower(windows.momentary.greatestPower),
        shortTermMax: lufsOfPower(windows.shortTerm.greatestPower),
      }),
  }
}

/** BS.1770's weight for a speaker at ear height, 60° to 120° from the front. */
const SURROUND_WEIGHT = 1.41

/** Plain WAVs carry no labels. With five or six channels they are, by the custom of loudness meters, 5.0 and 5.1. */
function speakersOf({ speakers, order }: Layout): readonly Speaker[] {
  if (speakers.some((speaker) => speaker !== 'unknown')) return speakers
  if (speakers.length === 5) return namedLayout('5.0', order).speakers
  return speakers.length === 6 ? namedLayout('5.1', order).speakers : speakers
}

function weightsOf(speakers: readonly Speaker[]): number[] {
  // The back pair stands at 110° where it is the only surround pair, and at 135° or more behind a side pair.
  const hasSides = speakers.includes('SL') || speakers.includes('SR')
  const surrounds: readonly Speaker[] = hasSides ? ['SL', 'SR'] : ['BL', 'BR']
  return speakers.map((speaker) => (speaker === 'LFE' ? 0 : surrounds.includes(speaker) ? SURROUND_WEIGHT : 1))
}

/** The weight of each channel's power: those given, or else the layout's. */
export function checkLoudnessWeights({ layout, channelCount }: Signal, given: unknown): readonly number[] {
  if (given === undefined) return weightsOf(speakersOf(layout))
  return [...checkWeights('weights', given, channelCount, 'channel', { min: 0 })]
}
