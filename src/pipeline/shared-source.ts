// A source that can be read only once may still be used twice in one run, as in `live.mix(live.lowpass(500))`.
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { isPromise } from '../base/promise.js'
import { keepBlock } from '../dsp/planes/compute.js'
import type { Rendered } from '../kernels/driver.js'
import { lengthOf, type Block } from '../kernels/pending.js'
import { flowsWithin, type BlockReader, type Flow, type NextBlock } from './flow.js'

/** Blocks wait for the use that is furthest behind. Past this, the uses are not side by side but one after another. */
const MAX_WAITING_SAMPLES = 1 << 24

/** How many times each flow within this one is used by a run of it. */
export function countUses(flow: Flow): Map<Flow, number> {
  const uses = new Map([[flow, 1]])
  for (const user of flowsWithin(flow)) {
    for (const input of user.inputs) uses.set(input, (uses.get(input) ?? 0) + (uses.get(user) ?? 0))
  }
  return uses
}

interface Backlog {
  readonly blocks: Rendered<Block>[]
  samples: number
}

/** Gives a function that makes a reader for each of the `uses`. */
export function shareReader(reader: BlockReader, dtype: DType, uses: number): () => BlockReader {
  /** Every block so far, while some uses have not begun. */
  const unstarted: Backlog = { blocks: [], samples: 0 }
  const backlogs = new Set([unstarted])
  let started = 0

  function handOut(next: NextBlock, taker: Backlog): NextBlock {
    if (next.done) return next
    const kept = { ...next.value, planes: keepBlock(next.value.planes, dtype) }
    for (const backlog of backlogs) {
      if (backlog === taker) continue
      backlog.blocks.push(kept)
      backlog.samples += kept.planes.length * lengthOf(kept.planes)
      if (backlog.samples <= MAX_WAITING_SAMPLES) continue
      const problem = 'this source can be read only once, and is used in two places that lie too far apart'
      fail('UnsupportedError', `${problem}; open a path, bytes or a Blob, or call collect() first`)
    }
    return { value: kept }
  }

  return () => {
    const own = { blocks: [...unstarted.blocks], samples: unstarted.samples }
    backlogs.add(own)
    if (++started === uses) {
      backlogs.delete(unstarted)
      unstarted.blocks.length = 0
    }
    return {
      next() {
        const value = own.blocks.shift()
        if (value) {
          own.samples -= value.planes.length * lengthOf(value.planes)
          return { value }
        }
        const next = reader.next()
        return isPromise(next) ? next.then((result) => handOut(result, own)) : next && handOut(next, own)
      },
      return: () => backlogs.delete(own) && backlogs.size === 0 && reader.return?.(),
    }
  }
}
