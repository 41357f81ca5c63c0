// Decides whether a change to some samples can wait until they are read, which saves a copy of them all.
import { DTYPES, type DType } from '../../base/dtype.js'
import { isReused, type Allocate } from '../../base/uncleared.js'
import { LONG_BLOCK_FRAMES } from '../../kernels/blocks.js'
import { transform, type BlockProcessor, type BlockSetup, type Rendered } from '../../kernels/driver.js'
import { lengthOf, PendingPlane, type Block, type LazyPlane, type SampleChange } from '../../kernels/pending.js'
import { extremesOf, knownExtremes } from '../levels/extremes.js'
import { peakOf } from '../levels/moments.js'

/** Every read repeats the pending steps, so a longer list is computed and stored. */
const MAX_PENDING_STEPS = 8
/** A pending plane keeps its storage alive. The whole buffer may be at most this many times the plane's size. */
const MAX_KEPT_SHARE = 8

/** An upper bound on the peak, found without reading the samples. */
function peakBoundOf(plane: LazyPlane, dtype: DType): number {
  const extremes = knownExtremes(plane)
  if (extremes) return peakOf(extremes)
  if (plane instanceof PendingPlane) return plane.peakBound
  return DTYPES[dtype].isFloat ? DTYPES[dtype].max : 1
}

/** The bound after the change and its rounding, if that proves that nothing overflows or clips. */
function safeBound(change: SampleChange, peak: number): number | undefined {
  const { isFloat, max, fullScale } = DTYPES[change.dtype]
  const bound = change.bound(peak)
  if (!(bound <= (isFloat ? max : 1))) return undefined
  if (!isFloat) return Math.ceil(bound * fullScale) / fullScale
  return change.dtype === 'f32' ? Math.fround(bound) : bound
}

function deferred(plane: LazyPlane, dtype: DType, change: SampleChange, firstFrame: number): PendingPlane | undefined {
  const { stored, storedDType, steps } =
    plane instanceof PendingPlane ? plane : { stored: plane, storedDType: dtype, steps: [] }
  const savesMemory =
    DTYPES[change.dtype].bytes >= DTYPES[storedDType].bytes &&
    (isReused(stored) || stored.byteLength * MAX_KEPT_SHARE >= stored.buffer.byteLength)
  if (!savesMemory || steps.length >= MAX_PENDING_STEPS) return undefined
  const bound = safeBound(change, peakBoundOf(plane, dtype)) ?? safeBound(change, peakOf(extremesOf(plane, dtype)))
  if (bound === undefined) return undefined
  return new PendingPlane(stored, storedDType, [...steps, { change, firstFrame }], bound)
}

/** Makes a change to each channel, at once and into new planes. `firstFrame` is where the block lies in the audio. */
function computeChanges(
  block: Block,
  dtype: DType,
  changes: readonly SampleChange[],
  firstFrame: number,
  allocate?: Allocate,
): Rendered {
  const work: BlockSetup = (io) => (levels, count, start, channel) =>
    changes[channel].apply(io.workspace, levels, count, firstFrame + start)
  return transform(block, dtype, work, {
    dtype: changes[0].dtype,
    precision: changes[0].precision,
    blockFrames: LONG_BLOCK_FRAMES,
    allocate,
  })
}

/**
 * Applies one change to all channels, or one to each, all of one precision and dtype. Errors and clipping must show at
 * the call, so a change is left pending only where a bound on the peak proves that there are none.
 */
export function createChanger(dtype: DType, changes: readonly SampleChange[], allocate?: Allocate): BlockProcessor {
  let position = 0
  return {
    push(block) {
      const firstFrame = position
      position += lengthOf(block)
      const each = block.map((_, channel) => changes[channel] ?? changes[0])
      const planes = lengthOf(block) > 0 && block.map((plane, i) => deferred(plane, dtype, each[i], firstFrame))
      if (planes && planes.every((plane) => plane !== undefined)) return { planes, saturated: 0 }
      return computeChanges(block, dtype, each, firstFrame, allocate)
    },
  }
}
