// One pass over the frames of a source that the read options ask for. `read` and streams both use it.
import type { DType, Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Allocate } from '../../base/uncleared.js'
import { stopIfAborted } from '../../checks/abort.js'
import { checkTimeRange, type FrameRange } from '../../checks/time.js'
import type { Decoder } from '../../formats/format.js'
import { createWarn } from '../../formats/warnings.js'
import type { Flow } from '../../pipeline/flow.js'
import type { Input } from '../../pipeline/operation.js'
import { withFormatReader } from './identify.js'
import { openSource, type AudioSource } from './open-source.js'
import type { DecodeWavOptions, ReadOptions } from './options.js'

/** Read it once, through `blocks` or `fill`, and then close it. */
export interface Reader extends Input, Pick<Flow, 'expectedFrameCount' | 'isRepeatable'> {
  /** At least one block, and none empty. */
  blocks(allocate: Allocate): AsyncGenerator<readonly Plane[], void>
  /** A shortcut where the length is known: fills the planes in any dtype, and resolves to the number of samples clipped. */
  readonly fill: ((planes: readonly Plane[], dtype: DType) => Promise<number>) | undefined
  /** Never fails, and may be called twice. */
  close(): Promise<void>
}

/** The frames of the file that the options ask for. `frameCount` is Infinity where it is not known yet. */
export function checkReadRange(
  { start = 0, end }: DecodeWavOptions,
  sampleRate: number,
  frameCount: number,
): FrameRange {
  if (frameCount === 0)
    fail('InvariantError', 'the file has no frames, and audio needs at least one; info() still reads it')
  return checkTimeRange(start, end, { sampleRate, frameCount })
}

/** The decoder's frames within the range. A range past the end of a file of unknown length fails at that end. */
async function* blocksInRange(
  decoder: Decoder,
  range: FrameRange,
  options: ReadOptions,
  allocate: Allocate,
): AsyncGenerator<readonly Plane[], void> {
  const first = decoder.canSeek ? range.start : 0
  let position = first
  for await (const planes of decoder.blocks(first, range.end, allocate)) {
    stopIfAborted(options.signal)
    const { length } = planes[0]
    const [from, to] = [Math.max(0, range.start - position), Math.min(length, range.end - position)]
    if (to > from) yield to - from === length ? planes : planes.map((plane) => plane.subarray(from, to))
    position += length
    if (position >= range.end && options.end !== undefined) return
  }
  const soughtPastEnd = first > 0 && position === first
  const frameCount = soughtPastEnd ? Math.min(first, decoder.frameCount ?? first) : position
  checkReadRange(options, decoder.signal.sampleRate, frameCount)
}

function createReader(
  decoder: Decoder,
  options: ReadOptions,
  isRepeatable: boolean,
  close: () => Promise<void>,
): Reader {
  const { signal, isLengthExact } = decoder
  const exactLength = isLengthExact ? decoder.frameCount : undefined
  const range = checkReadRange(options, signal.sampleRate, exactLength ?? Infinity)
  const lengthTo = (end = Infinity): number | undefined =>
    end < Infinity && end > range.start ? end - range.start : undefined
  const fill = decoder.fill?.bind(decoder)
  return {
    ...signal,
    frameCount: exactLength === undefined ? undefined : lengthTo(range.end),
    expectedFrameCount: lengthTo(range.end) ?? lengthTo(decoder.frameCount),
    isRepeatable,
    blocks: (allocate) => blocksInRange(decoder, range, options, allocate),
    fill: fill && ((planes, dtype) => fill(planes, dtype, range.start)),
    close,
  }
}

/** The options must have passed `checkReadOptions`. */
export async function openReader(from: AudioSource, options: ReadOptions): Promise<Reader> {
  const source = await openSource(from, options.signal)
  let decoder: Decoder | undefined
  let closing: Promise<void> | undefined
  async function release(): Promise<void> {
    // Close the source first, since a decoder may be waiting on it.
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
