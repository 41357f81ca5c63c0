// How channels are shared out among Opus's mono and stereo streams (RFC 7845, section 5.1.1).
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import type { Signal } from '../../value/signal.js'
import { joinBytes } from '../bytes/binary.js'
import { checkMonoOrStereo } from '../codecs/lossy.js'
import { inSpeakerOrder, lossySignal } from './codec.js'

const MAX_CHANNELS = 255
const FAMILIES = { plain: 0, surround: 1, unlabelled: 255 }
/** A length from here on takes two bytes. */
const LONG_LENGTH = 252

export interface OpusMapping {
  /** The audio's channels in each stream. Stereo streams come first. */
  readonly streams: readonly (readonly number[])[]
  /** The end of the identification header, from the mapping family on. */
  readonly bytes: readonly number[]
}

/** Each left speaker shares a stream with the right one, which follows it in every surround layout. */
function pairedStreams({ layout: { speakers } }: Signal): number[][] {
  const channels = [...speakers.keys()]
  const pairs = channels.filter((i) => speakers[i].endsWith('L')).map((i) => [i, i + 1])
  return [...pairs, ...channels.filter((i) => !pairs.flat().includes(i)).map((i) => [i])]
}

export function chooseMapping(signal: Signal, warn: Warn): OpusMapping {
  const { channelCount, layout } = signal
  const channels = [...layout.speakers.keys()]
  if (channelCount <= 2) {
    checkMonoOrStereo('Opus', signal)
    return { streams: [channels], bytes: [FAMILIES.plain] }
  }
  if (channelCount > MAX_CHANNELS) {
    const fix = 'write WAV, or call selectChannels() first'
    fail('UnsupportedError', `the audio has ${channelCount} channels and Opus holds up to ${MAX_CHANNELS}; ${fix}`)
  }
  const speakers = layout.speakers.join(' ')
  const surround = lossySignal(signal.sampleRate, channelCount).layout
  if (layout.name === 'discrete' || layout.name !== surround.name) {
    if (layout.speakers.some((speaker) => speaker !== 'unknown'))
      warn(`Opus cannot name the speakers ${speakers}; the channels were written in that order, unlabelled`)
    return { streams: channels.map((i) => [i]), bytes: [FAMILIES.unlabelled, channelCount, 0, ...channels] }
  }
  if (speakers !== surround.speakers.join(' '))
    warn(
      `Opus has one kind of ${layout.name}, so the speakers ${speakers} were written as ${surround.speakers.join(' ')}`,
    )
  const streams = pairedStreams(signal)
  const fileChannels = inSpeakerOrder(channels, signal)
  const table = channels.map((fileChannel) => streams.flat().indexOf(fileChannels.indexOf(fileChannel)))
  return { streams, bytes: [FAMILIES.surround, streams.length, channelCount - streams.length, ...table] }
}

/** Joins a one-frame packet of each stream. All but the last state their length (RFC 6716, appendix B). */
export function joinStreams(packets: readonly Uint8Array[]): Uint8Array {
  return joinBytes(
    packets.flatMap((packet, i) => {
      if (i === packets.length - 1) return [packet]
      const length = packet.length - 1
      const coded = length < LONG_LENGTH ? [length] : [LONG_LENGTH + (length & 3), (length - LONG_LENGTH) >> 2]
      return [[packet[0], ...coded], packet.subarray(1)]
    }),
  )
}
