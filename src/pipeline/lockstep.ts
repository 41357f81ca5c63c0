import { fail } from '../base/errors.js'
import type { Allocate } from '../base/uncleared.js'
import type { Rendered } from '../kernels/driver.js'
import type { Block } from '../kernels/pending.js'
import { commonLength, type LengthRule } from '../value/matching.js'
import { InputQueue } from './input-queue.js'
import type { Input, Operation, Stage, StageContext } from './operation.js'

/** Gets the same frames of every input. An input that has ended gives fewer than `count`. */
type Combine = (blocks: Block[], count: number, allocate: Allocate) => Rendered<Block>

/** How many frames can be combined now. Under `'longest'`, an input that has ended goes on as silence. */
function readyFrames(queues: readonly InputQueue[], rule: LengthRule): number {
  const awaited = rule === 'longest' ? queues.filter(({ hasEnded }) => !hasEnded) : queues
  const counts = (awaited.length > 0 ? awaited : queues).map(({ frameCount }) => frameCount)
  return commonLength(counts, awaited.length > 0 ? 'shortest' : 'longest')
}

/** Reads several inputs side by side. `fix` tells what to do about lengths that differ under `'equal'`. */
export function inLockstep(inputs: readonly Input[], rule: LengthRule, fix: string, combine: Combine): Operation {
  const [first, ...others] = inputs
  const lengths = inputs.map(({ frameCount }) => frameCount ?? NaN)
  const length = lengths.includes(NaN) ? NaN : commonLength(lengths, rule)

  function* start({ allocate }: StageContext): Stage {
    const queues = inputs.map((input, number) => new InputQueue(input, number))
    let position = 0
    for (;;) {
      for (const queue of queues) yield* queue.fill(1)
      const count = readyFrames(queues, rule)
      if (count === 0) break
      const blocks = queues.map((queue) => queue.take(count))
      yield combine(blocks, count, allocate)
      position += count
    }
    if (rule === 'equal' && queues.some(({ frameCount }) => frameCount > 0)) {
      fail('MismatchError', `one source ends after ${position} frames and another goes on; ${fix}`)
    }
  }
  return { output: first, others, outputLength: () => length, start }
}
