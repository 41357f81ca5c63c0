import { AudioError, AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'

export const DTYPES = ['u8', 'i16', 'i24', 'i32', 'f32', 'f64']
export const BITS = { u8: 8, i16: 16, i24: 24, i32: 32 }

/** Lengths around the vector widths and the driver's block. */
export const EDGE_LENGTHS = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 4095, 4096, 4097, 8191, 8195]

export function roundHalfEven(x) {
  const nearest = Math.round(x)
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest + 0
}

/** The conversion rule, written out plainly: a level as a raw value. */
export function rawOf(level, dtype) {
  if (!(dtype in BITS)) return dtype === 'f32' ? Math.fround(level) : level
  const scale = 2 ** (BITS[dtype] - 1)
  return Math.min(scale - 1, Math.max(-scale, roundHalfEven(level * scale))) + (dtype === 'u8' ? 128 : 0)
}

export function levelOf(raw, dtype) {
  return dtype in BITS ? (raw - (dtype === 'u8' ? 128 : 0)) / 2 ** (BITS[dtype] - 1) : raw
}

/** Each channel's levels, as plain arrays. */
export function levelsOf(audio) {
  return audio.toChannels().map((channel) => Array.from(channel, (raw) => levelOf(raw, audio.dtype)))
}

export function audioOfLevels(channels, dtype = 'f64', sampleRate = 8000) {
  const raw = channels.map((levels) => Array.from(levels, (level) => rawOf(level, dtype)))
  return AudioSamples.fromChannels(raw, { sampleRate, dtype })
}

/** Repeatable numbers in [-1, 1) that owe nothing to the library. */
export function randomLevels(length, seed = 1) {
  let state = seed * 7919 + 13
  return Array.from({ length }, () => (state = (state * 48_271) % 0x7fff_ffff) / 0x4000_0000 - 1)
}

export function randomAudio({ frames, channels = 1, dtype = 'f32', sampleRate = 8000, amplitude = 1, seed = 1 }) {
  const channel = (_, i) => randomLevels(frames, seed * 1031 + i).map((level) => level * amplitude)
  return audioOfLevels(Array.from({ length: channels }, channel), dtype, sampleRate)
}

/** Short audio of any dtype, with both ends of full scale among its levels. */
export function anyAudio({ dtypes = DTYPES, minChannels = 1, maxChannels = 4, maxFrames = 40 } = {}) {
  const level = fc.oneof(
    fc.integer({ min: -(2 ** 40), max: 2 ** 40 }).map((n) => n / 2 ** 40),
    fc.constantFrom(-1, 0, 1),
  )
  return fc.integer({ min: 1, max: maxFrames }).chain((frames) =>
    fc
      .tuple(
        fc.array(fc.array(level, { minLength: frames, maxLength: frames }), {
          minLength: minChannels,
          maxLength: maxChannels,
        }),
        fc.constantFrom(...dtypes),
        fc.constantFrom(8000, 22_050, 44_100),
      )
      .map(([channels, dtype, sampleRate]) => audioOfLevels(channels, dtype, sampleRate)),
  )
}

export function largestDifference(got, wanted) {
  expect(got.length).toBe(wanted.length)
  let largest = 0
  for (let i = 0; i < got.length; i++) largest = Math.max(largest, Math.abs(got[i] - wanted[i]))
  return largest
}

function expectAudioError(error, tag, message) {
  expect(error, 'it should fail with an AudioError').toBeInstanceOf(AudioError)
  expect(error._tag, error.message).toBe(tag)
  if (message) expect(error.message).toMatch(message)
  return error
}

export function expectFailure(job, tag, message) {
  let error
  try {
    job()
  } catch (thrown) {
    error = thrown
  }
  return expectAudioError(error, tag, message)
}

export async function expectRejection(promise, tag, message) {
  return expectAudioError(
    await promise.then(
      () => undefined,
      (error) => error,
    ),
    tag,
    message,
  )
}

/** An empty folder that goes when the current test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'audio-samples-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}
