import type { FrameRange } from '../../checks/time.js'
import { lengthOf, sliceBlock } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { signalOf } from '../../value/signal.js'

/** A meter that sees only a range of the input's frames. */
export function within<Result>(
  input: Input,
  frames: FrameRange,
  define: (part: Input) => Meter<Result>,
): Meter<Result> {
  const frameCount = input.frameCount && Math.min(input.frameCount, frames.end) - frames.start
  const meter = define({ ...signalOf(input), frameCount })
  let seen = 0
  return {
    push(block) {
      const start = Math.max(0, frames.start - seen)
      const end = Math.min(lengthOf(block), frames.end - seen)
      if (start < end) meter.push(sliceBlock(block, start, end))
      seen += lengthOf(block)
    },
    finish: (clipping) => meter.finish(clipping),
  }
}
