import { DTYPES, type DType, type Plane, type Precision, type SampleArray } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import type { FloatKernels } from './binary.generated.js'
import { withWorkspace, type Pointer, type Workspace } from './workspace.js'

/** Frames per block: a few blocks fit in the first-level cache, and the cost of a call vanishes. */
export const BLOCK_FRAMES = 4096

/** Carries samples between typed arrays and scratch memory, where they are levels in full scale of one precision. */
export class BlockIo {
  /** The kernels for this precision. */
  readonly kernels: FloatKernels
  /** Bytes per level in scratch memory. */
  readonly levelBytes: number
  /** How many stored samples were beyond ±1 and cut. */
  saturated = 0
  readonly #staging: Pointer

  constructor(
    readonly workspace: Workspace,
    readonly precision: Precision,
  ) {
    this.kernels = workspace.kernels[precision]
    this.levelBytes = DTYPES[precision].bytes
    this.#staging = workspace.allocate('f64', BLOCK_FRAMES)
  }

  allocate(length: number = BLOCK_FRAMES): Pointer {
    return this.workspace.allocate(this.precision, length)
  }

  view(pointer: Pointer, length: number): SampleArray<Precision> {
    return this.workspace.view(this.precision, pointer, length)
  }

  /** Puts `count` levels, of any number, at `target`, from frame `start` on. Frames outside the plane are silence. */
  load(plane: Plane, dtype: DType, start: number, count: number, target: Pointer): void {
    if ((count <= BLOCK_FRAMES || dtype === this.precision) && start >= 0 && start + count <= plane.length) {
      return this.#loadBlock(plane, dtype, start, count, target)
    }
    const first = Math.min(count, Math.max(0, -start))
    const last = Math.max(first, Math.min(count, plane.length - start))
    if (first > 0) this.view(target, first).fill(0)
    if (last < count) this.view(target + last * this.levelBytes, count - last).fill(0)
    for (let done = first; done < last; done += BLOCK_FRAMES) {
      this.#loadBlock(plane, dtype, start + done, Math.min(BLOCK_FRAMES, last - done), target + done * this.levelBytes)
    }
  }

  #loadBlock(plane: Plane, dtype: DType, start: number, count: number, target: Pointer): void {
    const raw = dtype === this.precision ? target : this.#staging
    this.workspace.view(dtype, raw, count).set(plane.subarray(start, start + count))
    if (raw !== target) this.kernels.decode(DTYPES[dtype].code, raw, target, count)
  }

  /** Writes `count` levels, of any number, into the plane at frame `start`, rounding and saturating integers. */
  store(source: Pointer, plane: Plane, dtype: DType, start: number, count: number, knownFinite = false): void {
    if (knownFinite && dtype === this.precision) return plane.set(this.view(source, count), start)
    for (let done = 0; done < count; done += BLOCK_FRAMES) {
      const length = Math.min(BLOCK_FRAMES, count - done)
      const raw = this.encode(source + done * this.levelBytes, dtype, length)
      plane.set(this.workspace.view(dtype, raw, length), start + done)
    }
  }

  /** Turns up to one block of levels into raw samples, and says where they are until the next call. */
  encode(levels: Pointer, dtype: DType, count: number): Pointer {
    const raw = dtype === this.precision ? levels : this.#staging
    const cut =
      raw === levels
        ? this.kernels.allFinite(levels, count) - 1
        : this.kernels.encode(DTYPES[dtype].code, levels, raw, count)
    if (cut < 0) {
      const culprit = this.view(levels, count).find((level) => !Number.isFinite(level)) ?? `too large for ${dtype}`
      const fix = 'look for a division by zero, a callback that returns no number, or too much gain'
      fail('InvariantError', `a resulting sample is ${culprit}, and every sample must be finite; ${fix}`)
    }
    this.saturated += cut
    return raw
  }
}

/** {@link withWorkspace} for jobs that move audio in and out. */
export function withBlockIo<A>(precision: Precision, bytes: number, job: (io: BlockIo) => A): A {
  return withWorkspace(bytes, (workspace) => job(new BlockIo(workspace, precision)))
}
