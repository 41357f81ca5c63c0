// What Vorbis and Opus have in common.
import type { Plane } from '../../base/dtype.js'
import { discreteLayout, namedLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'

export interface DecodedPackets {
  readonly planes: readonly Plane[]
  /** How many of the frames are silence in the place of packets that failed to decode. */
  readonly lostFrames: number
}

/** For how long a packet affects the decoder: for less than a run-up, for a time that cannot be foreseen, or for good. */
export type Reach = 'brief' | 'lingering' | 'endless'

export interface PacketDecoder {
  /** Takes only packets that are valid and not empty. */
  decode(packets: readonly Uint8Array[]): DecodedPackets
  close(): void
}

/** What the header packets of a stream say, in whichever container. */
export interface XiphCodec {
  readonly signal: Signal
  /** Frames at the start that only prime the decoder. */
  readonly preSkip: number
  /** How many frames the granule positions of common muxers are off by, though nothing is wrong. */
  readonly granuleError: number
  /** After this many frames of brief packets, a new decoder goes on like one that began at the start. */
  readonly runUpFrames: number
  reachOf(packet: Uint8Array): Reach
  /** Whether an audio packet begins as one should. */
  isValid(packet: Uint8Array): boolean
  /** Makes a function that is given every audio packet in turn, and says how many frames each decodes to. */
  createCounter(): (packet: Uint8Array) => number
  createDecoder(): Promise<PacketDecoder>
}

export interface OggCodec extends XiphCodec {
  /** The tags, in Vorbis comment format. */
  readonly tags: Uint8Array
}

/** For one to eight channels: the layout, and which channel of the stream goes to each of its speakers. */
const SURROUNDS = [
  ['mono', [0]],
  ['stereo', [0, 1]],
  ['3.0', [0, 2, 1]],
  ['quad', [0, 1, 2, 3]],
  ['5.0', [0, 2, 1, 3, 4]],
  ['5.1', [0, 2, 1, 5, 3, 4]],
  ['6.1', [0, 2, 1, 6, 5, 3, 4]],
  ['7.1', [0, 2, 1, 7, 5, 6, 3, 4]],
] as const

export function lossySignal(sampleRate: number, channelCount: number, hasSpeakers = true): Signal {
  const name = hasSpeakers ? SURROUNDS.at(channelCount - 1)?.[0] : undefined
  const layout = name ? namedLayout(name, 'interleaved') : discreteLayout(channelCount, 'interleaved')
  return { dtype: 'f32', sampleRate, channelCount, layout }
}

export function inSpeakerOrder<A>(channels: readonly A[], { layout }: Signal): readonly A[] {
  return layout.name === 'discrete' ? channels : SURROUNDS[channels.length - 1][1].map((i) => channels[i])
}
