// The decoders of AAC and ALAC, which are not ours to ship: the runtime's, or a package that the user has installed.
import type { Speaker } from '../../../value/layout.js'
import type { DecodeContext } from '../../format.js'

/** One decoded packet, or `undefined` for one that would not decode. */
export type Decoded = readonly Float32Array<ArrayBuffer>[] | undefined

/** Gives one result for each packet, in order, though perhaps not until a later call. */
export interface OutsideDecoder {
  decode(packets: readonly Uint8Array[]): Promise<Decoded[]>
  /** Gives the results that are still owed. Only `close` may follow. */
  flush(): Promise<Decoded[]>
  close(): void
}

export type StartDecoder = (context: DecodeContext) => Promise<OutsideDecoder>

/** What a decoder is to give. */
export interface OutsideStream {
  /** As messages name it. */
  readonly name: 'AAC' | 'ALAC'
  /** As WebCodecs names it. */
  readonly codec: string
  readonly header: Uint8Array
  readonly sampleRate: number
  /** In the order of the packets. */
  readonly speakers: readonly Speaker[]
}
