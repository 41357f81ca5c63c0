// What WAV, W64, AIFF, CAF, AU and SPHERE have in common once their headers are parsed.
import { fail } from '../../base/errors.js'
import type { Layout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import type { AudioMetadata } from '../metadata/types.js'
import type { Coding, ForeignCoding } from './coding.js'
import type { ParseContext, Parser } from './parser.js'

export interface Container {
  readonly format: string
  readonly coding: Coding | ForeignCoding
  readonly sampleRate: number
  readonly layout: Layout
  /** The position of the first sample. */
  readonly dataStart: number
  /** The length that the header claims, if it is believable. */
  readonly statedFrameCount: number | undefined
  /** Parses the rest of the file, and returns the number of frames that it really holds. */
  measure(): Parser<number>
  /** Once `measure` has run: where another file begins, if one is joined on. */
  nextFile(): number | undefined
  /** Complete once `measure` has run. `leading` holds any ID3v2 tags in front of the file. */
  metadata(leading: Uint8Array): AudioMetadata
}

/** Parses as far as the first sample. */
export type ParseContainer<C extends Container = Container> = (context: ParseContext) => Parser<C>

/** A codec that is not built in reports `f32`, the dtype that ffmpeg would decode it to. */
export function signalOfContainer({ coding, sampleRate, layout }: Container): Signal {
  return { dtype: 'dtype' in coding ? coding.dtype : 'f32', sampleRate, channelCount: layout.speakers.length, layout }
}

export function readableCoding({ coding, format }: Container): Coding {
  if (!('isForeign' in coding)) return coding
  if (coding.refusal !== undefined) fail('UnsupportedError', coding.refusal)
  const problem = `this ${format.toUpperCase()} file uses the codec ${coding.encoding}, which is not built in`
  return fail('UnsupportedError', `${problem}; ${FFMPEG_FIX}`)
}

export function failDamaged(what: string): never {
  return fail('FormatError', `${what}; the file is damaged or incomplete, so get a fresh copy`)
}
