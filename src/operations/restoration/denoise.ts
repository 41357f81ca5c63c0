import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkNumber, checkOptions } from '../../checks/arguments.js'
import { nextFastSize } from '../../dsp/fft/index.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { NoiseProfiler } from '../../dsp/noise/noise-profile.js'
import { createSuppressor } from '../../dsp/noise/suppressor.js'
import { lengthOf } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import { measure } from '../../pipeline/on-values.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { blockByBlock, inTwoPasses, unchanged } from '../../pipeline/stages.js'
import { checkNoiseClip } from './noise-clip.js'

/**
 * Options of `denoise`.
 *
 * @category Speech
 * @api type
 */
export interface DenoiseOptions {
  /**
   * The noise alone, at the level and the sample rate that it has in the audio; half a second is enough. It is mono or
   * has the audio's channels, in any dtype. Default: learned from the quietest tenth of the audio.
   */
  readonly noise?: AudioSamples
  /** The most that any frequency is lowered, in dB from 0 up. More leaves less noise and a thinner voice. Default: 18. */
  readonly reductionDb?: number
}

const WINDOW_SECONDS = 0.04
const MAX_WINDOW_FRAMES = 1 << 16
const QUIET_SHARE = 0.1

/** Each channel's noise spectrum, from the quietest `share` of its windows. `name` is for the error. */
function profileMeter(input: Input, size: number, share: number, name: string): Meter<Float64Array[]> {
  const profilers = Array.from({ length: input.channelCount }, () => new NoiseProfiler(input, size))
  let frameCount = 0
  return {
    push(block) {
      frameCount += lengthOf(block)
      profilers.forEach((profiler, channel) => profiler.push(block[channel]))
    },
    finish() {
      if (frameCount >= size) return profilers.map((profiler) => profiler.finish(share))
      const problem = `${name} has ${counted(frameCount, 'frame')} and learning the noise takes at least ${size}`
      return fail('MismatchError', `${problem}; pass a longer clip of it as noise`)
    },
  }
}

/**
 * Lowers steady noise, such as hiss, hum or a fan, by at most `reductionDb`, with no delay. It is a Wiener filter in
 * windows of 40 ms, by the two-step method of Plapous, Marro and Scalart (2006), on each channel by itself. Without
 * `noise`, whatever sounds in the quietest tenth of the audio counts as noise, digital silence aside: so the audio needs
 * pauses, and a stream is read twice. Integer dtypes saturate.
 *
 * A stream holds back one window.
 *
 * @throws `MismatchError` if `noise` has another sample rate or other channels, or if there is less than a window to
 * learn from. `UnsupportedError` without `noise` on a stream that can be read only once.
 * @example
 * ```ts
 * const hiss = whiteNoise({ duration: 2, sampleRate: 16_000, amplitude: 0.01, seed: 1 })
 * hiss.denoise({ noise: hiss.trim(0, 1), reductionDb: 6 }).rms() / hiss.rms() // ≈ 0.5
 * ```
 * @category Speech
 * @api operation
 */
export function denoise(input: Input, options?: DenoiseOptions): Operation {
  const { noise, reductionDb = 18 } = checkOptions(options, ['noise', 'reductionDb'])
  const { dtype, sampleRate, channelCount } = input
  const floor = amplitudeOfDb(-checkNumber('reductionDb', reductionDb, { min: 0 }))
  const clip = noise === undefined ? undefined : checkNoiseClip(input, noise)
  if (reductionDb === 0) return unchanged(input)
  const size = nextFastSize(Math.min(MAX_WINDOW_FRAMES, Math.ceil(WINDOW_SECONDS * sampleRate)))
  const latency = size / sampleRate
  const suppressing = (profiles: readonly Float64Array[]): Operation => ({
    output: input,
    latency,
    start: ({ allocate }) => blockByBlock(createSuppressor({ dtype, size, profiles, floor }, allocate)),
  })
  if (!clip)
    return { ...inTwoPasses(input, () => profileMeter(input, size, QUIET_SHARE, 'the audio'), suppressing), latency }
  const profiles = measure(clip, (given) => profileMeter(given, size, 1, 'noise'))
  return suppressing(Array.from({ length: channelCount }, (_, channel) => profiles[channel % profiles.length]))
}
