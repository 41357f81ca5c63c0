// One pass over a source, converted as the read options ask. `read` and streams both stand on it.
import { allocatePlanes, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { planesToFill } from '../../base/uncleared.js'
import { checkSize } from '../../checks/limits.js'
import type { FrameRange } from '../../checks/time.js'
import type { Signal } from '../../value/value.js'
import { joinPlanes } from '../../dsp/planes/interleave.js'
import type { Rendered } from '../../kernels/driver.js'
import { stopIfAborted } from '../../checks/abort.js'
import { openSource, type AudioSource } from './open-source.js'
import type { Decoder } from '../../formats/format.js'
import { createWarn } from '../../formats/warnings.js'
import { checkReadRange, createConversion } from './conversion.js'
import { withFormatReader } from './identify.js'
import type { ReadOptions } from './options.js'

/** Call one of `blocks` and `collect`, once; each closes the reader however it ends. */
export interface Reader {
  readonly signal: Signal
  /** Exact, where it can be known beforehand. */
  readonly frameCount: number | undefined
  /** The same, or else what the header claims: good for a progress bar. */
  readonly estimatedFrameCount: number | undefined
  /** False for a Response, a stream or a pipe. */
  readonly canReopen: boolean
  /** At least one block, and none empty. Each counts only its own saturated samples. */
  blocks(): AsyncGenerator<Rendered, void, undefined>
  collect(): Promise<Rendered>
  /** Never fails, and may be called twice. */
  close(): Promise<void>
}

/** The decoder's frames within the range. A range past the end of a file of unknown length fails at that end. */
async function* blocksInRange(
  decoder: Decoder,
  range: FrameRange,
  options: ReadOptions,
): AsyncGenerator<readonly Plane[]> {
  const first = decoder.canSeek ? range.start : 0
  let position = first
  for await (const planes of decoder.blocks(first, range.end)) {
    stopIfAborted(options.signal)
    const { length } = planes[0]
    const [from, to] = [Math.max(0, range.start - position), Math.min(length, range.end - position)]
    if (to > from) yield to - from === length ? planes : planes.map((plane) => plane.subarray(from, to))
    position += length
    if (position >= range.end && options.end !== undefined) return
  }
  const soughtPastEnd = first > 0 && position === first
  checkReadRange(
    options,
    decoder.signal.sampleRate,
    soughtPastEnd ? Math.min(first, decoder.frameCount ?? first) : position,
  )
}

/** Joins blocks into planes, which are allocated once where `frameCount` is known. */
export async function collectBlocks(
  blocks: AsyncIterable<Rendered>,
  { dtype, channelCount }: Signal,
  frameCount: number | undefined,
): Promise<Rendered> {
  if (frameCount !== undefined) checkSize(channelCount, frameCount)
  const planes = frameCount === undefined ? undefined : planesToFill(dtype, channelCount, frameCount)
  const parts = Array.from({ length: channelCount }, (): Plane[] => [])
  let [length, saturated] = [0, 0]
  for await (const block of blocks) {
    block.planes.forEach((plane, channel) => (planes ? planes[channel].set(plane, length) : parts[channel].push(plane)))
    length += block.planes[0].length
    saturated += block.saturated
    checkSize(channelCount, length)
  }
  if (planes && length !== frameCount) fail('IoError', 'the source changed while it was being read; read it again')
  return { planes: planes ?? parts.map((list) => joinPlanes(list.splice(0), dtype)), saturated }
}

function createReader(decoder: Decoder, options: ReadOptions, canReopen: boolean, close: () => Promise<void>): Reader {
  const input = decoder.signal
  const exactLength = decoder.isLengthExact ? decoder.frameCount : undefined
  const range = checkReadRange(options, input.sampleRate, exactLength ?? Infinity)
  const conversion = createConversion(input, options)
  const { signal } = conversion
  const lengthTo = (end = Infinity): number | undefined =>
    end < Infinity && end > range.start ? conversion.frameCountFor(end - range.start) : undefined
  const frameCount = exactLength === undefined ? undefined : lengthTo(range.end)

  async function* blocks(): AsyncGenerator<Rendered, void, undefined> {
    try {
      for await (const planes of blocksInRange(decoder, range, options)) {
        const block = conversion.push(planes, false)
        if (block.planes[0].length > 0) yield block
      }
      const rest = conversion.push(allocatePlanes(input.dtype, input.channelCount, 0), true)
      if (rest.planes[0].length > 0) yield rest
    } finally {
      await close()
    }
  }

  async function collect(): Promise<Rendered> {
    try {
      if (!decoder.fill || !conversion.keepsShape || frameCount === undefined) {
        return await collectBlocks(blocks(), signal, frameCount)
      }
      checkSize(signal.channelCount, frameCount)
      const planes = planesToFill(signal.dtype, signal.channelCount, frameCount)
      return { planes, saturated: await decoder.fill(planes, signal.dtype, range.start) }
    } finally {
      await close()
    }
  }

  const estimatedFrameCount = lengthTo(range.end) ?? lengthTo(decoder.frameCount)
  return { signal, frameCount, estimatedFrameCount, canReopen, blocks, collect, close }
}

/** The options must have passed `checkReadOptions`. */
export async function openReader(from: AudioSource, options: ReadOptions): Promise<Reader> {
  const source = await openSource(from, options.signal)
  let decoder: Decoder | undefined
  let closing: Promise<void> | undefined
  async function release(): Promise<void> {
    // The source goes first in line, since a decoder may be waiting on it.
    await Promise.allSettled([source.close(), (async () => decoder?.close?.())()])
  }
  const close = (): Promise<void> => (closing ??= release())
  try {
    const warn = createWarn(options, source.path)
    decoder = await withFormatReader(source, options, warn, (reader, context) => reader.decode(source, context))
    return createReader(decoder, options, source.seekable, close)
  } catch (error) {
    await close()
    throw error
  }
}
