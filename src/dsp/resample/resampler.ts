// Runs rate changers in series. Each works in hops at fixed frames, so the bits do not depend on how the input is split.
import { BoundedCache } from '../../base/bounded-cache.js'
import { precisionOf, type DType, type Precision } from '../../base/dtype.js'
import { planesToFill, type Allocate } from '../../base/uncleared.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'
import { bytesFor } from '../fft/scratch.js'
import { designChangers, type ResampleQuality } from './design.js'
import { HopBuffer, type Backlog, type RateChanger, type Sink } from './hop-buffer.js'
import { outputFrameAt, ratioOf } from './ratio.js'

export type { ResampleQuality }

export interface ResamplerOptions {
  /** Whole and positive, as is `to`. */
  readonly from: number
  readonly to: number
  readonly quality: ResampleQuality
  /** Of the planes, in and out. */
  readonly dtype: DType
  readonly channelCount: number
}

export interface Resampler extends BlockProcessor {
  push(planes: Block, last: boolean): Rendered
}

interface Design {
  readonly changers: readonly RateChanger[]
  /** Each changer's state before any input. */
  readonly silence: readonly Backlog[]
  readonly workspaceBytes: number
}

const designs = /* @__PURE__ */ new BoundedCache<Design>(1 << 20)

/** ceil(frames × to / from), in exact arithmetic. */
export function resampledLength(frames: number, from: number, to: number): number {
  return outputFrameAt(frames, { up: BigInt(to), down: BigInt(from) })
}

function designFor({ from, to, quality }: ResamplerOptions, precision: Precision): Design {
  const changers = designChangers(ratioOf(to, from), quality, precision)
  let firstFrame = 0
  const silence = changers.map(({ ratio, margin }, index) => {
    // A filter rings before its input starts. Later changers need that; the result leaves it out.
    const period = Number(ratio.down)
    const start = index === changers.length - 1 ? 0 : Math.floor((firstFrame - margin) / period) * period
    const levels = new Float32Array(Math.max(0, firstFrame - (start - margin)))
    firstFrame = outputFrameAt(start, ratio)
    return { start, levels }
  })
  const bytes = changers.map(
    (changer) => changer.workspaceBytes + bytesFor(precision, changer.hop + 2 * changer.margin),
  )
  return { changers, silence, workspaceBytes: bytes.reduce((total, part) => total + part) }
}

function cachedDesign(options: ResamplerOptions): Design {
  const precision = precisionOf(options.dtype)
  return designs.getOrCreate(
    `${options.from} ${options.to} ${options.quality} ${precision}`,
    () => designFor(options, precision),
    ({ silence }) => silence.reduce((bytes, { levels }) => bytes + 4 * levels.length + 4096, 0),
  )
}

/** The most input frames that can be waiting for their output. */
export function resamplerLatency(options: ResamplerOptions): number {
  return cachedDesign(options).changers.reduceRight(
    (later, { hop, margin, ratio }) => hop + margin + (later * Number(ratio.down)) / Number(ratio.up),
    0,
  )
}

/** How many output frames are final once `frames` have come in and more may follow. */
function settledLength({ changers, silence }: Design, frames: number): number {
  return changers.reduce((available, { hop, margin, ratio }, index) => {
    const { start } = silence[index]
    return outputFrameAt(start + hop * Math.max(0, Math.floor((available - margin - start) / hop)), ratio)
  }, frames)
}

/** Binds the changers so that each feeds the next, and the last the sink, up to output frame `end`. */
function connect(io: BlockIo, changers: readonly RateChanger[], end: number, sink: Sink): HopBuffer[] {
  const [changer, ...later] = changers
  if (later.length === 0) return [new HopBuffer(io, changer, end, sink)]
  const rest = connect(io, later, end, sink)
  const handOn: Sink = (levels, start, count) =>
    rest[0].feed(start + count, (from, length, target) =>
      io.view(target, length).set(io.view(levels + (from - start) * io.levelBytes, length)),
    )
  return [new HopBuffer(io, changer, Infinity, handOn), ...rest]
}

/** Changes the sample rate, with no delay. The audio counts as silent before its start and after its end. */
export function createResampler(options: ResamplerOptions, allocate: Allocate = planesToFill): Resampler {
  const { from, to, dtype, channelCount } = options
  const precision = precisionOf(dtype)
  const design = cachedDesign(options)
  const backlogs = Array.from({ length: channelCount }, () => design.silence)
  let framesIn = 0
  let framesOut = 0

  function push(input: Block, last: boolean): Rendered {
    const inputEnd = framesIn + input[0].length
    const outputEnd = last ? resampledLength(inputEnd, from, to) : settledLength(design, inputEnd)
    const planes = allocate(dtype, channelCount, outputEnd - framesOut)
    return withBlockIo(precision, design.workspaceBytes, (io) => {
      let channel = 0
      const buffers = connect(io, design.changers, outputEnd, (levels, start, count) =>
        io.store(levels, planes[channel], dtype, start - framesOut, Math.min(count, outputEnd - start)),
      )
      for (; channel < channelCount; channel++) {
        buffers.forEach((buffer, index) => buffer.restore(backlogs[channel][index]))
        buffers[0].feed(inputEnd, (start, count, target) =>
          io.load(input[channel], dtype, start - framesIn, count, target),
        )
        if (last) buffers.forEach((buffer) => buffer.flush())
        else backlogs[channel] = buffers.map((buffer) => buffer.save())
      }
      framesIn = inputEnd
      framesOut = outputEnd
      return { planes, saturated: io.saturated }
    })
  }
  return { push }
}
