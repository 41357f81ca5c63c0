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

/** The stage of an operation that makes one block of output for each block of input. */
export function* blockByBlock(processor: BlockProcessor): Stage {
  for (;;) {
    const { planes, last } = yield OWN_INPUT
    yield processor.push(planes, last)
    if (last) return
  }
}

/** An operation that makes each block of output from one of input. `position` counts the frames before the block. */
export function mapping<Output extends Signal>(
  output: Output,
  map: (planes: Block, allocate: Allocate, position: number) => Rendered<Block>,
): Operation<Output> {
  function* start({ allocate }: StageContext): Stage {
    for (let position = 0; ;) {
      const { planes, last } = yield OWN_INPUT
      if (lengthOf(planes) > 0) yield map(planes, allocate, position)
      if (last) return
      position += lengthOf(planes)
    }
  }
  return { output, start }
}

/** Rearranges the planes, or adds silent ones, and computes nothing. */
export const rearranging = <Output extends Signal>(output: Output, pick: (planes: Block) => Block): Operation<Output> =>
  mapping(output, (planes) => ({ planes: pick(planes), saturated: 0 }))

/** Passes the samples on as they are, with the sample rate and layout of `output`. */
export const unchanged = <Output extends Signal>(output: Output): Operation<Output> =>
  rearranging(output, (planes) => planes)

/** Works sample by sample, with one change for all channels or one for each. It makes no copy where it need not. */
export function changing(input: Signal, ...changes: readonly SampleChange[]): Operation {
  return { output: input, start: ({ allocate }) => blockByBlock(createChanger(input.dtype, changes, allocate)) }
}

/** Measures all of the input, then runs the operation that `then` builds. That must keep the format and the length. */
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

/** Checks the length of an operation that keeps it: now if it is known, and otherwise once the output has ended. */
export function checkingLength(input: Input, operation: Operation, check: (frameCount: number) => void): Operation {
  if (input.frameCount !== undefined) check(input.frameCount)
  function* start(context: StageContext): Stage {
    const stage = operation.start(context)
    let frameCount = 0
    for (let step = stage.next(); !step.done; step = stage.next(yield step.value)) {
      if (typeof step.value !== 'number') frameCount += lengthOf(step.value.planes)
    }
    check(frameCount)
  }
  return { ...operation, start }
}
