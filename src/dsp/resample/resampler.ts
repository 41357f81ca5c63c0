// Runs rate changers in series. Each works in hops at fixed frames, so the bits do not depend on how the input is split.
import { BoundedCache } from '../../base/bounded-cache.js'
import { precisionOf, type DType, type Precision } from '../../base/dtype.js'
import { planesToFill, type Allocate } from '../../base/uncleared.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import { bytesFor } from '../fft/scratch.js'
import { designChangers, designLiveChangers, type ResampleQuality } from './design.js'
import { HopBuffer, type Backlog, type RateChanger, type Sink, type Wanted } from './hop-buffer.js'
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
  /** The same output in parts of at most `maxFrames`, so that memory does not grow with the ratio of the rates. */
  pushInParts(planes: Block, last: boolean, maxFrames: number): Generator<Rendered, void, unknown>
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
  const changers =
    quality === 'live'
      ? designLiveChangers(ratioOf(to, from), from, precision)
      : designChangers(ratioOf(to, from), quality, precision)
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

/** Binds the changers so that each feeds the next, and the last the sink, as far as it is `wanted`. */
function connect(io: BlockIo, changers: readonly RateChanger[], wanted: Wanted, sink: Sink): HopBuffer[] {
  const [changer, ...later] = changers
  if (later.length === 0) return [new HopBuffer(io, changer, wanted, sink)]
  const rest = connect(io, later, wanted, sink)
  const handOn: Sink = (levels, start, count) =>
    rest[0].feed(start + count, (from, length, target) =>
      io.view(target, length).set(io.view(levels + (from - start) * io.levelBytes, length)),
    )
  return [new HopBuffer(io, changer, { start: -Infinity, end: Infinity }, handOn), ...rest]
}

/** Changes the sample rate, with no delay. The audio counts as silent before its start and after its end. */
export function createResampler(options: ResamplerOptions, allocate: Allocate = planesToFill): Resampler {
  const { from, to, dtype, channelCount } = options
  const precision = precisionOf(dtype)
  const design = cachedDesign(options)
  const backlogs = Array.from({ length: channelCount }, () => design.silence)
  let framesIn = 0
  let framesOut = 0

  /** The output from frame `start` up to `end`. Unless `advances` is set, the same input can be given again. */
  function render(input: Block, last: boolean, wanted: Wanted, advances: boolean): Rendered {
    const planes = allocate(dtype, channelCount, wanted.end - wanted.start)
    return withBlockIo(precision, design.workspaceBytes, (io) => {
      let channel = 0
      const buffers = connect(io, design.changers, wanted, (levels, start, count) => {
        const [first, end] = [Math.max(start, wanted.start), Math.min(start + count, wanted.end)]
        const source = levels + (first - start) * io.levelBytes
        if (end > first) io.store(source, planes[channel], dtype, first - wanted.start, end - first)
      })
      for (; channel < channelCount; channel++) {
        buffers.forEach((buffer, index) => buffer.restore(backlogs[channel][index]))
        buffers[0].feed(framesIn + lengthOf(input), (start, count, target) =>
          io.load(input[channel], dtype, start - framesIn, count, target),
        )
        if (last) buffers.forEach((buffer) => buffer.flush())
        else if (advances) backlogs[channel] = buffers.map((buffer) => buffer.save())
      }
      return { planes, saturated: io.saturated }
    })
  }

  function* pushPiece(input: Block, last: boolean, maxFrames: number): Generator<Rendered, void, unknown> {
    const inputEnd = framesIn + lengthOf(input)
    const outputEnd = last ? resampledLength(inputEnd, from, to) : settledLength(design, inputEnd)
    do {
      const end = Math.min(outputEnd, framesOut + maxFrames)
      const part = render(input, last, { start: framesOut, end }, end === outputEnd)
      if (end === outputEnd) framesIn = inputEnd
      framesOut = end
      yield part
    } while (framesOut < outputEnd)
  }

  function* pushInParts(input: Block, last: boolean, maxFrames: number): Generator<Rendered, void, unknown> {
    // Each part works through its input anew, so that is kept short too.
    const step = Math.ceil((maxFrames * from) / to / 2)
    let start = 0
    for (; start + step < lengthOf(input); start += step)
      yield* pushPiece(sliceBlock(input, start, start + step), false, maxFrames)
    yield* pushPiece(start > 0 ? sliceBlock(input, start) : input, last, maxFrames)
  }

  return { pushInParts, push: (input, last) => pushPiece(input, last, Infinity).next().value as Rendered }
}
