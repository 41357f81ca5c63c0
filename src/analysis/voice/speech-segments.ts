import type { AudioStream } from '../../api/audio-stream.generated.js'
import type { DType } from '../../base/dtype.js'
import { stopIfAborted } from '../../checks/abort.js'
import { checkOptions } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import type { FrameRange } from '../../checks/time.js'
import { joinPlanes, keepBlock } from '../../dsp/planes/compute.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { AudioSegment } from '../../operations/iteration/segment.js'
import { blocksOf } from '../../pipeline/chain.js'
import type { Flow, Run } from '../../pipeline/flow.js'
import { iterateRuns, type StreamRunOptions } from '../../pipeline/run.js'
import { flowOf } from '../../pipeline/stream-value.js'
import { signalOf } from '../../value/signal.js'
import { createAudio } from '../../value/value.js'
import { speechFinder, VOICE_KEYS, type VoiceActivityOptions } from './speech-finder.js'

async function* segmentsOf<D extends DType, C extends number, R extends number>(
  flow: Flow,
  run: Run,
  options: VoiceActivityOptions,
): AsyncGenerator<AudioSegment<D, C, R>, void> {
  const { dtype, sampleRate, channelCount } = flow
  const found: FrameRange[] = []
  const finder = speechFinder(flow, options, 'live', (range) => found.push(range))
  /** The blocks that a segment may yet need, each with its first frame. */
  const held: { at: number; block: Block }[] = []
  let frameCount = 0

  function* takeFound(): Generator<AudioSegment<D, C, R>> {
    for (const { start, end } of found.splice(0)) {
      const parts = held.map(({ at, block }) => sliceBlock(block, Math.max(0, start - at), Math.max(0, end - at)))
      const planes = parts[0].map((_, channel) =>
        joinPlanes(
          parts.map((part) => part[channel]),
          dtype,
        ),
      )
      const inherited = [run.clipped.history()]
      const audio = createAudio<D, C, R>({ ...signalOf(flow), dtype: dtype as D, planes, inherited })
      yield Object.freeze({ start: start / sampleRate, end: end / sampleRate, audio })
      stopIfAborted(run.abort)
    }
  }

  for await (const block of blocksOf(flow, run)) {
    held.push({ at: frameCount, block: keepBlock(block, dtype) })
    frameCount += lengthOf(block)
    finder.push(block)
    yield* takeFound()
    while (held.length > 1 && held[1].at <= finder.earliestStart()) held.shift()
    checkSize(channelCount, frameCount - held[0].at)
  }
  finder.finish()
  yield* takeFound()
}

/**
 * Runs the stream as an async iterable of its stretches of speech, each with its audio. A segment is given at most
 * `minSilence` + 0.5 s after its end, on live input too, and only the current one is held. Each loop is a new run, and
 * leaving one early closes the source. `saturated` counts what the run has clipped so far.
 *
 * It cannot wait for later audio as {@link AudioSamples.speechRegions} does, so the two may differ: seldom with the
 * method `'voice'`, and more with the others, which there look two seconds ahead.
 *
 * @throws `MismatchError` below a sample rate of 4 kHz. From the loop, in `/fp` too: whatever reading and the
 * operations throw, and `IoError` once aborted.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * let seconds = 0
 * for await (const { audio } of stream.speechSegments({ minSilence: 0.3 })) seconds += audio.duration
 * // The file holds only a tone.
 * seconds // => 0
 * ```
 * @category Voice activity
 * @api stream
 */
export function speechSegments<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: VoiceActivityOptions & StreamRunOptions,
): AsyncIterable<AudioSegment<D, C, R>> {
  const flow = flowOf(stream)
  const { onProgress, signal, ...own } = checkOptions(options, [...VOICE_KEYS, 'onProgress', 'signal'])
  // Wrong options fail at the call, not in the loop.
  speechFinder(flow, own, 'live', () => {})
  return iterateRuns('speechSegments', flow, { onProgress, signal }, (run) => segmentsOf<D, C, R>(flow, run, own))
}
