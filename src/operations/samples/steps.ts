import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkFunction, checkInteger } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import type { Step } from '../../checks/step.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import { checkWindowWork } from '../../dsp/spectral/work-limit.js'
import { OverlapAdder } from '../../dsp/windows/overlap-add.js'
import { sliceBlock } from '../../kernels/pending.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage, StageContext } from '../../pipeline/operation.js'
import type { Matching, NeedsChannels } from '../../value/requirements.js'
import { signalOf } from '../../value/signal.js'
import { blockOf, createAudio, derive, planesOf } from '../../value/value.js'
import { splitChannels } from '../channels/picking.js'
import { checkChannelResults, runStep, runStepInPlace } from '../editing/parts.js'
import { paddedWindowReader } from '../iteration/iterators.js'

/**
 * Applies a step to each channel, as mono audio, and puts the results back under the same layout. The step may return
 * an `Either`, and may change the dtype, sample rate or length if it does so for all. Its input has `saturated` at zero,
 * and the counts of its results are added to this value's.
 *
 * @throws `MismatchError` if a result is not mono, or the results differ in dtype, sample rate or length.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[0.5], [-0.25]], { sampleRate: 8000 }).mapChannels((mono) => mono.normalize()).toInterleaved() // => [1, -1]
 * ```
 * @category Samples
 * @api method
 */
export function mapChannels<D extends DType, C extends number, R extends number, Output extends AudioSamples>(
  audio: AudioSamples<D, C, R> & NeedsChannels<Output['channelCount'], 1>,
  step: Step<AudioSamples<D, 1, R>, Output, [channel: number]>,
): AudioSamples<Output['dtype'], C, Output['sampleRate']> {
  checkFunction('step', step)
  const results = splitChannels<D, C, R>(audio).map((mono, channel) => runStep((part) => step(part, channel), mono))
  const [first] = results
  checkChannelResults(results)
  const { dtype, sampleRate } = first
  return derive(
    audio,
    {
      dtype,
      sampleRate,
      planes: results.flatMap(blockOf),
    },
    results,
  )
}

/**
 * Applies a step to each of the padded {@link AudioSamples.windows} of `size` frames, `hop` frames apart, and joins the
 * results by overlap-add. The step gets its window untapered. The results are tapered by a Hann window and divided by
 * the sum of the tapers, so a step that changes nothing gives the audio back, ends included, and different results
 * crossfade. The step may return an `Either`. Its input has `saturated` at zero, and the counts of its results are added
 * to this value's.
 *
 * @throws `ParameterError` unless `hop` is from 1 to `size`. `MismatchError` if the step changes the dtype, sample rate,
 * channel count or length.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0.5, 0.25, 0.125, 0.125], { sampleRate: 8000 })
 * audio.mapWindows(2, 2, (window) => window.normalize()).channelData(0) // ≈ [1.000, 0.5, 1, 1]
 * ```
 * @category Samples
 * @api operation
 */
export function mapWindows<D extends DType, C extends number, R extends number, Output extends AudioSamples>(
  input: Input & Matching<D, C, Output, R>,
  size: number,
  hop: number,
  step: Step<AudioSamples<D, C, R>, Output, [index: number]>,
): Operation {
  checkInteger('hop', hop, { min: 1, max: checkInteger('size', size, { min: 1 }) })
  checkFunction('step', step)
  checkWindowWork(Math.ceil((input.frameCount ?? 1) / hop), size, hop)
  checkSize(input.channelCount, size)
  function* start({ inherit }: StageContext): Stage {
    const queue = new InputQueue(input)
    const adder = new OverlapAdder(input, size, hop)
    let index = 0
    for (yield* queue.fill(size); queue.frameCount > 0; yield* queue.fill(size)) {
      const held = createAudio<D, C, R>({
        ...signalOf(input),
        dtype: input.dtype as D,
        planes: keepBlock(queue.take(Infinity), input.dtype),
      })
      const frameCount = queue.hasEnded ? held.frameCount : (Math.floor((held.frameCount - size) / hop) + 1) * hop
      const windowAt = paddedWindowReader(held, size)
      queue.putBack(sliceBlock(blockOf(held), frameCount))
      yield adder.next(frameCount, queue.hasEnded, (first) => {
        const result = runStepInPlace((window) => step(window, index++), windowAt(first))
        if (result.saturated > 0) inherit(result)
        return planesOf(result)
      })
    }
  }
  return { output: input, latency: size / input.sampleRate, start }
}
