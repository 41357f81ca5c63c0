import { AudioSamples, encodeWav, open, read } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { DTYPES, randomAudio, temporaryFolder } from '../support/audio.js'

const FRAMES = 70_001

/** The bytes in pieces of the given sizes, over and over. */
async function* split(bytes, sizes) {
  for (let at = 0, i = 0; at < bytes.length; i++) yield bytes.subarray(at, (at += sizes[i % sizes.length]))
}

function expectSame(got, wanted) {
  expect(String(got)).toBe(String(wanted))
  expect(got.equals(wanted)).toBe(true)
}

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
