import { counted, describe, listChoices } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { checkChoice, checkOptions, reject } from '../checks/arguments.js'

/**
 * A loudspeaker position, spelled as in ffmpeg: front, back, side or top, then left, centre or right. `'LFE'` is the
 * low-frequency channel, and `'unknown'` a channel with no position.
 *
 * @category Value
 * @api type
 */
// prettier-ignore
export type Speaker =
  | 'FL' | 'FR' | 'FC' | 'LFE' | 'BL' | 'BR' | 'FLC' | 'FRC' | 'BC' | 'SL' | 'SR'
  | 'TC' | 'TFL' | 'TFC' | 'TFR' | 'TBL' | 'TBC' | 'TBR' | 'unknown'

/**
 * The name of a well-known list of speakers, or `'discrete'` for any other list.
 *
 * @category Value
 * @api type
 */
export type LayoutName =
  'mono' | 'stereo' | '2.1' | '3.0' | '3.1' | 'quad' | '4.0' | '5.0' | '5.1' | '6.1' | '7.1' | 'discrete'

/**
 * How samples follow each other in a flat array: frame by frame, or channel by channel.
 *
 * @category Value
 * @api type
 */
export type SampleOrder = 'interleaved' | 'planar'

/**
 * What each channel is for.
 *
 * @category Value
 * @api type
 */
export interface Layout {
  /** Follows from `speakers`. `'quad'`, `'5.0'` and `'5.1'` cover both back and side surrounds. */
  readonly name: LayoutName
  /** One position per channel. */
  readonly speakers: readonly Speaker[]
  /** A record of how the samples came in. Storage is always planar. */
  readonly order: SampleOrder
}

/**
 * A layout as an argument: a name, one speaker per channel, or another value's `layout`.
 *
 * @category Value
 * @api type
 */
export type LayoutInput = LayoutName | readonly Speaker[] | Layout

/** In the order of the bits of a WAV speaker mask. */
export const POSITIONS = 'FL FR FC LFE BL BR FLC FRC BC SL SR TC TFL TFC TFR TBL TBC TBR'.split(
  ' ',
) as readonly Speaker[]

export const SAMPLE_ORDERS: readonly SampleOrder[] = ['interleaved', 'planar']

/** The first list of each name is the one that the name stands for. */
const NAMED: Readonly<Record<Exclude<LayoutName, 'discrete'>, readonly string[]>> = {
  mono: ['FC'],
  stereo: ['FL FR'],
  '2.1': ['FL FR LFE'],
  '3.0': ['FL FR FC'],
  '3.1': ['FL FR FC LFE'],
  quad: ['FL FR BL BR', 'FL FR SL SR'],
  '4.0': ['FL FR FC BC'],
  '5.0': ['FL FR FC BL BR', 'FL FR FC SL SR'],
  '5.1': ['FL FR FC LFE BL BR', 'FL FR FC LFE SL SR'],
  '6.1': ['FL FR FC LFE BC SL SR'],
  '7.1': ['FL FR FC LFE BL BR SL SR'],
}
const NAMES = Object.keys(NAMED) as readonly (keyof typeof NAMED)[]

export function layoutOf(speakers: readonly Speaker[], order: SampleOrder): Layout {
  const key = speakers.join(' ')
  const name = NAMES.find((candidate) => NAMED[candidate].includes(key)) ?? 'discrete'
  return Object.freeze({ name, speakers: Object.freeze([...speakers]), order })
}

export function namedLayout(name: Exclude<LayoutName, 'discrete'>, order: SampleOrder): Layout {
  return layoutOf(NAMED[name][0].split(' ') as Speaker[], order)
}

export function discreteLayout(channelCount: number, order: SampleOrder): Layout {
  return layoutOf(new Array<Speaker>(channelCount).fill('unknown'), order)
}

/** Six unlabelled channels may as well be a microphone array as 5.1, so only one and two get a name. */
export function defaultLayout(channelCount: number, order: SampleOrder): Layout {
  return channelCount > 2
    ? discreteLayout(channelCount, order)
    : namedLayout(channelCount === 1 ? 'mono' : 'stereo', order)
}

export function describeLayout({ name, speakers }: Layout): string {
  return name === 'discrete' ? counted(speakers.length, 'channel') : name
}

function checkSpeakers(input: unknown): Speaker[] {
  if (typeof input === 'string' && Object.hasOwn(NAMED, input))
    return NAMED[input as keyof typeof NAMED][0].split(' ') as Speaker[]
  const isLayout = typeof input === 'object' && input !== null && 'speakers' in input
  const list: unknown = isLayout ? checkOptions(input, ['name', 'speakers', 'order'], 'layout').speakers : input
  if (!Array.isArray(list)) return reject('layout', input, `a list of speakers, ${listChoices([...NAMES, 'discrete'])}`)
  const speakers = Array.from(list, (speaker, i) =>
    checkChoice<Speaker>(`layout[${i}]`, speaker, [...POSITIONS, 'unknown']),
  )
  const repeated = speakers.find((speaker, i) => speaker !== 'unknown' && speakers.indexOf(speaker) < i)
  if (repeated) fail('ParameterError', `layout names ${describe(repeated)} twice; label all but one of them 'unknown'`)
  return speakers
}

/** The layout that an argument asks for, or the default where it is `undefined`. */
export function checkLayout(input: unknown, channelCount: number, order: SampleOrder): Layout {
  if (input === undefined) return defaultLayout(channelCount, order)
  if (input === 'discrete') return discreteLayout(channelCount, order)
  const speakers = checkSpeakers(input)
  if (speakers.length !== channelCount) {
    const counts = `${counted(speakers.length, 'speaker')} and the audio has ${counted(channelCount, 'channel')}`
    const fix = 'name one speaker per channel, or set the count with toChannelCount() or the channels option'
    fail('MismatchError', `layout ${describe(input)} has ${counts}; ${fix}`)
  }
  return layoutOf(speakers, order)
}
