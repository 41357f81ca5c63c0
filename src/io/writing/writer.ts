// One file being written. `write`, `encode`, `createWriter` and streams all use it.
import { platform } from '#platform'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { fail } from '../../base/errors.js'
import { reusingAllocator } from '../../base/uncleared.js'
import { stopIfAborted } from '../../checks/abort.js'
import { computeBlock } from '../../dsp/planes/compute.js'
import { convertPlanes } from '../../dsp/planes/convert.js'
import type { Encoder } from '../../formats/format.js'
import type { WriteOptions, WriteResult } from '../../formats/write-options.js'
import type { Rendered } from '../../kernels/driver.js'
import { sliceBlock, type Block } from '../../kernels/pending.js'
import type { Signal } from '../../value/signal.js'
import { blockOf } from '../../value/value.js'
import { checkLocation } from '../reading/open-source.js'
import { planWrite, refuseClipping, reportClipping, type WritePlan } from './plan.js'
import { openFileSink, type AtomicSink } from './sinks.js'

/** Make one call at a time. A call that fails has aborted the file. */
export interface Writer {
  /** Planes of the signal that it was opened for, which may be empty. `saturated` is added to the count. */
  append(block: Rendered<Block>): Promise<void>
  /** Reports clipping, and moves the finished file to its path. */
  finish(): Promise<WriteResult>
  /** Leaves any old file whole. Never fails, and does nothing after `finish`. */
  abort(): Promise<void>
}

/** A long value goes in slices, so that an abort is heeded and a conversion needs no full-length copy. */
const SLICE_SAMPLES = 1 << 20

export async function startWriter({ format, input, context }: WritePlan, sink: AtomicSink): Promise<Writer> {
  let encoder: Encoder | undefined
  let frameCount = 0
  let saturated = 0
  let isOver = false
  const allocate = reusingAllocator()

  function closeEncoder(): void {
    isOver = true
    const open = encoder
    encoder = undefined
    open?.close?.()
  }
  async function abort(): Promise<void> {
    if (!isOver) await sink.discard()
    closeEncoder()
  }
  async function guarded<A>(job: () => Promise<A>): Promise<A> {
    try {
      stopIfAborted(context.options.signal)
      return await job()
    } catch (error) {
      await abort()
      throw error
    }
  }
  const active = (): Encoder => encoder ?? fail('ParameterError', 'the file is closed already; start a new one')

  async function appendSlice(planes: Block): Promise<number> {
    const fused = await active().appendConverting?.(computeBlock(planes, input.dtype, allocate), input.dtype)
    if (fused !== undefined) return fused
    const converted = convertPlanes(planes, input.dtype, context.signal.dtype, allocate)
    await active().append(converted.planes)
    return converted.saturated
  }

  async function append(block: Rendered<Block>): Promise<void> {
    const { length } = block.planes[0]
    const step = Math.floor(SLICE_SAMPLES / input.channelCount)
    frameCount += length
    saturated += block.saturated
    for (let start = 0; start < length; start += step) {
      refuseClipping(saturated, context)
      stopIfAborted(context.options.signal)
      saturated += await appendSlice(sliceBlock(block.planes, start, start + step))
    }
    refuseClipping(saturated, context)
  }

  async function finish(): Promise<WriteResult> {
    if (frameCount === 0)
      fail('InvariantError', 'there are no frames, and a file needs at least one; append some first')
    await active().finish()
    reportClipping(saturated, context)
    stopIfAborted(context.options.signal)
    await sink.commit()
    closeEncoder()
    return Object.freeze({ bytes: sink.size, saturated })
  }

  encoder = await guarded(async () => (await format.load())(sink, context))
  return { append: (block) => guarded(() => append(block)), finish: () => guarded(finish), abort }
}

/** Pending steps are computed slice by slice, so the value is not copied whole. */
export function appendAudio(writer: Writer, audio: AudioSamples): Promise<void> {
  return writer.append({ planes: blockOf(audio), saturated: audio.saturated })
}

/** Checks the path and the options. `frameCount` must be exact if it is given. */
export async function openWriter(
  path: string | URL,
  input: Signal,
  options: WriteOptions | undefined,
  frameCount?: number,
): Promise<Writer> {
  const target = await platform.resolvePath(checkLocation('path', path))
  const plan = planWrite(input, options, frameCount, target)
  stopIfAborted(plan.context.options.signal)
  return startWriter(plan, await openFileSink(target))
}
