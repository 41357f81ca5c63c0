// Whether two values can be combined, at run time. requirements.ts asks the same of the compiler.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { counted } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { checkChoice, reject } from '../checks/arguments.js'
import type { Signal } from './signal.js'
import { checkAudio } from './value.js'

/**
 * What to do with values of different lengths: refuse them, go on with silence to the longest, or end at the shortest.
 *
 * @category Core
 * @api type
 */
export type LengthRule = 'equal' | 'longest' | 'shortest'

export type Trait = 'dtype' | 'sampleRate' | 'channelCount'

const ALL_TRAITS: readonly Trait[] = ['dtype', 'sampleRate', 'channelCount']

const MISMATCHES: Readonly<Record<Trait, (first: Signal, other: Signal) => string>> = {
  dtype: (first, other) => `is ${other.dtype} and the first is ${first.dtype}; call convert('${first.dtype}') on it`,
  sampleRate: (first, other) =>
    `is at ${other.sampleRate} Hz and the first at ${first.sampleRate} Hz; call resample(${first.sampleRate}) on it`,
  channelCount: (first, other) =>
    `has ${counted(other.channelCount, 'channel')} and the first has ${first.channelCount}; call toChannelCount(${first.channelCount}) on it`,
}

export function checkMatching(
  first: Signal,
  other: Signal,
  traits: readonly Trait[] = ALL_TRAITS,
  name = 'the other audio',
): void {
  const trait = traits.find((candidate) => first[candidate] !== other[candidate])
  if (trait) fail('MismatchError', `${name} ${MISMATCHES[trait](first, other)}`)
}

/** A non-empty array of values that agree in `traits`. */
export function checkAudioList(
  name: string,
  list: unknown,
  traits: readonly Trait[] = ALL_TRAITS,
): readonly AudioSamples[] {
  if (!Array.isArray(list) || list.length === 0)
    return reject(
      name,
      list,
      'an array of at least one AudioSamples; spread an iterable into one, as in [...audio.channels()]',
    )
  const values = Array.from(list, (item: unknown, i) => checkAudio(item, `${name}[${i}]`))
  values.forEach((audio, i) => checkMatching(values[0], audio, traits, `${name}[${i}]`))
  return values
}

export function checkLengthRule(rule: unknown = 'equal'): LengthRule {
  return checkChoice('length', rule, ['equal', 'longest', 'shortest'])
}

/** The frame count of a result that combines values of these frame counts. */
export function commonLength(frameCounts: readonly number[], rule: LengthRule): number {
  const shortest = frameCounts.reduce((a, b) => Math.min(a, b))
  const longest = frameCounts.reduce((a, b) => Math.max(a, b))
  if (rule === 'equal' && shortest !== longest) {
    const fix = "pass length: 'longest' or 'shortest', or call fitFrames()"
    fail('MismatchError', `the lengths differ, ${shortest} and ${longest} frames; ${fix}`)
  }
  return rule === 'shortest' ? shortest : longest
}
