// Builds FLAC and Ogg files with chosen faults.
import { encode, info, read } from 'audio-samples'
import { expect } from 'vitest'
import { randomAudio } from '../../support/audio.js'
import * as S from './support.js'

export const noise = (frames, options = {}) =>
  randomAudio({ frames, dtype: 'i16', sampleRate: 8000, amplitude: 0.3, ...options })
export const flacOf = (audio) => encode(audio, { format: 'flac' })
export const vorbisOf = (audio) => encode(audio, { format: 'ogg' })

/** Frame `number` of a stream of 16-bit mono, with samples that depend on the number. */
export function flacBlock(number, length = 64) {
  const samples = Array.from({ length }, (_, i) => ((number + 1) * 997 + i * 31) % 30_000)
  return S.flacFrame({ number, length, subframes: [S.verbatim(samples, 16)] })
}

/** The pages of FLAC in Ogg, with one frame on each. */
export function oggFlacPages(count, { serial = 1, length = 64 } = {}) {
  const head = S.join('\x7fFLAC\x01\0\0\0', S.flacHead({ frames: count * length }))
  return [head, ...Array.from({ length: count }, (_, i) => flacBlock(i, length))].map((packet, sequence) => {
    const flags = sequence === 0 ? 2 : sequence === count ? 4 : 0
    return S.oggPage({ flags, serial, sequence, granule: sequence * length, packets: [packet] })
  })
}

export const granuleOf = (page) => Number(Buffer.from(page).readBigInt64LE(6))

/** The page with some fields of its header replaced. */
export function withFields(page, { flags = page[5], granule = granuleOf(page), sequence = undefined }) {
  const copy = page.slice()
  copy.set([flags, ...S.le(granule, 8)], 5)
  if (sequence !== undefined) copy.set(S.le(sequence, 4), 18)
  return S.sealed(copy)
}

/** Reads a file, and checks that `info` gives the same length. */
export async function readNoting(bytes, options = {}) {
  const warnings = []
  const audio = await read(bytes, { ...options, onWarning: (message) => warnings.push(message) })
  if (options.channels === undefined) expect((await info(bytes)).frameCount).toBe(audio.frameCount)
  return { audio, warnings: warnings.join('\n') }
}

/** Calls a format's reader itself, so that its blocks can be seen as it gives them. */
export const contextOf = (options = {}) =>
  ({ warn() {}, abort: undefined, start: 0, nonFinite: 'error', ...options }) as const
