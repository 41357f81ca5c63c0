// Memory that is about to be overwritten need not be zeroed first, which is a third of the time of a gain.
import { DTYPES, type DType, type SampleArray } from './dtype.js'

interface UnclearedAllocator {
  allocUnsafeSlow?(byteLength: number): { readonly buffer: ArrayBuffer }
}

/** Under this, clearing costs less than the detour. */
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
