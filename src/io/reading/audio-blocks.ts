// Values of one format as the source of a stream.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { asBytes } from '../../base/bytes.js'
import { fail } from '../../base/errors.js'
import { untilAborted } from '../../checks/abort.js'
import type { Supply } from '../../formats/bytes/forward-source.js'
import { sliceBlock, type Block } from '../../kernels/pending.js'
import { STREAM_BLOCK_FRAMES } from '../../pipeline/flow.js'
import { checkAudioList, checkMatching } from '../../value/matching.js'
import type { ClippingTally } from '../../value/saturation.js'
import { signalOf, type Signal } from '../../value/signal.js'
import { blockOf, checkAudio, clippingOf, isAudio } from '../../value/value.js'
import { forwardSource, has, supplyOf } from './open-source.js'
import type { OpenOptions, ReadOptions } from './options.js'
import { createReader, readerOfBytes, type BlockDecoder, type Reader } from './reader.js'

/**
 * Audio in blocks of one dtype, sample rate and channel count, for {@link open}. An array can be run any number of
 * times, and anything else once.
 *
 * @category Streams
 * @api type
 */
export type AudioBlocks = Iterable<AudioSamples> | AsyncIterable<AudioSamples> | ReadableStream<AudioSamples>

const NO_BLOCKS = 'there are no blocks, and audio needs at least one'

async function* blocksOfValues(supply: Supply, signal: Signal, clipped: ClippingTally): AsyncGenerator<Block> {
  for (let index = 0; ; index++) {
    const { done, value } = await supply.next()
    if (done) return
    const audio = checkAudio(value, `block ${index}`)
    checkMatching(signal, audio, undefined, `block ${index}`)
    clipped.include(clippingOf(audio))
    for (let start = 0; start < audio.frameCount; start += STREAM_BLOCK_FRAMES) {
      yield sliceBlock(blockOf(audio), start, start + STREAM_BLOCK_FRAMES)
    }
  }
}

function supplyOfIterable(items: Iterable<unknown>): Supply {
  const iterator = items[Symbol.iterator]()
  return { next: () => new Promise((resolve) => resolve(iterator.next())), cancel: () => iterator.return?.() }
}

function readerOf(supply: Supply, first: AudioSamples, options: ReadOptions, frameCount?: number): Reader {
  const signal = signalOf(first)
  const stoppable = { ...supply, next: () => untilAborted(supply.next(), options.signal) }
  const isRepeatable = frameCount !== undefined
  const decoder: BlockDecoder = {
    signal,
    frameCount,
    isLengthExact: isRepeatable,
    blocks: (_start, _end, _allocate, clipped) => blocksOfValues(stoppable, signal, clipped),
  }
  // Not awaited: a stalled producer may never answer.
  const close = (): Promise<void> =>
    Promise.resolve(void new Promise((resolve) => resolve(supply.cancel())).catch(() => {}))
  return createReader(decoder, options, { isRepeatable, path: undefined, close })
}

/** Gives a function that opens a new reader of these values. */
export function readersOfList(list: readonly unknown[]): (options: ReadOptions) => Promise<Reader> {
  if (list.length === 0) fail('InvariantError', NO_BLOCKS)
  const values = checkAudioList('blocks', list)
  const frameCount = values.reduce((total, audio) => total + audio.frameCount, 0)
  return (options) =>
    new Promise((resolve) => resolve(readerOf(supplyOfIterable(values), values[0], options, frameCount)))
}

export const isSequence = (source: unknown): source is AudioBlocks =>
  typeof source === 'object' &&
  !asBytes(source) &&
  [Symbol.iterator, Symbol.asyncIterator, 'getReader'].some((method) => has(source, method))

/** A sequence may hold values or the bytes of a file. Its first item tells which. */
export async function readerOfSequence(items: AudioBlocks, options: OpenOptions): Promise<Reader> {
  const isAsync = has(items, Symbol.asyncIterator) || has(items, 'getReader')
  const rest = isAsync ? supplyOf(items as AsyncIterable<unknown>) : supplyOfIterable(items as Iterable<unknown>)
  const first = rest.next()
  let unread: typeof first | undefined = first
  const supply: Supply = {
    next() {
      const next = unread ?? rest.next()
      unread = undefined
      return next
    },
    cancel: () => rest.cancel(),
  }
  const bytes = forwardSource(supply, options.signal)
  try {
    // Raw PCM needs no header, so it opens before any bytes have come.
    if (options.raw) first.catch(() => {})
    const item = options.raw ? undefined : await untilAborted(first, options.signal)
    if (item?.done && !isAsync) fail('InvariantError', NO_BLOCKS)
    if (isAudio(item?.value)) return readerOf(supply, item.value, options)
  } catch (error) {
    await bytes.close()
    throw error
  }
  return readerOfBytes(bytes, options)
}
