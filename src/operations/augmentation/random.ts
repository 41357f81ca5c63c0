import { rms } from '../../analysis/statistics/single-statistics.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions, checkSeed, reject } from '../../checks/arguments.js'
import { MAX_CHANNELS } from '../../checks/limits.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { loopedNoise, syntheticNoise, withNoise } from '../../dsp/noise/added-noise.js'
import { NOISE_COLORS, type NoiseColor } from '../../dsp/noise/noise.js'
import type { BlockSetup } from '../../kernels/driver.js'
import { withWorkspace } from '../../kernels/workspace.js'
import { measure } from '../../pipeline/on-values.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { blockOf, derive } from '../../value/value.js'
import { gain } from '../levels/gain.js'
import { checkNoiseClip } from '../restoration/noise-clip.js'

/**
 * Options of `addNoise`.
 *
 * @category Augmentation
 * @api type
 */
export interface AddNoiseOptions {
  /** The audio's power over the noise's in dB, from -300 to 300, both taken over the whole clip and all channels. */
  readonly snrDb: number
  /** Default: `'white'`, which is Gaussian. */
  readonly color?: NoiseColor
  /**
   * A recording to add in place of a `color`, at the audio's sample rate and in any dtype. It has the audio's channels, or
   * one that they all get. Default: none.
   */
  readonly noise?: AudioSamples
  /** Any whole number. The same seed gives the same noise, so give each clip its own. */
  readonly seed: number
}

/**
 * Options of `randomGain`.
 *
 * @category Augmentation
 * @api type
 */
export interface RandomGainOptions {
  /** The least gain in dB. Default: -6. */
  readonly minDb?: number
  /** The greatest gain in dB. Default: 6. */
  readonly maxDb?: number
  /** Any whole number. The same seed gives the same gain, so give each clip its own. */
  readonly seed: number
}

// Separate random sequences, so that one seed gives unrelated results in a generator, `addNoise` and `randomGain`.
const NOISE_STREAMS = MAX_CHANNELS
const GAIN_STREAM = 2 * MAX_CHANNELS
const OFFSET_STREAM = GAIN_STREAM + 1

const MAX_SNR_DB = 300
/** Beyond this, the rounding of f32 would add more than 0.1 dB to the noise. */
const MAX_F32_SNR_DB = 125

/** A number drawn evenly from 0 up to 1. */
function drawShare(seed: number, stream: number): number {
  return withWorkspace(0, (workspace) => {
    const target = workspace.allocate('f64', 1)
    workspace.kernels.uniformNoise(target, 1, seed, stream, 0)
    return (workspace.view('f64', target, 1)[0] + 1) / 2
  })
}

function checkNoiseSource(audio: AudioSamples, options: Partial<AddNoiseOptions>): BlockSetup {
  const seed = checkSeed(options.seed)
  if (options.noise === undefined) {
    const { color = 'white' } = options
    checkChoice('color', color, NOISE_COLORS)
    return syntheticNoise({ color, seed, sampleRate: audio.sampleRate, firstStream: NOISE_STREAMS })
  }
  if (options.color !== undefined) reject('color', options.color, 'left out with noise, which is added as it is')
  const clip = checkNoiseClip(audio, options.noise)
  return loopedNoise(blockOf(clip), clip.dtype, Math.floor(drawShare(seed, OFFSET_STREAM) * clip.frameCount))
}

/**
 * Adds noise, independent in each channel, that is `snrDb` below the audio within 0.1 dB, rounding included. Pauses
 * count in the audio's power, and silence comes back unchanged. Integer dtypes saturate, which takes some noise away.
 *
 * A recorded `noise` is looped from an offset that the seed picks, and `snrDb` is true of the stretch that is added.
 *
 * @throws `ParameterError` without a seed. `MismatchError` if the dtype is too coarse to hold noise so faint, or `noise`
 * has another sample rate or other channels. `InvariantError` if the stretch of `noise` is silent.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 8000, amplitude: 0.5 })
 * const noise = tone.addNoise({ snrDb: 20, color: 'pink', seed: 1 }).mix(tone, { weights: [1, -1] })
 * tone.rms() / noise.rms() // ≈ 10.00
 * ```
 * @category Augmentation
 * @api method
 */
export function addNoise<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options: AddNoiseOptions,
): AudioSamples<D, C, R> {
  const { dtype } = audio
  const given = checkOptions(options, ['snrDb', 'color', 'seed', 'noise'])
  const snrDb = checkNumber('snrDb', given.snrDb, { min: -MAX_SNR_DB, max: MAX_SNR_DB })
  const noise = checkNoiseSource(audio, given)
  const level = measure(audio, rms) / amplitudeOfDb(snrDb)
  if (level === 0) return audio
  const noisy = dtype === 'f32' && snrDb > MAX_F32_SNR_DB ? undefined : withNoise(blockOf(audio), dtype, noise, level)
  if (noisy) return derive(audio, noisy)
  const fix = "call convert('f64') first"
  return fail('MismatchError', `${dtype} is too coarse for noise ${snrDb} dB below this audio; ${fix}`)
}

/**
 * {@link AudioSamples.gain} by an amount drawn evenly from `minDb` to `maxDb`, the same for every channel.
 *
 * @throws `ParameterError` without a seed, or if `maxDb` is below `minDb`.
 * @example
 * ```ts
 * const level = AudioSamples.fromMono([1], { sampleRate: 8000 }).randomGain({ minDb: -20, maxDb: 0, seed: 7 }).peak()
 * level >= 0.1 && level <= 1 // => true
 * ```
 * @category Augmentation
 * @api operation
 */
export function randomGain(input: Input, options: RandomGainOptions): Operation {
  const { minDb = -6, maxDb = 6, seed } = checkOptions(options, ['minDb', 'maxDb', 'seed'])
  checkNumber('maxDb', maxDb, { min: checkNumber('minDb', minDb) })
  return gain(input, minDb + drawShare(checkSeed(seed), GAIN_STREAM) * (maxDb - minDb))
}
