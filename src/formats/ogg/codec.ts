// What Vorbis and Opus have in common.
import type { Plane } from '../../base/dtype.js'
import { discreteLayout, namedLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'

export interface PacketDecoder {
  /** `isWhole` is false if a packet was invalid and so left out. */
  decode(packets: readonly Uint8Array[]): { readonly planes: readonly Plane[]; readonly isWhole: boolean }
  close(): void
}

/** What the header packets of a stream say. */
export interface OggCodec {
  readonly signal: Signal
  /** The tags, in Vorbis comment format. */
  readonly tags: Uint8Array
  /** Frames at the start that only prime the decoder. */
  readonly preSkip: number
  /** Makes a function that is given every audio packet in turn, and says how many frames each decodes to. */
  createCounter(): (packet: Uint8Array) => number
  createDecoder(): Promise<PacketDecoder>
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
