// The common kinds of operation.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { fail } from '../base/errors.js'
import type { Allocate } from '../base/uncleared.js'
import { createChanger } from '../dsp/planes/defer.js'
import type { BlockProcessor, Rendered } from '../kernels/driver.js'
import { lengthOf, type Block, type SampleChange } from '../kernels/pending.js'
import type { Signal } from '../value/signal.js'
import { isAudio } from '../value/value.js'
import type { Meter } from './meter.js'
import { FIRST_PASS, OWN_INPUT, type Input, type Operation, type Stage, type StageContext } from './operation.js'

/** The stage of an operation that answers each block of input with one of output. */
export function* blockByBlock(processor: BlockProcessor): Stage {
  for (;;) {
    const { planes, last } = yield OWN_INPUT
    yield processor.push(planes, last)
    if (last) return
  }
}

/** An operation with no state, which makes each block of output from one of input. */
export function mapping<Output extends Signal>(
  output: Output,
  map: (planes: Block, allocate: Allocate) => Rendered<Block>,
): Operation<Output> {
  return { output, start: ({ allocate }) => blockByBlock({ push: (planes) => map(planes, allocate) }) }
}

/** Passes the samples on as they are, under the labels of `output`. */
export const unchanged = <Output extends Signal>(output: Output): Operation<Output> =>
  mapping(output, (planes) => ({ planes, saturated: 0 }))

/** Works sample by sample, with one change for all channels or one for each. It makes no copy where it need not. */
export function changing(input: Signal, ...changes: readonly SampleChange[]): Operation {
  return { output: input, start: ({ allocate }) => blockByBlock(createChanger(input.dtype, changes, allocate)) }
}

/** Measures all of the input first, and then runs the operation made from what was found, which keeps the signal. */
export function inTwoPasses<Found>(
  input: Signal,
  createMeter: () => Meter<Found>,
  then: (found: Found) => Operation,
): Operation {
  function* measureInput(): Stage<Found> {
    const meter = createMeter()
    for (;;) {
      const { planes, last } = yield FIRST_PASS
      if (lengthOf(planes) > 0) meter.push(planes)
      if (last) return meter.finish()
    }
  }
  function* start(context: StageContext): Stage {
    if (!context.findings.has(start)) context.findings.set(start, yield* measureInput())
    yield* then(context.findings.get(start) as Found).start(context)
  }
  return { output: input, readsTwice: true, start }
}

/** The input as a value, for work that needs all of it at once. `why` tells the user of a stream what to do. */
export function wholeClip(input: Input, why: string): AudioSamples {
  return isAudio(input) ? input : fail('UnsupportedError', why)
}
