import { checkWeights } from '../../checks/arguments.js'
import { namedLayout, type Layout, type Speaker } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'

/** BS.1770's weight for a speaker at ear height, 60° to 120° from the front. */
const SURROUND_WEIGHT = 1.41

/** Plain WAVs carry no labels. With five or six channels they are, by the custom of loudness meters, 5.0 and 5.1. */
function speakersOf({ speakers, order }: Layout): readonly Speaker[] {
  if (speakers.some((speaker) => speaker !== 'unknown')) return speakers
  if (speakers.length === 5) return namedLayout('5.0', order).speakers
  return speakers.length === 6 ? namedLayout('5.1', order).speakers : speakers
}

function weightsOf(speakers: readonly Speaker[]): number[] {
  // The back pair stands at 110° where it is the only surround pair, and at 135° or more behind a side pair.
  const hasSides = speakers.includes('SL') || speakers.includes('SR')
  const surrounds: readonly Speaker[] = hasSides ? ['SL', 'SR'] : ['BL', 'BR']
  return speakers.map((speaker) => (speaker === 'LFE' ? 0 : surrounds.includes(speaker) ? SURROUND_WEIGHT : 1))
}

/** The weight of each channel's power: those given, or else the layout's. */
export function checkLoudnessWeights({ layout, channelCount }: Signal, given: unknown): readonly number[] {
  if (given === undefined) return weightsOf(speakersOf(layout))
  return [...checkWeights('weights', given, channelCount, 'channel', { min: 0 })]
}
