// A plane that is computed as it is read: stored samples, and the changes still to be made to them.
import { DTYPES, type DType, type Plane, type Precision } from '../base/dtype.js'
import { forEachBlockOf, LONG_BLOCK_FRAMES } from './blocks.js'
import type { Pointer, Workspace } from './workspace.js'

/** A change that works sample by sample, such as a gain. It has no state, so any stretch can be computed alone. */
export interface SampleChange {
  /** The width of its arithmetic, which holds the input's dtype exactly. */
  readonly precision: Precision
  /** The dtype that its results are rounded to. */
  readonly dtype: DType
  /** The largest magnitude that it can make of levels within ±`peak`, before rounding. NaN if there is no limit. */
  bound(peak: number): number
  /** Works in place on `count` levels, at most a long block, which are frames `frame` onward of the audio. */
  apply(workspace: Workspace, levels: Pointer, count: number, frame: number): void
}

interface PendingStep {
  readonly change: SampleChange
  /** The frame number that the change gives to the plane's first sample. */
  readonly firstFrame: number
}

/** No step may overflow or clip, since reading reports neither. `applyChange` makes sure of that. */
export class PendingPlane {
  readonly length: number

  constructor(
    readonly stored: Plane,
    readonly storedDType: DType,
    readonly steps: readonly PendingStep[],
    /** No level is larger than this. */
    readonly peakBound: number,
  ) {
    this.length = stored.length
  }

  /** As a typed array's, for indices of zero or more. */
  subarray(start: number, end?: number): PendingPlane {
    const steps = this.steps.map(({ change, firstFrame }) => ({ change, firstFrame: firstFrame + start }))
    return new PendingPlane(this.stored.subarray(start, end), this.storedDType, steps, this.peakBound)
  }
}

/** One channel's samples, stored or pending. `BlockIo.load` reads either. */
export type LazyPlane = Plane | PendingPlane

/** A stretch of audio: one plane per channel, all of one length. */
export type Block = readonly LazyPlane[]

export const lengthOf = (block: Block): number => block[0].length

/** Frames `start` up to `end`, sharing storage. Either may lie past the end. */
export const sliceBlock = (block: Block, start: number, end?: number): Block =>
  block.map((plane) => plane.subarray(start, end))

/** Puts `count` levels of the plane at `target`, from frame `start` on. Each step rounds as it would have if stored. */
export function loadPending(
  workspace: Workspace,
  { stored, storedDType, steps }: PendingPlane,
  start: number,
  count: number,
  precision: Precision,
  target: Pointer,
): void {
  const { kernels } = workspace
  const raw = workspace.allocate('f64', LONG_BLOCK_FRAMES)
  const inOtherPrecision = workspace.allocate('f64', LONG_BLOCK_FRAMES)
  // Where the block under way is, in which dtype, and where it must end up.
  let levels = raw
  let dtype = storedDType
  let destination = target

  function convertTo(next: Precision, length: number): void {
    if (next === dtype) return
    const place = next === precision ? destination : inOtherPrecision
    kernels[next].decode(DTYPES[dtype].code, levels, place, length)
    dtype = next
    levels = place
  }

  function loadBlock(done: number, length: number): void {
    destination = target + done * DTYPES[precision].bytes
    dtype = storedDType
    levels = dtype === precision && dtype === steps[0].change.precision ? destination : raw
    workspace.view(dtype, levels, length).set(stored.subarray(start + done, start + done + length))
    for (const { change, firstFrame } of steps) {
      convertTo(change.precision, length)
      change.apply(workspace, levels, length, firstFrame + start + done)
      if (change.dtype === 'f32' || change.dtype === 'f64') convertTo(change.dtype, length)
      else kernels[change.precision].roundToIntegers(DTYPES[change.dtype].code, levels, length)
    }
    convertTo(precision, length)
  }

  forEachBlockOf(LONG_BLOCK_FRAMES, count, loadBlock)
}
