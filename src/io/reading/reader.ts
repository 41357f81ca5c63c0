// One pass over the frames of a source that the read options ask for. `read` and streams both use it.
import type { DType, Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Allocate } from '../../base/uncleared.js'
import { createPacer } from '../../checks/abort.js'
import { checkTimeRange, type FrameRange } from '../../checks/time.js'
import { createWarn } from '../../checks/warnings.js'
import { resampledLength } from '../../dsp/resample/resampler.js'
import type { ByteSource } from '../../formats/bytes/source.js'
import type { Decoder } from '../../formats/format.js'
import { checkRawPcm, rawDecoder } from '../../formats/raw.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { Flow } from '../../pipeline/flow.js'
import type { Input } from '../../pipeline/operation.js'
import type { ClippingTally } from '../../value/saturation.js'
import type { Signal } from '../../value/signal.js'
import { withFormatReader } from './identify.js'
import { withSourceOpened, type AudioSource } from './open-source.js'
import type { DecodeWavOptions, OpenOptions, ReadOptions } from './options.js'

/** Read it once, through `blocks` or `fill`, and then close it. */
export interface Reader extends Input, Pick<Flow, 'expectedFrameCount' | 'isRepeatable'> {
  /** At least one block, and none empty. */
  blocks(allocate: Allocate, clipped: ClippingTally): AsyncGenerator<Block, void>
  /** The absolute path, if it reads a file. */
  readonly path: string | undefined
  /** A shortcut where the length is known: fills the planes in any dtype, and resolves to the number of samples clipped. */
  readonly fill: ((planes: readonly Plane[], dtype: DType) => Promise<number>) | undefined
  /** Never fails, and may be called twice. */
  close(): Promise<void>
}

/** The frames of the file that the options ask for. `frameCount` is Infinity where it is not known yet. */
export function checkReadRange(
  { start = 0, end, clamp }: DecodeWavOptions,
  sampleRate: number,
  frameCount: number,
): FrameRange {
  if (frameCount === 0)
    fail('InvariantError', 'the file has no frames, and audio needs at least one; info() still reads it')
  return checkTimeRange(start, end, { sampleRate, frameCount }, clamp)
}

/** Holds to `maxSamples` both the frames `decoded` and the frames `kept`, as they will be after conversion. */
export function checkMaxSamples(from: Signal, options: DecodeWavOptions, decoded: number, kept: number): void {
  const { maxSamples, channels = from.channelCount, sampleRate = from.sampleRate } = options
  if (maxSamples === undefined) return
  const isConverted = decoded * from.channelCount <= maxSamples
  const samples = isConverted
    ? resampledLength(kept, from.sampleRate, sampleRate) * channels
    : decoded * from.channelCount
  if (samples <= maxSamples) return
  const problem = `the audio has at least ${samples} samples${isConverted ? ' after conversion' : ''}`
  fail('LimitError', `${problem}, and maxSamples is ${maxSamples}; raise that, or read a part with start and end`)
}

/** A decoder of bytes, or of blocks of audio, whose clipped samples it adds to the tally. */
export interface BlockDecoder extends Omit<Decoder, 'blocks'> {
  blocks(start: number, end: number, allocate: Allocate, clipped: ClippingTally): AsyncIterable<Block>
}

/** The decoder's frames within the range. A range past the end of a file of unknown length fails at that end. */
async function* blocksInRange(
  decoder: BlockDecoder,
  range: FrameRange,
  options: ReadOptions,
  ...context: [allocate: Allocate, clipped: ClippingTally]
): AsyncGenerator<Block, void> {
  const first = decoder.canSeek ? range.start : 0
  const pace = createPacer(options.signal)
  let position = first
  for await (const planes of decoder.blocks(first, range.end, ...context)) {
    await pace()
    const part = sliceBlock(planes, Math.max(0, range.start - position), range.end - position)
    position += lengthOf(planes)
    const reached = Math.min(position, range.end)
    checkMaxSamples(decoder.signal, options, reached - first, Math.max(0, reached - range.start))
    if (lengthOf(part) > 0) yield part
    if (position >= range.end && options.end !== undefined) return
  }
  const soughtPastEnd = first > 0 && position === first
  const frameCount = soughtPastEnd ? Math.min(first, decoder.frameCount ?? first) : position
  checkReadRange(options, decoder.signal.sampleRate, frameCount)
}

export function createReader(
  decoder: BlockDecoder,
  options: ReadOptions,
  source: Pick<Reader, 'isRepeatable' | 'path' | 'close'>,
): Reader {
  const { signal, isLengthExact } = decoder
  const exactLength = isLengthExact ? decoder.frameCount : undefined
  const range = checkReadRange(options, signal.sampleRate, exactLength ?? Infinity)
  const lengthTo = (end = Infinity): number | undefined =>
    end < Infinity && end > range.start ? end - range.start : undefined
  const frameCount = exactLength === undefined ? undefined : lengthTo(range.end)
  if (frameCount !== undefined) checkMaxSamples(signal, options, frameCount, frameCount)
  const statedEnd = options.clamp ? Math.min(range.end, decoder.frameCount ?? NaN) : range.end
  const fill = decoder.fill?.bind(decoder)
  return {
    ...signal,
    ...source,
    frameCount,
    expectedFrameCount: lengthTo(statedEnd) ?? lengthTo(decoder.frameCount),
    blocks: (allocate, clipped) => blocksInRange(decoder, range, options, allocate, clipped),
    fill: fill && ((planes, dtype) => fill(planes, dtype, range.start)),
  }
}

/** The options must have passed `checkReadOptions`. */
export function openReader(from: AudioSource, options: OpenOptions): Promise<Reader> {
  return withSourceOpened(from, options.signal, (source) => readerOfBytes(source, options))
}

/** The reader closes the source, and so does a failure. */
export async function readerOfBytes(source: ByteSource, options: OpenOptions): Promise<Reader> {
  let decoder: Decoder | undefined
  let closing: Promise<void> | undefined
  async function release(): Promise<void> {
    // Close the source first, since a decoder may be waiting on it.
    await Promise.allSettled([source.close(), (async () => decoder?.close?.())()])
  }
  const close = (): Promise<void> => (closing ??= release())
  try {
    const warn = createWarn(options, source.path)
    decoder = options.raw
      ? rawDecoder(source, checkRawPcm(options.raw), { warn, nonFinite: options.nonFinite ?? 'error' })
      : await withFormatReader(source, options, warn, (reader, context) => reader.decode(source, context))
    return createReader(decoder, options, { isRepeatable: source.seekable, path: source.path, close })
  } catch (error) {
    await close()
    throw error
  }
}
