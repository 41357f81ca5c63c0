import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import { separate } from '../../dsp/music/hpss.js'
import { complexColumns } from '../../dsp/spectral/stft.js'
import { checkInvertible, monoFrom, originOf } from '../../results/features/synthesis.js'
import { clippingOf } from '../../value/value.js'
import { checkStftPlan, STFT_KEYS, type StftOptions } from '../options.js'
import { wholeWindows } from '../windowed.js'

/**
 * Options of {@link AudioSamples.hpss}.
 *
 * @category Music
 * @api type
 */
export interface HpssOptions extends StftOptions {
  /** The length of the median filter along time, from 1 to 1,023 windows. Default 31. */
  readonly harmonicSize?: number
  /** The length of the median filter along frequency, from 1 to 1,023 bins. Default 31. */
  readonly percussiveSize?: number
  /** How many times stronger a part must be to take half a bin. Above 1, some sound is in neither. Default 1. */
  readonly margin?: number
}

/**
 * The two parts of one channel.
 *
 * @category Music
 * @api type
 */
export interface HpssParts<D extends DType = DType, R extends number = number> {
  /** What lasts: tones. */
  readonly harmonic: AudioSamples<D, 1, R>
  /** What is brief and broad: hits and clicks. */
  readonly percussive: AudioSamples<D, 1, R>
}

const FILTER_SIZES = { min: 1, max: 1023 }

/**
 * Splits one channel into its harmonic and its percussive part, as `librosa.effects.hpss`. Both have the length and
 * dtype of the audio, and at the default `margin` they add up to it.
 *
 * @throws `ParameterError` if `hop` leaves gaps between the windows.
 * @example
 * ```ts
 * const { harmonic, percussive } = sine({ frequency: 440, duration: 2, sampleRate: 22_050 }).hpss()
 * harmonic.rms() // ≈ 0.7
 * percussive.rms() // ≈ 0.0
 * ```
 * @category Music
 * @api method oneChannel
 */
export function hpss<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: HpssOptions,
): HpssParts<D, R> {
  const checked = checkOptions(options, ['harmonicSize', 'percussiveSize', 'margin', ...STFT_KEYS])
  const { harmonicSize = 31, percussiveSize = 31, margin = 1 } = checked
  const separation = {
    harmonicSize: checkInteger('harmonicSize', harmonicSize, FILTER_SIZES),
    percussiveSize: checkInteger('percussiveSize', percussiveSize, FILTER_SIZES),
    margin: checkNumber('margin', margin, { min: 1, max: 1e6 }),
  }
  const plan = checkStftPlan(audio, checked, 'quarter')
  const complex = complexColumns(wholeWindows(plan), plan)
  const origin = originOf(audio, clippingOf(audio), plan.grid, plan.weights)
  const synthesis = checkInvertible(origin.synthesis)
  const [harmonic, percussive] = separate(complex, synthesis, separation).map(({ plane, saturated }) =>
    monoFrom<D, R>(origin, { planes: [plane], saturated }),
  )
  return Object.freeze({ harmonic, percussive })
}
