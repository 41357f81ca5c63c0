// Passes the memory for blocks from one run on to the next. V8 collects the whole heap after every few megabytes of new
// typed arrays, which for a folder of short files would cost more than decoding them.
import { DTYPES } from '../base/dtype.js'
import { reusingAllocator, type Allocate } from '../base/uncleared.js'

/** Enough for a source and the conversions of `read`, twice over. */
const MAX_SPARES = 8
/** An allocator that was asked for more is left to the garbage collector. */
const MAX_SPARE_BYTES = 1 << 20

const spares: Allocate[] = []

/**
 * Runs `job`, which may take any number of reusing allocators and must keep none of their planes. If it fails they are
 * not passed on, since a read that was aborted may still write to them.
 */
export async function withBlockMemory<A>(job: (takeAllocator: () => Allocate) => Promise<A>): Promise<A> {
  const reusable = new Set<Allocate>()
  const result = await job(() => {
    const allocate = spares.shift() ?? reusingAllocator()
    reusable.add(allocate)
    return (dtype, channelCount, length) => {
      if (channelCount * length * DTYPES[dtype].bytes > MAX_SPARE_BYTES) reusable.delete(allocate)
      return allocate(dtype, channelCount, length)
    }
  })
  spares.unshift(...[...reusable].slice(0, MAX_SPARES - spares.length))
  return result
}
