// One file being written. `write`, `encode`, `createWriter` and streams all use it.
import { platform } from '#platform'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { withSource } from '../../base/boundary.js'
import { fail } from '../../base/errors.js'
import { reusingAllocator } from '../../base/uncleared.js'
import { createPacer, stopIfAborted } from '../../checks/abort.js'
import { computeBlock } from '../../dsp/planes/compute.js'
import { convertPlanes } from '../../dsp/planes/convert.js'
import type { Encoder } from '../../formats/format.js'
import type { WriteOptions, WriteResult } from '../../formats/write-options.js'
import type { Rendered } from '../../kernels/driver.js'
import { sliceBlock, type Block } from '../../kernels/pending.js'
import { ClippingTally } from '../../value/saturation.js'
import type { Signal } from '../../value/signal.js'
import { blockOf, clippingOf } from '../../value/value.js'
import { checkLocation } from '../reading/open-source.js'
import { planWrite, refuseClipping, reportClipping, type WritePlan } from './plan.js'
import { openFileSink, type AtomicSink } from './sinks.js'

/** Make one call at a time. A call that fails has aborted the file. */
export interface Writer {
  /** Planes of the signal that it was opened for, which may be empty. `saturated` is added to the count. */
  append(block: Rendered<Block>): Promise<void>
  /** The same for a value. Its pending steps are computed slice by slice, so it is not copied whole. */
  appendAudio(audio: AudioSamples): Promise<void>
  /** Reports clipping, and moves the finished file to its path. */
  finish(): Promise<WriteResult>
  /** Leaves any old file whole. Never fails, and does nothing after `finish`. */
  abort(): Promise<void>
}

/** A long value goes in slices, so that an abort is heeded and a conversion needs no full-length copy. */
const PCM_SLICE_SAMPLES = 1 << 20
const CODEC_SLICE_SAMPLES = 1 << 16

export async function startWriter(
  { format, input, context }: WritePlan,
  sink: AtomicSink,
  path?: string,
): Promise<Writer> {
  let encoder: Encoder | undefined
  let frameCount = 0
  const clipped = new ClippingTally()
  let isOver = false
  const allocate = reusingAllocator()
  const pace = createPacer(context.options.signal)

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
      throw withSource(error, path)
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
    const step = Math.floor((active().appendConverting ? PCM_SLICE_SAMPLES : CODEC_SLICE_SAMPLES) / input.channelCount)
    frameCount += length
    clipped.add(block.saturated)
    for (let start = 0; start < length; start += step) {
      refuseClipping(clipped.total, context)
      await pace()
      clipped.add(await appendSlice(sliceBlock(block.planes, start, start + step)))
    }
    refuseClipping(clipped.total, context)
  }

  async function finish(): Promise<WriteResult> {
    if (frameCount === 0)
      fail('InvariantError', 'there are no frames, and a file needs at least one; append some first')
    await active().finish()
    reportClipping(clipped.total, context)
    stopIfAborted(context.options.signal)
    await sink.commit()
    closeEncoder()
    return Object.freeze({ bytes: sink.size, saturated: clipped.total })
  }

  encoder = await guarded(async () => (await format.load())(sink, context))
  function appendAudio(audio: AudioSamples): Promise<void> {
    clipped.include(clippingOf(audio))
    return guarded(() => append({ planes: blockOf(audio), saturated: 0 }))
  }
  return { append: (block) => guarded(() => append(block)), appendAudio, finish: () => guarded(finish), abort }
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
  const sink = await openFileSink(target, plan.context.options).catch((error: unknown) => {
    throw withSource(error, target)
  })
  return startWriter(plan, sink, target)
}
