import { listChoices } from '../../base/describe.js'
import type { Allocate } from '../../base/uncleared.js'
import { reject } from '../../checks/arguments.js'
import { toFrames } from '../../checks/time.js'
import { CURVE_NAMES, fadeChange, type Fade } from '../../dsp/levels/fade.js'
import { createChanger } from '../../dsp/planes/defer.js'
import type { BlockProcessor } from '../../kernels/driver.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage, StageContext } from '../../pipeline/operation.js'
import { blockByBlock } from '../../pipeline/stages.js'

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

function fade(input: Input, direction: Fade['direction'], seconds: number, given?: FadeCurve): Operation {
  const { dtype, frameCount, sampleRate } = input
  const frames = toFrames('seconds', seconds, sampleRate)
  const curve = checkCurve(given)

  function faderFor(total: number, allocate: Allocate): BlockProcessor {
    const length = Math.min(frames, total)
    const change = fadeChange({ direction, curve, length }, direction === 'in' ? 0 : total - length, dtype)
    return createChanger(dtype, [change], allocate)
  }

  if (frameCount !== undefined)
    return { output: input, start: ({ allocate }) => blockByBlock(faderFor(frameCount, allocate)) }

  // A fade is shortened to fit the audio. Where the length is not known, the fade's frames are buffered first.
  function* start({ allocate }: StageContext): Stage {
    const queue = new InputQueue(input)
    yield* direction === 'in' ? queue.fill(frames) : queue.passOn(frames)
    const fader = faderFor(queue.frameCount, allocate)
    for (const block of queue.takeBlocks(Infinity)) yield fader.push(block, false)
    yield* queue.passOn()
  }
  return { output: input, latency: frames / sampleRate, start }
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
 * @api operation
 */
export function fadeIn(input: Input, seconds: number, curve?: FadeCurve): Operation {
  return fade(input, 'in', seconds, curve)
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
 * @api operation
 */
export function fadeOut(input: Input, seconds: number, curve?: FadeCurve): Operation {
  return fade(input, 'out', seconds, curve)
}
