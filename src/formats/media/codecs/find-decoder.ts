import { layoutOf, POSITIONS, type Layout, type Speaker } from '../../../value/layout.js'
import { CAN_RUN_PROGRAMS, FFMPEG_FIX } from '../../codecs/packages.js'
import type { OutsideStream, StartDecoder } from './outside-decoder.js'
import { findWebCodecs } from './web-codecs.js'

/** The part of @audio/decode-aac that takes bare packets. */
export interface AacPackage {
  decoder(options?: { asc: Uint8Array } | { alac: Uint8Array }): Promise<{
    decode(packets: Uint8Array[]): { channelData: Float32Array<ArrayBuffer>[]; sampleRate: number }
    free(): void
  }>
}

let loading: Promise<AacPackage | undefined> | undefined

async function importPackage(): Promise<AacPackage | undefined> {
  // Bundlers allow a missing module only in this form: a plain name, awaited within a try.
  try {
    const found = (await import('@audio/decode-aac')) as Partial<AacPackage>
    return typeof found.decoder === 'function' ? (found as AacPackage) : undefined
  } catch {
    return undefined
  }
}

/** The speakers in WAV's order, in which every decoder gives them. With any unknown, they stay as they are. */
export function layoutInWavOrder(speakers: readonly Speaker[]): Layout {
  const sorted = speakers.includes('unknown') ? speakers : POSITIONS.filter((speaker) => speakers.includes(speaker))
  return layoutOf(sorted, 'interleaved')
}

/** Gives the message of an UnsupportedError if there is no decoder. */
export async function findOutsideDecoder(
  stream: OutsideStream,
  ofPackage: (found: AacPackage) => StartDecoder,
): Promise<StartDecoder | string> {
  const builtIn = await findWebCodecs(stream)
  if (builtIn) return builtIn
  const found = await (loading ??= importPackage())
  if (found) return ofPackage(found)
  const install = 'install the package @audio/decode-aac, which is under the GPL'
  const inBrowser =
    stream.name === 'AAC' ? 'use a browser whose WebCodecs decodes it, on a page from HTTPS or localhost' : FFMPEG_FIX
  return `the audio is ${stream.name}, and there is no decoder for it here; ${install}, or ${CAN_RUN_PROGRAMS ? FFMPEG_FIX : inBrowser}`
}
