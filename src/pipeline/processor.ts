import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { run } from '../base/boundary.js'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { isPromise } from '../base/promise.js'
import { checkDType, checkFunction, checkOptions, checkSampleRate, reject } from '../checks/arguments.js'
import { checkChannelCount } from '../checks/limits.js'
import { unwrap, type Step } from '../checks/step.js'
import { joinBlocks, keepBlock } from '../dsp/planes/compute.js'
import type { Block } from '../kernels/pending.js'
import { checkLayout, type LayoutInput } from '../value/layout.js'
import { checkMatching } from '../value/matching.js'
import type { Matching } from '../value/requirements.js'
import { ClippingTally } from '../value/saturation.js'
import { signalOf } from '../value/signal.js'
import { blockOf, checkAudio, clippingOf, createAudio } from '../value/value.js'
import { Chain } from './chain.js'
import { flowOfSource, flowsWithin, type Flow, type NextBlock } from './flow.js'
import { createStream, flowOf, isStream } from './stream-value.js'

/**
 * Options of `createProcessor`: the format of the audio that will be pushed.
 *
 * @category Streams
 * @api type
 */
export interface ProcessorOptions<D extends DType = DType, C extends number = number, R extends number = number> {
  /** In Hz. There is no default. */
  readonly sampleRate: R
  /** The number of channels. There is no default. */
  readonly channels: C
  /** There is no default. */
  readonly dtype: D
  /** Default: `'mono'` for one channel, `'stereo'` for two and `'discrete'` for more. */
  readonly layout?: LayoutInput
}

/**
 * A chain of operations that takes audio a piece at a time, and answers at once. `D` and `C` are the input's dtype and
 * channel count. The outputs, joined, are the same bits as the chain gives on the whole clip.
 *
 * @category Streams
 * @api type
 */
export interface Processor<
  D extends DType = DType,
  C extends number = number,
  R extends number = number,
  Output = AudioSamples,
> {
  /** The most seconds of input that it holds back. */
  readonly latency: number
  /**
   * Takes the next piece, of any length, and gives the output that is ready, or `undefined` if none is.
   *
   * @throws `MismatchError` if the piece is not in the processor's format; the processor stays usable. After any other
   * failure, and after `flush`, it takes no more.
   */
  push<Piece extends AudioSamples>(audio: Piece & Matching<D, C, Piece, R>): Output | undefined
  /** Ends the input, and gives what was held back, or `undefined` if nothing was. */
  flush(): Output | undefined
}

/** The most seconds by which the flow's output can be behind the source. -Infinity if it does not use the source. */
function latencyOf(flow: Flow, source: Flow): number {
  const latencies = new Map([[source, 0]])
  for (const each of flowsWithin(flow).reverse()) {
    const { origin, inputs } = each
    if ('start' in origin) {
      const before = inputs.reduce((most, input) => Math.max(most, latencies.get(input) ?? -Infinity), -Infinity)
      if (before >= 0) latencies.set(each, before + (origin.latency ?? 0))
    } else if (each !== source && !origin.isInMemory) {
      fail('UnsupportedError', 'a processor cannot wait for another stream; read() that audio first, and use the value')
    }
  }
  return latencies.get(flow) ?? -Infinity
}

/**
 * Makes a synchronous processor for live audio, as in an audio callback or an AudioWorklet. `build` is called once,
 * with a stream that stands for the input, and returns it with the operations applied.
 *
 * @throws `UnsupportedError` for a chain that needs two passes or the whole clip, such as `normalize`, or that waits
 * for another stream.
 * @example
 * ```ts
 * const format = { sampleRate: 48_000, channels: 1, dtype: 'f32' } as const
 * const processor = createProcessor(format, (input) => input.highpass(80).resample(16_000, { quality: 'live' }))
 * const first = processor.push(sine({ ...format, frequency: 440, duration: 0.02 }))
 * const rest = processor.flush()
 * ;(first?.frameCount ?? 0) + (rest?.frameCount ?? 0) // => 320
 * processor.latency <= 0.02 // => true
 * ```
 * @category Streams
 * @api function
 */
export function createProcessor<D extends DType, C extends number, R extends number, Built extends AudioStream>(
  options: ProcessorOptions<D, C, R>,
  build: Step<AudioStream<D, C, R>, Built>,
): Processor<D, C, R, AudioSamples<Built['dtype'], Built['channelCount'], Built['sampleRate']>> {
  const given = checkOptions(options, ['sampleRate', 'channels', 'dtype', 'layout'])
  const layout = checkLayout(given.layout, checkChannelCount(given.channels), 'planar')
  const signal = signalOf({
    dtype: checkDType(given.dtype as D),
    sampleRate: checkSampleRate(given.sampleRate),
    layout,
  })
  let waiting: Block | undefined
  let state: 'new' | 'running' | 'flushed' | 'failed' = 'new'

  function next(): NextBlock | undefined {
    const planes = waiting
    waiting = undefined
    if (planes) return { value: { planes, saturated: 0 } }
    return state === 'flushed' ? { done: true, value: undefined } : undefined
  }
  const facts = { ...signal, frameCount: undefined, expectedFrameCount: undefined, isRepeatable: false }
  const source = flowOfSource({ blocks: () => ({ next }) }, facts)
  const built = unwrap(checkFunction('build', build)(createStream(source)))
  // A meter's promise would reject later, with nobody to hear it.
  if (isPromise(built)) built.catch(() => {})
  const flow = isStream(built)
    ? flowOf(built)
    : reject("build's result", built, 'an AudioStream, made from its argument')
  const latency = latencyOf(flow, source)
  if (latency < 0)
    fail('ParameterError', "build's result does not use its argument; apply the operations to that stream")

  const proceed = (): undefined => undefined
  const clipped = new ClippingTally()
  const steps = new Chain(flow, {
    abort: undefined,
    clipped,
    clippedBy: new Map(),
    findings: new Map(),
    pace: proceed,
    advance: proceed,
  }).steps()
  let counted = 0

  type Output = AudioSamples<Built['dtype'], Built['channelCount'], Built['sampleRate']>
  function drain(): Output | undefined {
    const blocks: Block[] = []
    try {
      for (let step = steps.next(); !step.done && step.value !== 'starved'; step = steps.next()) {
        blocks.push(keepBlock(step.value as Block, flow.dtype))
      }
    } catch (error) {
      state = 'failed'
      throw error
    }
    if (blocks.length === 0) return undefined
    const saturated = clipped.total - counted
    counted = clipped.total
    return createAudio({ ...signalOf(flow), planes: joinBlocks(blocks, flow.dtype), saturated })
  }

  function checkOpen(): void {
    if (state === 'flushed' || state === 'failed') {
      fail('ParameterError', `the processor has ${state === 'failed' ? 'failed' : 'been flushed'}; make a new one`)
    }
  }

  return Object.freeze({
    latency,
    push: (audio: AudioSamples) =>
      run('push', () => {
        checkOpen()
        checkMatching(signal, checkAudio(audio), undefined, 'the audio')
        state = 'running'
        clipped.include(clippingOf(audio))
        waiting = blockOf(audio)
        return drain()
      }),
    flush: () =>
      run('flush', () => {
        checkOpen()
        const isEmpty = state === 'new'
        state = 'flushed'
        return isEmpty ? undefined : drain()
      }),
  })
}
