import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkOptions, isTypedArray, reject } from '../../checks/arguments.js'
import { createFirProcessor, firLatency } from '../../dsp/convolution/fir.js'
import { convolvePlanes, type Operand, type ResultRange } from '../../dsp/convolution/index.js'
import { settledLengthFor } from '../../dsp/convolution/plan.js'
import type { Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage, StageContext } from '../../pipeline/operation.js'
import { blockByBlock } from '../../pipeline/stages.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import type { Signal } from '../../value/signal.js'
import { blockOf, isAudio } from '../../value/value.js'
import { checkTaps } from './fir.js'

/**
 * Options of `convolve`.
 *
 * @category Filters
 * @api type
 */
export interface ConvolveOptions {
  /**
   * `'full'` (default) keeps the whole tail: frames + impulse - 1. `'same'` keeps the middle, as long as the audio.
   * `'valid'` keeps only the frames where the shorter lies wholly inside the longer.
   */
  readonly mode?: 'full' | 'same' | 'valid'
}

const operandsOf = (block: Block, dtype: DType): Operand[] => block.map((plane) => ({ plane, dtype }))

function checkImpulse(audio: Signal, impulse: unknown): Operand[] {
  if (Array.isArray(impulse) || isTypedArray(impulse)) return [{ plane: checkTaps('impulse', impulse), dtype: 'f64' }]
  if (!isAudio(impulse)) return reject('impulse', impulse, 'an AudioSamples or an array of numbers')
  checkMatching(audio, impulse, ['sampleRate'], 'the impulse')
  const { channelCount } = impulse
  if (channelCount !== 1 && channelCount !== audio.channelCount) {
    const rule = `the impulse has ${channelCount} channels and the audio has ${audio.channelCount}; it must have 1 or as many`
    fail('MismatchError', `${rule}, so call toMono() on it or toChannelCount(${channelCount}) on the audio`)
  }
  return operandsOf(blockOf(impulse), impulse.dtype)
}

function rangeOf(mode: ConvolveOptions['mode'], frameCount: number, tapCount: number): ResultRange {
  if (mode === 'full') return { start: 0, count: frameCount + tapCount - 1 }
  if (mode === 'same') return { start: Math.floor((tapCount - 1) / 2), count: frameCount }
  return { start: Math.min(frameCount, tapCount) - 1, count: Math.abs(frameCount - tapCount) + 1 }
}

/**
 * Convolves with an impulse response, as `scipy.signal.fftconvolve`. The response is plain numbers or audio of any
 * dtype, read as levels; one channel serves all, or each channel has its own. Nothing is normalized, so a room's
 * response can make the result much louder, and integer dtypes saturate.
 *
 * @throws `MismatchError` if the response has another sample rate, or neither one channel nor as many as the audio.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0.5], { sampleRate: 8000 }).convolve([1, 0, -1]).channelData(0) // => [1, 0.5, -1, -0.5]
 * ```
 * @category Filters
 * @api operation
 */
export function convolve<
  C extends number,
  R extends number,
  ImpulseChannels extends number,
  ImpulseRate extends number = number,
>(
  input: Input & Matching<DType, C | 1, { dtype: DType; channelCount: ImpulseChannels; sampleRate: ImpulseRate }, R>,
  impulse: AudioSamples<DType, ImpulseChannels, ImpulseRate> | ArrayLike<number>,
  options?: ConvolveOptions,
): Operation {
  const { dtype, channelCount, sampleRate } = input
  const responses = checkImpulse(input, impulse)
  const { mode = 'full' } = checkOptions(options, ['mode'])
  checkChoice('mode', mode, ['full', 'same', 'valid'])
  const tapCount = responses[0].plane.length
  const settled = settledLengthFor(tapCount)
  const first = rangeOf(mode, settled, tapCount).start
  const outputLength = (frames: number): number => rangeOf(mode, frames, tapCount).count

  function convolveWhole(block: Block): Rendered {
    // Working memory follows the kernel's length, so the shorter one takes that part.
    const channels = operandsOf(block, dtype)
    const [signals, kernels] = tapCount <= lengthOf(block) ? [channels, responses] : [responses, channels]
    return convolvePlanes(signals, kernels, dtype, rangeOf(mode, lengthOf(block), tapCount))
  }

  function* start({ inherit }: StageContext): Stage {
    if (isAudio(impulse)) inherit(impulse)
    // Short audio gets a plan of its own, so a stream waits until it knows that it is not short.
    const queue = new InputQueue(input)
    yield* queue.fill(settled)
    if (queue.hasEnded) return void (yield convolveWhole(queue.take(Infinity)))
    const span = { start: first, endFor: (frames: number): number => first + outputLength(frames) }
    const processor = createFirProcessor(responses, dtype, channelCount, span)
    yield processor.push(queue.take(Infinity), false)
    yield* blockByBlock(processor)
  }
  return {
    output: input,
    outputLength,
    latency: Math.max(settled, first + firLatency(tapCount, dtype)) / sampleRate,
    start,
  }
}
