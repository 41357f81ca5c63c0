// Memory that is about to be overwritten need not be zeroed first, which is a third of the time of a gain.
import { DTYPES, type DType, type Plane, type SampleArray } from './dtype.js'

interface UnclearedAllocator {
  allocUnsafeSlow?(byteLength: number): { readonly buffer: ArrayBuffer }
}

/** Under this, zeroing the memory is faster than allocating through Node's Buffer. */
const MIN_BYTES = 1 << 13

/** It may hold old data, so every byte must be written before anyone sees it. Browsers always clear. */
export function unclearedBuffer(byteLength: number): ArrayBuffer {
  const allocator = byteLength < MIN_BYTES ? undefined : (globalThis as { Buffer?: UnclearedAllocator }).Buffer
  const buffer = allocator?.allocUnsafeSlow?.(byteLength).buffer
  return buffer?.byteLength === byteLength ? buffer : new ArrayBuffer(byteLength)
}

/** A plane whose every sample the caller writes. */
export function planeToFill<D extends DType>(dtype: D, length: number): SampleArray<D> {
  return new DTYPES[dtype].Array(unclearedBuffer(length * DTYPES[dtype].bytes), 0, length) as SampleArray<D>
}

export function planesToFill<D extends DType>(dtype: D, channelCount: number, length: number): SampleArray<D>[] {
  return Array.from({ length: channelCount }, () => planeToFill(dtype, length))
}

/** Gives planes whose every sample the caller writes: {@link planesToFill}, or one from {@link reusingAllocator}. */
export type Allocate = (dtype: DType, channelCount: number, length: number) => Plane[]

const reusedBuffers = /* @__PURE__ */ new WeakSet<ArrayBuffer>()

/** For streams, where new memory for every block would cost more than the work. Each call overwrites the one before. */
export function reusingAllocator(): Allocate {
  let buffer = new ArrayBuffer(0)
  return (dtype, channelCount, length) => {
    const planeBytes = length * DTYPES[dtype].bytes
    if (channelCount * planeBytes > buffer.byteLength) {
      // Some room to spare, since the blocks of a stream vary in length.
      buffer = unclearedBuffer(Math.ceil(1.25 * channelCount * planeBytes))
      reusedBuffers.add(buffer)
    }
    return Array.from({ length: channelCount }, (_, i) => new DTYPES[dtype].Array(buffer, i * planeBytes, length))
  }
}

/** Whether a {@link reusingAllocator} will overwrite this plane. */
export const isReused = (plane: Plane): boolean => reusedBuffers.has(plane.buffer)
