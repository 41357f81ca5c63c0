// What a demuxer finds in a container, and what a codec makes of it. reader.ts joins the two.
import type { Plane } from '../../base/dtype.js'
import type { Signal } from '../../value/signal.js'
import type { DecodeContext } from '../format.js'
import type { AudioMetadata } from '../metadata/types.js'

/** All times are in seconds, on the track's own clock. */
export interface Packet {
  readonly bytes: Uint8Array
  /** When it begins, if the container says. */
  readonly time?: number | undefined
  /** How long the container says it is. Less than it decodes to marks the padding of a last packet. */
  readonly duration?: number | undefined
  /** Padding to drop from its end or, if negative, from its start. */
  readonly padding?: number | undefined
  /** The damage that was passed over just before it, as the start of a warning. */
  readonly loss?: string | undefined
}

/** A stretch of the track's clock that is to be heard. */
export interface Edit {
  readonly start: number
  readonly end: number
}

/** The audio track of a file, or of one of several files end to end. */
export interface Track {
  readonly codec: Codec
  /** The byte at which its file begins. */
  readonly position: number
  /** The seconds at the start that only prime the decoder. Default: the codec's `preSkip`. */
  readonly priming?: number | undefined
  /** In order, and not overlapping. Default: everything. */
  readonly edits?: readonly Edit[] | undefined
  /** The step of its clock, in seconds. */
  readonly tick: number
  /** The length that the file states, in seconds. It is often inexact. */
  readonly duration: number | undefined
  /** Returns the damage that cut them short, if any, as the start of a warning. */
  readonly packets: AsyncIterator<Packet, string | undefined>
}

export interface Demuxer {
  /** As `info` names it. */
  readonly format: string
  readonly first: Track
  /** The track of a file that was joined on. Call it once the packets before it have ended. */
  nextTrack(): Promise<Track | undefined>
  /** Call it last, since tags may follow the audio. */
  metadata(): AudioMetadata
  close?(): Promise<void>
}

export interface DemuxContext extends DecodeContext {
  readonly wantsMetadata: boolean
}

/** Valid packets that are decoded in one step. */
export interface Batch {
  readonly packets: readonly Uint8Array[]
  /** How many frames each decodes to. */
  readonly lengths: readonly number[]
  readonly frameCount: number
}

export type Blocks = (readonly Plane[])[]

/** It is given every batch in turn: to `pass` at first, and from the first that is not passed, to `decode`. */
export interface TrackDecoder {
  /** Passes over the batch if what follows can be decoded without it, and returns whether it did. */
  pass(batch: Batch): boolean
  /** May hold back the last of the audio until the next call. */
  decode(batch: Batch): Blocks | Promise<Blocks>
  /** Gives what was held back. */
  flush?(): Promise<Blocks>
  close?(): void
}

export interface DecoderContext extends DecodeContext {
  /** Reports that silence took the place of packets that would not decode. */
  readonly onInvalid: (frameCount: number) => void
  /** The frame of the file at which the current batch begins. */
  readonly position: () => number
}

export type CreateDecoder = (context: DecoderContext) => TrackDecoder

export interface Codec {
  /** As `info` names it. */
  readonly encoding: string
  readonly bitDepth?: number | undefined
  readonly signal: Signal
  /** The frames of priming that the codec's own header states. */
  readonly preSkip?: number
  /** The rate of AAC before SBR doubles it. */
  readonly coreRate?: number
  /** How many frames the times of common muxers are off by, though nothing is wrong. */
  readonly timeError?: number
  /**
   * Makes a function that is given every packet in turn, and says how many frames it decodes to, or `undefined` if it is
   * invalid. A codec that we know nothing of has none.
   */
  readonly createCounter?: () => (packet: Uint8Array) => number | undefined
  /** Gives the message of an UnsupportedError if this runtime has no decoder. */
  findDecoder(): Promise<CreateDecoder | string>
}
