import { listChoices } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { reject } from '../../checks/arguments.js'
import { runStage, type Stage } from '../../pipeline/stage.js'
import { toFrames } from '../../checks/time.js'
import type { Signal } from '../../value/value.js'
import { createFader, CURVE_NAMES, type Fade } from '../../dsp/levels/fade.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'

/**
 * The gain of a fade as its progress p goes from 0 towards 1: `'linear'` p, `'exponential'` p², `'logarithmic'`
 * log2(1 + p), `'smoothstep'` 3p² - 2p³, `'equalPower'` sin(pπ/2), or a function of p.
 *
 * @category Core
 * @api type
 */
export type FadeCurve =
  'linear' | 'exponential' | 'logarithmic' | 'smoothstep' | 'equalPower' | ((progress: number) => number)

export function checkCurve(curve: FadeCurve = 'linear'): FadeCurve {
  if (typeof curve !== 'function') {
    return CURVE_NAMES.includes(curve) ? curve : reject('curve', curve, `a function, ${listChoices(CURVE_NAMES)}`)
  }
  return (progress) => {
    const gain: unknown = curve(progress)
    return typeof gain === 'number' ? gain : reject(`the curve's result at ${progress}`, gain, 'a number')
  }
}

export function fadeStage(
  input: Signal & { readonly frameCount: number },
  direction: Fade['direction'],
  seconds: number,
  curve?: FadeCurve,
): Stage {
  const length = Math.min(toFrames('seconds', seconds, input.sampleRate), input.frameCount)
  const start = direction === 'in' ? 0 : input.frameCount - length
  return createFader({ direction, length, curve: checkCurve(curve) }, start, input.dtype)
}

/**
 * Fades in over the first `seconds`: of those n frames, frame i gets the gain `curve(i / n)`. The curve defaults to
 * `'linear'`. A fade longer than the audio is shortened to its whole length.
 *
 * @throws `ParameterError` if `seconds` is negative. `InvariantError` if a curve of yours returns NaN.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 1, 1, 1], { sampleRate: 4 }).fadeIn(1).channelData(0) // => [0, 0.25, 0.5, 0.75]
 * ```
 * @category Core
 * @api method
 */
export function fadeIn<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  seconds: number,
  curve?: FadeCurve,
): AudioSamples<D, C, R> {
  return runStage(audio, fadeStage(audio, 'in', seconds, curve), toFrames('seconds', seconds, audio.sampleRate))
}

/**
 * The mirror image of {@link AudioSamples.fadeIn}, over the last `seconds`, so it ends on exact silence.
 *
 * @throws `ParameterError` if `seconds` is negative. `InvariantError` if a curve of yours returns NaN.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 1, 1, 1], { sampleRate: 4 }).fadeOut(0.5).channelData(0) // => [1, 1, 0.5, 0]
 * ```
 * @category Core
 * @api method
 */
export function fadeOut<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  seconds: number,
  curve?: FadeCurve,
): AudioSamples<D, C, R> {
  return runStage(
    audio,
    fadeStage(audio, 'out', seconds, curve),
    audio.frameCount - toFrames('seconds', seconds, audio.sampleRate),
  )
}
