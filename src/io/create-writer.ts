/// <reference lib="esnext.disposable" preserve="true" />
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { runAsync } from '../base/boundary.js'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkDType, checkOptions, checkSampleRate } from '../checks/arguments.js'
import { checkChannelCount } from '../checks/limits.js'
import { checkOnWarning, createWarn } from '../checks/warnings.js'
import { checkMetadata } from '../formats/metadata/check.js'
import type { WriteOptions, WriteResult } from '../formats/write-options.js'
import { checkLayout, type LayoutInput } from '../value/layout.js'
import { checkMatching } from '../value/matching.js'
import type { Matching } from '../value/requirements.js'
import type { Signal } from '../value/signal.js'
import { checkAudio } from '../value/value.js'
import { writeOptionKeys } from './writing/plan.js'
import { openWriter } from './writing/writer.js'

/**
 * Options of `createWriter`.
 *
 * @category Files
 * @api type
 */
export interface AudioWriterOptions<D extends DType = DType, C extends number = number> extends WriteOptions {
  /** In Hz. There is no default. */
  readonly sampleRate: number
  /** The number of channels. There is no default. */
  readonly channels: C
  /** The dtype of the file, and of all audio appended to it. There is no default. */
  readonly dtype: D
  /** Default: that of the first audio appended. */
  readonly layout?: LayoutInput
}

/**
 * A file being written piece by piece. Calls take effect in the order made, awaited or not. Nothing shows at the path
 * until `close`.
 *
 * @category Files
 * @api type
 */
export interface AudioWriter<D extends DType = DType, C extends number = number> {
  /**
   * Adds audio at the end.
   *
   * @throws `MismatchError` if its rate, channel count or dtype is not the writer's; the writer stays usable. After any
   * other failure the file is discarded, and `close` fails too.
   */
  append<Other extends AudioSamples>(audio: Other & Matching<D, C, Other>): Promise<void>
  /**
   * Finishes the file and puts it in place. A second call gives the same result.
   *
   * @throws `InvariantError` if nothing was appended.
   */
  close(): Promise<WriteResult>
  /** Discards the file, leaving any old one whole. Does nothing after `close`. */
  abort(): Promise<void>
  /** For `await using`: closes the file with what was appended so far, or discards it if that is nothing. */
  [Symbol.asyncDispose](): Promise<void>
}

/**
 * Starts a file to which audio is appended, in constant memory. A WAV file becomes RF64 past 4 GiB.
 *
 * @throws As {@link write} does.
 * @example
 * ```ts
 * const writer = await createWriter('tones.wav', { sampleRate: 8000, channels: 1, dtype: 'i16' })
 * for (const frequency of [440, 880]) {
 *   await writer.append(sine({ frequency, duration: 1, sampleRate: 8000, dtype: 'i16' }))
 * }
 * await writer.close()
 * const { duration } = await info('tones.wav')
 * duration // => 2
 * ```
 * @category Files
 * @api function
 */
export async function createWriter<D extends DType, C extends number>(
  path: string | URL,
  options: AudioWriterOptions<D, C>,
): Promise<AudioWriter<D, C>> {
  const keys = ['sampleRate', 'channels', ...writeOptionKeys(), 'layout']
  const { sampleRate, channels, layout, ...rest } = checkOptions(options, keys)
  const channelCount = checkChannelCount(channels)
  const signal: Signal = {
    sampleRate: checkSampleRate(sampleRate),
    channelCount,
    dtype: checkDType(rest.dtype as D),
    layout: checkLayout(layout, channelCount, 'interleaved'),
  }
  // The first append may reopen the file with another layout, which must not repeat a warning.
  const onWarning = createWarn({ onWarning: checkOnWarning(rest.onWarning) })
  const writeOptions = { ...rest, metadata: checkMetadata(rest.metadata), onWarning }
  let writer = await openWriter(path, signal, writeOptions)
  /** Once a step has failed, so do all that follow. */
  let queue: Promise<void> = Promise.resolve()
  let closing: Promise<WriteResult> | undefined
  let isEmpty = true
  let isEnded = false
  let hasFailed = false

  async function appendNow(audio: AudioSamples, isFirst: boolean): Promise<void> {
    if (isFirst && layout === undefined && audio.layout.speakers.join() !== signal.layout.speakers.join()) {
      await writer.abort()
      writer = await openWriter(path, { ...signal, layout: audio.layout }, writeOptions)
    }
    await writer.appendAudio(audio)
  }

  function checkOpen(): void {
    if (isEnded) fail('ParameterError', 'the writer is closed or aborted already; make a new one with createWriter()')
  }

  const append = (audio: AudioSamples): Promise<void> =>
    runAsync('append', () => {
      checkOpen()
      checkMatching(signal, checkAudio(audio))
      const isFirst = isEmpty
      isEmpty = false
      queue = queue.then(() => appendNow(audio, isFirst))
      queue.catch(() => (hasFailed = true))
      return queue
    })

  const close = (): Promise<WriteResult> =>
    (closing ??= runAsync('close', () => {
      checkOpen()
      isEnded = true
      return queue.then(() => writer.finish())
    }))

  async function abort(): Promise<void> {
    isEnded = true
    await Promise.allSettled([queue, closing])
    await writer.abort()
  }

  const dispose = async (): Promise<void> => void (await (isEmpty || isEnded || hasFailed ? abort() : close()))
  return Object.freeze({ append, close, abort, [Symbol.asyncDispose]: dispose })
}
