// Joins blocks whose total length is not known, without holding the audio twice.
import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { planeToFill } from '../../base/uncleared.js'
import type { LazyPlane } from '../../kernels/pending.js'
import { computeInto, keepBlock } from './compute.js'

interface ResizableBuffer extends ArrayBuffer {
  readonly resizable?: boolean
  resize?(byteLength: number): void
}

/** Blocks are kept as they are up to this size. Past it, they are moved into a page that can be given back at once. */
const PAGE_BYTES = 1 << 22
/** A header may lie, so the length that it states is allocated only once this share of it has come. */
const CREDIBLE_SHARE = 1 / 128

/** Shrinking a resizable buffer frees its memory now. Any other waits for the garbage collector. */
function createPage(byteLength: number): ResizableBuffer {
  const Resizable = ArrayBuffer as new (length: number, options: { maxByteLength: number }) => ResizableBuffer
  return new Resizable(byteLength, { maxByteLength: byteLength })
}

export class PlaneJoiner {
  readonly #dtype: DType
  readonly #expectedLength: number
  readonly #pages: Plane[] = []
  #recent: LazyPlane[] = []
  #recentLength = 0
  #length = 0
  /** Room for the expected length. It holds all the samples so far. */
  #whole: Plane | undefined

  /** If `expectedLength` proves right, the result is allocated once and nearly all of it is copied only once. */
  constructor(dtype: DType, expectedLength = 0) {
    this.#dtype = dtype
    this.#expectedLength = expectedLength
  }

  add(plane: LazyPlane): void {
    const start = this.#length
    this.#length += plane.length
    if (this.#length <= this.#expectedLength && this.#length >= this.#expectedLength * CREDIBLE_SHARE) {
      this.#whole ??= this.#join(this.#expectedLength)
      return computeInto(plane, this.#dtype, this.#whole, start)
    }
    if (this.#whole) this.#pages.push(this.#whole.subarray(0, start))
    this.#whole = undefined
    this.#keep(plane)
  }

  /** Call it once. */
  finish(): Plane {
    if (!this.#whole) return this.#join(this.#length)
    return this.#length === this.#whole.length ? this.#whole : this.#whole.slice(0, this.#length)
  }

  #keep(plane: LazyPlane): void {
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

  /** Moves all that was kept to the start of a new plane. */
  #join(length: number): Plane {
    const joined = planeToFill(this.#dtype, length)
    let offset = 0
    for (const page of this.#pages.splice(0)) {
      joined.set(page, offset)
      offset += page.length
      const buffer: ResizableBuffer = page.buffer
      if (buffer.resizable) buffer.resize?.(0)
    }
    for (const part of this.#recent.splice(0)) {
      computeInto(part, this.#dtype, joined, offset)
      offset += part.length
    }
    this.#recentLength = 0
    return joined
  }
}
