import type { PcmFormat } from '../../../dsp/pcm/format.js'
import type { Layout } from '../../../value/layout.js'

export interface CodecDescription {
  /** `'opus'`, `'vorbis'`, `'flac'`, `'mp3'`, `'aac'`, `'alac'`, `'pcm'`, or the name of one that is not built in. */
  readonly encoding: string
  /** As the container states them. Most codecs know better. */
  readonly sampleRate: number
  readonly channelCount: number
  /** The codec's own header, in the form that Matroska has it. */
  readonly header?: Uint8Array | undefined
  readonly pcm?: PcmFormat | undefined
  readonly layout?: Layout | undefined
}

/** The bytes of the track's packet with this number, counting from 0. */
export type PeekPacket = (index: number) => Promise<Uint8Array | undefined>
