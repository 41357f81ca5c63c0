import { AudioSamples, encodeWav, open, read } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { DTYPES, randomAudio, temporaryFolder } from '../support/audio.js'

const FRAMES = 70_001
const partner = (like, frames) => randomAudio({ frames, channels: 2, dtype: like.dtype, seed: 9 })

/** The arguments of each operation that values and streams share. */
const SHARED = {
  gain: () => [9],
  scale: () => [-0.5],
  trim: () => [0.3, 8.5],
  fadeIn: () => [5, 'equalPower'],
  fadeOut: () => [5, (p) => p * p],
  convert: () => ['i16', { dither: 'tpdf' }],
  toMono: () => [],
  toChannelCount: () => [1],
  resample: () => [11_025],
  normalize: () => [{ method: 'rms', targetDb: -6, perChannel: true }],
  normalizeLoudness: () => [-5, { truePeakDb: -1 }],
  filter: () => [{ family: 'elliptic', type: 'lowpass', order: 5, cutoff: 900, rippleDb: 1, attenuationDb: 60 }],
  lowpass: () => [900],
  highpass: () => [900],
  bandpass: () => [300, 900],
  bandstop: () => [300, 900],
  fir: () => [Array.from({ length: 300 }, (_, i) => 0.1 / (i + 1))],
  equalize: () => [[{ type: 'peak', frequency: 500, gainDb: 6, q: 1 }]],
  threeBandEq: () => [{ lowDb: 3, highDb: -3, highFrequency: 3000 }],
  compress: (audio) => [{ lookahead: 0.01, sidechain: partner(audio, FRAMES) }],
  limit: () => [{ ceilingDb: -9 }],
  gate: () => [{ thresholdDb: -3 }],
  expand: () => [{ thresholdDb: -3 }],
  mix: (audio) => [partner(audio, 40_000), { length: 'longest', weights: [1, 1] }],
  concat: (audio) => [partner(audio, 40_000), { crossfade: 4.5, curve: 'equalPower' }],
}

/** The bytes in pieces of the given sizes, over and over. */
async function* split(bytes, sizes) {
  for (let at = 0, i = 0; at < bytes.length; i++) yield bytes.subarray(at, (at += sizes[i % sizes.length]))
}

function expectSame(got, wanted) {
  expect(String(got)).toBe(String(wanted))
  expect(got.equals(wanted)).toBe(true)
}

test.each(Object.entries(SHARED))(
  '%s gives the bits and the saturation of the in-memory operation, in blocks of any size',
  async (name, args) => {
    for (const [dtype, blockFrames] of [
      ['i16', 1009],
      ['f32', 40_000],
      ['f64', 333],
    ]) {
      const audio = randomAudio({ frames: FRAMES, channels: 2, dtype })
      const wanted = audio[name](...args(audio))
      const stream = await open(encodeWav(audio))
      const reblocked = stream.mapBlocks((block) => block, blockFrames)
      const direct = A.Stream[name](...args(audio))(stream).right
      expect(direct.frameCount).toBe(wanted.frameCount)
      expectSame(await direct.collect(), wanted)
      expectSame(await reblocked[name](...args(audio)).collect(), wanted)
    }
  },
)

test('a chain equals the in-memory one however the bytes and the blocks are split', async () => {
  const chain = (input) => input.trim(0.001).fadeIn(0.02).highpass(100).resample(5000).gain(6).fadeOut(0.03).toMono()
  const sizes = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 5 })
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...DTYPES),
      fc.integer({ min: 9, max: 600 }),
      sizes,
      async (dtype, frames, pieces) => {
        const audio = randomAudio({ frames, channels: 3, dtype })
        const stream = await open(split(encodeWav(audio), pieces))
        const blocks = []
        for await (const block of chain(stream.mapBlocks(A.copy(), pieces[0])).blocks(pieces.at(-1))) blocks.push(block)
        expect(blocks.slice(0, -1).every((block) => block.frameCount === pieces.at(-1))).toBe(true)
        expectSame(AudioSamples.concat(blocks), chain(audio))
      },
    ),
  )
})

test.each(DTYPES)('%s statistics and loudness are the same numbers', async (dtype) => {
  const audio = randomAudio({ frames: FRAMES, channels: 2, dtype })
  const stream = (await open(encodeWav(audio))).mapBlocks((block) => block, 1237)
  expect(await stream.stats()).toEqual(audio.stats())
  expect(await A.Stream.loudness()(stream)()).toEqual({ _tag: 'Right', right: audio.loudness() })
})

test.each(['equal', 'longest', 'shortest'])('two streams mix and join under length %s', async (length) => {
  const [a, b] = [65_536, length === 'equal' ? 65_536 : 32_768].map((frames, seed) => randomAudio({ frames, seed }))
  const [first, second] = await Promise.all([a, b].map((audio) => open(encodeWav(audio))))
  expectSame(await second.mix(first, { length }).collect(), b.mix(a, { length }))
  expectSame(
    await first.concat(second.normalize()).normalize({ target: 0.5 }).collect(),
    a.concat(b.normalize()).normalize({ target: 0.5 }),
  )
})

test('write stores the same audio and counts each cut once, two passes or not', async () => {
  const audio = randomAudio({ frames: FRAMES, channels: 2, dtype: 'i16' })
  const path = join(temporaryFolder(), 'out.wav')
  const job = (input) => input.gain(6).normalize({ target: 0.5 })
  const { saturated } = await job(await open(encodeWav(audio))).write(path, { onClip: 'ignore' })
  expect(saturated).toBe(job(audio).saturated)
  expect(saturated).toBeGreaterThan(0)
  expect((await read(path)).equals(job(audio))).toBe(true)
})
