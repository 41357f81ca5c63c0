// Which channels a figure shows, and what it calls them.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { checkChannelIndex, reject } from '../../checks/arguments.js'
import { toMono } from '../../operations/channels/to-mono.js'
import { apply } from '../../pipeline/on-values.js'
import { namedLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import { derive, planesOf } from '../../value/value.js'

export interface ChosenChannels {
  readonly audio: AudioSamples
  /** Names the chosen channels. Absent if all were chosen. */
  readonly label?: string
}

/** The most channels drawn separately: one per line colour. */
const MAX_SEPARATE = 8

export function channelName({ layout }: Signal, channel: number, word = 'Channel'): string {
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

/** Whether there are so many channels that only their greatest is drawn. They are not mixed, since they can cancel. */
export const poolsChannels = ({ channelCount }: Signal): boolean => channelCount > MAX_SEPARATE

/** A label for each picture or curve. `label` is that of the chosen channels. */
export function channelLabels(signal: Signal, label: string | undefined): (string | undefined)[] {
  const { channelCount } = signal
  if (channelCount === 1) return [label]
  if (poolsChannels(signal)) return [`Greatest of ${channelCount} channels`]
  return Array.from({ length: channelCount }, (_, channel) => channelName(signal, channel))
}
