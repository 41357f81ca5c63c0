import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions } from '../../checks/arguments.js'
import { decayFrames, decayOf } from '../../dsp/acoustics/decay.js'
import { deconvolvePlanes } from '../../dsp/acoustics/deconvolve.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import { createSeries, type Series } from '../../results/series.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import { blockOf, checkAudio, derive } from '../../value/value.js'
import { checkTrack, type AnalysisChannelOptions } from '../options.js'

/**
 * The impulse response that turned `excitation`, such as a sweep (ISO 18233; Farina, 2000), into this recording. It is
 * as long as the recording, at its true gain and delay. The spectra are divided, and frequencies at which the excitation
 * is over 35 dB under its mean power fade out, so that noise outside its band is not amplified. The excitation may have
 * any dtype; one channel serves all, or each channel has its own. The dtype stays, and a response is often faint, so
 * `convert('f32')` an integer recording first.
 *
 * @throws `MismatchError` if the excitation is longer than the recording, has another sample rate, or has neither one
 * channel nor as many. `InvariantError` if it is silent.
 * @example
 * ```ts
 * const sweep = chirp({ from: 0, to: 4000, duration: 1, sampleRate: 8000 })
 * sweep.convolve([0, 0.5, -0.25]).deconvolve(sweep).take(3).channelData(0) // ≈ [0.00, 0.50, -0.25]
 * ```
 * @category Measurement
 * @api method
 */
export function deconvolve<
  D extends DType,
  C extends number,
  R extends number,
  ExcitationChannels extends number,
  ExcitationRate extends number = number,
>(
  audio: AudioSamples<D, C, R> &
    Matching<DType, C | 1, { dtype: DType; channelCount: ExcitationChannels; sampleRate: ExcitationRate }, R>,
  excitation: AudioSamples<DType, ExcitationChannels, ExcitationRate>,
): AudioSamples<D, C, R> {
  const { channelCount, frameCount } = checkAudio(excitation, 'excitation')
  checkMatching(audio, excitation, ['sampleRate'], 'the excitation')
  if (channelCount !== 1 && channelCount !== (audio.channelCount as number)) {
    const rule = `the excitation has ${channelCount} channels and the recording has ${audio.channelCount}`
    fail('MismatchError', `${rule}; it must have 1 or as many, so pick the one that was played with channel()`)
  }
  if (frameCount > audio.frameCount) {
    const rule = `the excitation has ${frameCount} frames and the recording only ${audio.frameCount}`
    fail('MismatchError', `${rule}; call recording.deconvolve(excitation), with a recording that holds all of it`)
  }
  const response = deconvolvePlanes(
    { planes: blockOf(audio), dtype: audio.dtype },
    { planes: blockOf(excitation), dtype: excitation.dtype },
  )
  return derive(audio, response, [excitation])
}

/**
 * What {@link AudioSamples.reverberation} measures. Each time is in seconds for a fall of 60 dB, and is `undefined`
 * unless the noise floor lies 10 dB below its range.
 *
 * @category Measurement
 * @api type
 */
export interface Reverberation {
  /** The early decay time, from the range 0 to -10 dB. */
  readonly edt: number | undefined
  /** The reverberation time from the range -5 to -25 dB. */
  readonly t20: number | undefined
  /** The reverberation time from the range -5 to -35 dB. */
  readonly t30: number | undefined
  /** Clarity for speech: the energy of the first 50 ms over the rest, in dB. Infinity if there is no rest. */
  readonly c50: number
  /** Clarity for music: the same at 80 ms. */
  readonly c80: number
  /** Definition: the share of the energy that lies in the first 50 ms, from 0 to 1. */
  readonly d50: number
  /** The energy still to come at each frame. It starts at 0 dB and 0 s, and ends where it meets the noise. */
  readonly decay: Series<'dB'>
}

/**
 * The room parameters of ISO 3382-1, from an impulse response. Time starts at the direct sound, where the square first
 * comes within 20 dB of its peak. The decay is Schroeder's backward integral less the noise, which ends where it meets
 * the noise floor and is continued by its late slope (Lundeby and others, 1995). For one band, call `bandpass` first.
 * Trim a sweep's response to the silence recorded after the sweep: later, its noise dies away and can pass for decay.
 *
 * The noise is estimated from the last tenth of the floor, and digital silence at the end is ignored. A time is
 * `undefined` unless the decay meets the noise 10 dB below that time's range: at -20 dB for `edt`, -35 dB for `t20` and
 * -45 dB for `t30`.
 *
 * @throws `InvariantError` for silence. `MismatchError` if the audio has several channels and none is chosen.
 * @example
 * ```ts
 * // 60 dB down after half a second.
 * const response = AudioSamples.fromFunction((time) => 1000 ** (-time / 0.5), { duration: 1, sampleRate: 8000 })
 * response.reverberation().t30 // ≈ 0.500
 * response.reverberation().d50 // ≈ 0.749
 * ```
 * @category Measurement
 * @api method oneChannel
 */
export function reverberation(audio: AudioSamples, options?: AnalysisChannelOptions): Reverberation {
  const { sampleRate } = audio
  const decay = decayOf(checkTrack(audio, checkOptions(options, ['channel']).channel))
  const timeOver = (topDb: number, bottomDb: number): number | undefined => {
    const frames = decayFrames(decay, topDb, bottomDb)
    return frames === undefined ? undefined : frames / sampleRate
  }
  const shareAfter = (seconds: number): number => decay.shareFrom(Math.round(seconds * sampleRate))
  const clarity = (seconds: number): number => dbOfPower((1 - shareAfter(seconds)) / shareAfter(seconds))
  const time = { count: decay.curve.length, sampleRate, hop: 1, firstCenter: 0 }
  return Object.freeze({
    edt: timeOver(0, -10),
    t20: timeOver(-5, -25),
    t30: timeOver(-5, -35),
    c50: clarity(0.05),
    c80: clarity(0.08),
    d50: 1 - shareAfter(0.05),
    decay: createSeries<'dB'>({ name: 'energy decay', unit: 'dB', values: decay.curve, time }),
  })
}
