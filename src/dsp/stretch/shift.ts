// Multiplies every frequency by a ratio: stretches by as much, and resamples piece by piece to the first length.
import { allocatePlanes, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import { reusingAllocator, type Allocate } from '../../base/uncleared.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { createResampler, resampledLength, resamplerLatency, type ResamplerOptions } from '../resample/resampler.js'
import { Stretcher, stretchLatency, type StretchJob } from './stretch.js'
import type { VocoderShape } from './vocoder.js'

export interface ShiftJob extends VocoderShape {
  readonly dtype: DType
  readonly ratio: number
}

/** A ratio of pitches is rounded to this many parts, which is within 0.002 cents. */
const RATIO_PARTS = 1 << 20
/** Enough frames to outweigh the set-up of the vocoder and the resampler for each piece. */
const PIECE_FRAMES = 65_536

function stepsOf(job: ShiftJob): { stretch: StretchJob; resampling: ResamplerOptions } {
  const from = Math.round(RATIO_PARTS * Math.max(1, job.ratio))
  const to = Math.round(RATIO_PARTS / Math.min(1, job.ratio))
  return {
    stretch: { ...job, speed: to / from, outputLength: (frames) => resampledLength(frames, to, from) },
    resampling: { from, to, quality: 'high', dtype: precisionOf(job.dtype), channelCount: job.channelCount },
  }
}

/** The most input frames that can be waiting for their output. */
export function shiftLatency(job: ShiftJob): number {
  const { stretch, resampling } = stepsOf(job)
  return stretchLatency(stretch) + resamplerLatency(resampling) * stretch.speed
}

export function createShifter(job: ShiftJob, allocate: Allocate): BlockProcessor {
  const { dtype, channelCount } = job
  const precision = precisionOf(dtype)
  const { stretch, resampling } = stepsOf(job)
  const stretcher = new Stretcher(stretch)
  const allocateStretched = reusingAllocator()
  const resampler = createResampler(resampling, reusingAllocator())
  /** Input frames that have had no output yet. */
  let owed = 0

  function push(input: Block, last: boolean): Rendered {
    owed += lengthOf(input)
    const planes = allocate(dtype, channelCount, owed)
    let written = 0
    let saturated = 0
    function keep(pieces: readonly Plane[]): void {
      const length = Math.min(lengthOf(pieces), owed - written)
      saturated += withBlockIo(precision, 0, (io) => {
        const levels = io.allocate()
        pieces.forEach((piece, channel) => {
          forEachBlock(length, (start, count) => {
            io.load(piece, precision, start, count, levels)
            io.store(levels, planes[channel], dtype, written + start, count)
          })
        })
        return io.saturated
      })
      written += length
    }
    for (const piece of stretcher.push(input, last, precision, PIECE_FRAMES, allocateStretched)) {
      keep(resampler.push(piece.planes, false).planes)
    }
    if (last) keep(resampler.push(allocatePlanes(precision, channelCount, 0), true).planes)
    owed -= written
    return { planes: planes.map((plane) => plane.subarray(0, written)), saturated }
  }
  return { push }
}
