// Joins blocks whose total length is not known, without holding the audio twice.
import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { planeToFill } from '../../base/uncleared.js'
import type { LazyPlane } from '../../kernels/pending.js'
import { computeInto, keepBlock } from './compute.js'

interface ResizableBuffer extends ArrayBuffer {
  resize?(byteLength: number): void
}

/** Blocks are kept as they are up to this size. Past it, they are moved into a page that can be given back at once. */
const PAGE_BYTES = 1 << 22

/** Shrinking a resizable buffer frees its memory now. Any other waits for the garbage collector. */
function createPage(byteLength: number): ResizableBuffer {
  const Resizable = ArrayBuffer as new (length: number, options: { maxByteLength: number }) => ResizableBuffer
  return new Resizable(byteLength, { maxByteLength: byteLength })
}

export class PlaneJoiner {
  readonly #dtype: DType
  readonly #pages: Plane[] = []
  #recent: LazyPlane[] = []
  #recentLength = 0

  constructor(dtype: DType) {
    this.#dtype = dtype
  }

  add(plane: LazyPlane): void {
    const { bytes, Array: Samples } = DTYPES[this.#dtype]
    this.#recent.push(keepBlock([plane], this.#dtype)[0])
    this.#recentLength += plane.length
    if (this.#recentLength * bytes < PAGE_BYTES) return
    const page = new Samples(createPage(this.#recentLength * bytes), 0, this.#recentLength)
    let offset = 0
    for (const part of this.#recent) {
      computeInto(part, this.#dtype, page, offset)
      offset += part.length
    }
    this.#pages.push(page)
    this.#recent = []
    this.#recentLength = 0
  }

  /** Call it once. */
  finish(): Plane {
    const joined = planeToFill(
      this.#dtype,
      this.#pages.reduce((total, page) => total + page.length, this.#recentLength),
    )
    let offset = 0
    for (const page of this.#pages) {
      joined.set(page, offset)
      offset += page.length
      ;(page.buffer as ResizableBuffer).resize?.(0)
    }
    for (const part of this.#recent) {
      computeInto(part, this.#dtype, joined, offset)
      offset += part.length
    }
    return joined
  }
}
