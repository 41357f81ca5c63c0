import { allocatePlanes, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Rendered } from '../../kernels/driver.js'
import { createResampler, resampledLength } from '../resample/resampler.js'
import { stretch, stretchBytes, type StretchJob } from './vocoder.js'

/** A ratio of pitches is rounded to this many parts, which is within 0.002 cents. */
const RATIO_PARTS = 1 << 20
/** Enough frames to outweigh the resampler's set-up for each push. */
const MIN_PUSH_FRAMES = 32_768

export function stretchPlanes(job: StretchJob): Rendered {
  const { dtype } = job
  return withBlockIo(precisionOf(dtype), stretchBytes(job), (io) => {
    const planes = allocatePlanes(dtype, job.planes.length, job.frameCount)
    stretch(io, job, (levels, start, count, channel) => io.store(levels, planes[channel], dtype, start, count))
    return { planes, saturated: io.saturated }
  })
}

/** Multiplies every frequency by `ratio`: stretches by as much, and resamples piece by piece to the first length. */
export function shiftPlanes(input: readonly Plane[], dtype: DType, ratio: number, windowSize: number): Rendered {
  const channelCount = input.length
  const frameCount = input[0].length
  const precision = precisionOf(dtype)
  const [from, to] = [RATIO_PARTS * Math.max(1, ratio), RATIO_PARTS / Math.min(1, ratio)].map(Math.round)
  const job = { planes: input, dtype, speed: to / from, frameCount: resampledLength(frameCount, to, from), windowSize }
  const resampler = createResampler({ from, to, quality: 'high', dtype: precision, channelCount })
  return withBlockIo(precision, stretchBytes(job), (io) => {
    const planes = allocatePlanes(dtype, channelCount, frameCount)
    const waiting = allocatePlanes(precision, channelCount, Math.min(job.frameCount, MIN_PUSH_FRAMES + windowSize))
    const block = io.allocate()
    let [pushed, written] = [0, 0]

    function keep(pieces: readonly Plane[]): void {
      const length = Math.min(pieces[0].length, frameCount - written)
      pieces.forEach((piece, channel) => {
        forEachBlock(length, (start, count) => {
          io.load(piece, precision, start, count, block)
          io.store(block, planes[channel], dtype, written + start, count)
        })
      })
      written += length
    }

    stretch(io, job, (levels, start, count, channel) => {
      io.store(levels, waiting[channel], precision, start - pushed, count)
      const held = start + count - pushed
      const last = start + count === job.frameCount
      if (channel < channelCount - 1 || (held < MIN_PUSH_FRAMES && !last)) return
      const pieces = waiting.map((plane) => plane.subarray(0, held))
      keep(resampler.push(pieces, last).planes)
      pushed += held
    })
    return { planes, saturated: io.saturated }
  })
}
