// Which channels a figure shows, and what it calls them.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { Plane } from '../../base/dtype.js'
import { checkChannelIndex, reject } from '../../checks/arguments.js'
import { toMono } from '../../operations/channels/to-mono.js'
import { apply } from '../../pipeline/on-values.js'
import { namedLayout } from '../../value/layout.js'
import { derive, planesOf } from '../../value/value.js'

export interface ChosenChannels {
  readonly audio: AudioSamples
  /** Names the chosen channels. Absent if all were chosen. */
  readonly label?: string
}

/** Channels drawn as one, by their greatest values. */
export interface ChannelGroup {
  readonly planes: readonly Plane[]
  readonly label?: string
}

/** The most channels drawn separately: one per line colour. */
const MAX_SEPARATE = 8

export function channelName({ layout }: AudioSamples, channel: number, word = 'Channel'): string {
  const speaker = layout.speakers[channel]
  return `${word} ${channel}${speaker === 'unknown' || layout.name === 'mono' ? '' : ` (${speaker})`}`
}

export function chooseChannels(audio: AudioSamples, channel: unknown): ChosenChannels {
  if (channel === undefined) return { audio }
  if (typeof channel === 'string' && channel !== 'mix') reject('channel', channel, "a channel's index or 'mix'")
  const index = channel === 'mix' ? undefined : checkChannelIndex(channel, audio.channelCount)
  if (audio.channelCount === 1) return { audio }
  if (index === undefined) return { audio: apply(audio, toMono), label: `Mix of ${audio.channelCount} channels` }
  const picked = { planes: [planesOf(audio)[index]], layout: namedLayout('mono', audio.layout.order) }
  return { audio: derive(audio, picked), label: channelName(audio, index) }
}

/** One group per channel, or a single group if there are too many. They are not mixed, since channels can cancel. */
export function groupChannels({ audio, label }: ChosenChannels): ChannelGroup[] {
  const planes = planesOf(audio)
  if (planes.length === 1) return [{ planes, label }]
  if (planes.length > MAX_SEPARATE) return [{ planes, label: `Greatest of ${planes.length} channels` }]
  return planes.map((plane, channel) => ({ planes: [plane], label: channelName(audio, channel) }))
}
