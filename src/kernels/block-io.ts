import { DTYPES, type DType, type Plane, type Precision, type SampleArray } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import type { FloatKernels } from './binary.generated.js'
import { BLOCK_FRAMES, forEachBlock } from './blocks.js'
import { loadPending, PendingPlane, type LazyPlane } from './pending.js'
import { withWorkspace, type Pointer, type Workspace } from './workspace.js'

/** Carries samples between typed arrays and scratch memory, where they are levels in full scale of one precision. */
export class BlockIo {
  /** The kernels for this precision. */
  readonly kernels: FloatKernels
  /** Bytes per level in scratch memory. */
  readonly levelBytes: number
  /** How many stored samples were beyond ±1 and clipped. */
  saturated = 0
  readonly #staging: Pointer
  #extremes: Float64Array | undefined
  readonly #extremesAt: Pointer

  constructor(
    readonly workspace: Workspace,
    readonly precision: Precision,
  ) {
    this.kernels = workspace.kernels[precision]
    this.levelBytes = DTYPES[precision].bytes
    this.#staging = workspace.allocate('f64', BLOCK_FRAMES)
    this.#extremesAt = workspace.allocate('f64', 2)
  }

  allocate(length: number = BLOCK_FRAMES): Pointer {
    return this.workspace.allocate(this.precision, length)
  }

  view(pointer: Pointer, length: number): SampleArray<Precision> {
    return this.workspace.view(this.precision, pointer, length)
  }

  /** The lowest and the highest of `count` levels, valid until the next call. */
  extremes(levels: Pointer, count: number): Float64Array {
    this.kernels.extremes(levels, count, this.#extremesAt)
    return (this.#extremes ??= this.workspace.view('f64', this.#extremesAt, 2))
  }

  /** Puts `count` levels, of any number, at `target`, from frame `start` on. Frames outside the plane are silence. */
  load(plane: LazyPlane, dtype: DType, start: number, count: number, target: Pointer): void {
    const first = Math.min(count, Math.max(0, -start))
    const last = Math.max(first, Math.min(count, plane.length - start))
    if (first > 0) this.view(target, first).fill(0)
    if (last < count) this.view(target + last * this.levelBytes, count - last).fill(0)
    if (last > first) this.#loadInside(plane, dtype, start + first, last - first, target + first * this.levelBytes)
  }

  #loadInside(plane: LazyPlane, dtype: DType, start: number, count: number, target: Pointer): void {
    if (plane instanceof PendingPlane) {
      return this.workspace.scoped((workspace) => loadPending(workspace, plane, start, count, this.precision, target))
    }
    if (dtype === this.precision) return this.view(target, count).set(plane.subarray(start, start + count))
    forEachBlock(count, (done, length) => {
      this.workspace.view(dtype, this.#staging, length).set(plane.subarray(start + done, start + done + length))
      this.kernels.decode(DTYPES[dtype].code, this.#staging, target + done * this.levelBytes, length)
    })
  }

  /** Writes `count` levels, of any number, into the plane at frame `start`, rounding and clipping integers. */
  store(source: Pointer, plane: Plane, dtype: DType, start: number, count: number, knownFinite = false): void {
    if (knownFinite && dtype === this.precision) return plane.set(this.view(source, count), start)
    forEachBlock(count, (done, length) => {
      const raw = this.encode(source + done * this.levelBytes, dtype, length)
      plane.set(this.workspace.view(dtype, raw, length), start + done)
    })
  }

  /** Turns up to one block of levels into raw samples, and says where they are until the next call. */
  encode(levels: Pointer, dtype: DType, count: number): Pointer {
    const raw = dtype === this.precision ? levels : this.#staging
    const clipped =
      raw === levels
        ? this.kernels.allFinite(levels, count) - 1
        : this.kernels.encode(DTYPES[dtype].code, levels, raw, count)
    if (clipped < 0) {
      const culprit = this.view(levels, count).find((level) => !Number.isFinite(level)) ?? `too large for ${dtype}`
      const fix = 'look for a division by zero, a callback that returns no number, or too much gain'
      fail('InvariantError', `a resulting sample is ${culprit}, and every sample must be finite; ${fix}`)
    }
    this.saturated += clipped
    return raw
  }
}

/** {@link withWorkspace} for jobs that move audio in and out. */
export function withBlockIo<A>(precision: Precision, bytes: number, job: (io: BlockIo) => A): A {
  return withWorkspace(bytes, (workspace) => job(new BlockIo(workspace, precision)))
}
