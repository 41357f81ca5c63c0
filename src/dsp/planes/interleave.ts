import { DTYPES, type DType, type Plane, type SampleArray } from '../../base/dtype.js'
import { planesToFill, planeToFill } from '../../base/uncleared.js'
import { BLOCK_FRAMES, forEachBlockOf } from '../../kernels/blocks.js'
import { withWorkspace } from '../../kernels/workspace.js'

/** Frames per block when all channels are in it at once. */
export function framesPerBlock(channelCount: number): number {
  return Math.max(32, Math.floor((2 * BLOCK_FRAMES) / channelCount))
}

function reorder(direction: 'interleave' | 'deinterleave', flat: Plane, planes: readonly Plane[], dtype: DType): void {
  const channelCount = planes.length
  const blockFrames = framesPerBlock(channelCount)
  const { bytes } = DTYPES[dtype]
  withWorkspace(0, (workspace) => {
    const frames = workspace.allocate(dtype, blockFrames * channelCount)
    const rows = workspace.allocate(dtype, blockFrames * channelCount)
    forEachBlockOf(blockFrames, planes[0].length, (start, count) => {
      const block = workspace.view(dtype, frames, count * channelCount)
      const row = (channel: number): Plane => workspace.view(dtype, rows + channel * count * bytes, count)
      if (direction === 'interleave')
        planes.forEach((plane, channel) => row(channel).set(plane.subarray(start, start + count)))
      else block.set(flat.subarray(start * channelCount, (start + count) * channelCount))
      workspace.kernels[direction](bytes, frames, rows, count * bytes, channelCount, count)
      if (direction === 'interleave') flat.set(block, start * channelCount)
      else planes.forEach((plane, channel) => plane.set(row(channel), start))
    })
  })
}

export function interleave<D extends DType>(planes: readonly Plane[], dtype: D): SampleArray<D> {
  const flat = planeToFill(dtype, planes.length * planes[0].length)
  reorder('interleave', flat, planes, dtype)
  return flat
}

export function deinterleave(flat: Plane, dtype: DType, channelCount: number): Plane[] {
  const planes = planesToFill(dtype, channelCount, flat.length / channelCount)
  reorder('deinterleave', flat, planes, dtype)
  return planes
}
