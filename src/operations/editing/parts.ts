// Running a caller's step on part of a value.
import type { ReadonlyNonEmptyArray } from 'fp-ts/lib/ReadonlyNonEmptyArray.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { unwrap } from '../../checks/step.js'
import type { Input } from '../../pipeline/operation.js'
import { checkMatching } from '../../value/matching.js'
import { blockOf, checkAudio, createAudio } from '../../value/value.js'

/** Runs a caller's step on a part with `saturated` reset to 0, so that the result counts only what the step clipped. */
export function runStep<A extends AudioSamples>(step: (part: A) => unknown, part: A): AudioSamples {
  const { dtype, sampleRate, layout } = part
  const fresh = part.saturated === 0 ? part : (createAudio({ dtype, sampleRate, layout, planes: blockOf(part) }) as A)
  return checkAudio(unwrap(step(fresh)), "the step's result")
}

/** {@link runStep} for a result that has to fit where the part was. */
export function runStepInPlace<A extends AudioSamples>(step: (part: A) => unknown, part: A): AudioSamples {
  const result = runStep(step, part)
  checkMatching(part, result, undefined, "the step's result")
  checkSameLength(part, result, "the step's result")
  return result
}

export function checkSameLength(first: Input, other: Input, name: string): void {
  if (first.frameCount === undefined || other.frameCount === undefined || other.frameCount === first.frameCount) return
  const lengths = `${name} has ${counted(other.frameCount, 'frame')} and the first has ${first.frameCount}`
  fail('MismatchError', `${lengths}; call fitFrames(${first.frameCount}) on it`)
}

/** A frozen list of `count` items, where `count` is at least 1. */
export function nonEmptyList<A>(count: number, itemAt: (index: number) => A): ReadonlyNonEmptyArray<A> {
  return Object.freeze(Array.from({ length: count }, (_, index) => itemAt(index))) as ReadonlyNonEmptyArray<A>
}

/** What a step gave for each channel must be mono, and alike. */
export function checkChannelResults(results: readonly Input[]): void {
  const [first] = results
  results.forEach((result, channel) => {
    const name = `the step's result for channel ${channel}`
    if (result.channelCount !== 1) {
      const fix = 'call toMono() on it'
      fail('MismatchError', `${name} has ${counted(result.channelCount, 'channel')} and must have 1; ${fix}`)
    }
    checkMatching(first, result, undefined, name)
    checkSameLength(first, result, name)
  })
}
