import { AudioSamples, encode, open, read } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import * as S from '../codecs/support.js'
import { busyMp3, iTunSmpb, layer2 } from './support.js'

const quiet = { onWarning() {} }
const bare = async (channels) => (await busyMp3({ bitrate: 128, channels, seconds: 1 })).subarray(384)

async function damaged() {
  const bytes = await busyMp3({ bitrate: 64 })
  bytes.set(S.noiseBytes(700), 5000)
  return S.join(bytes.fill(0xff, 192 * 50 + 6, 192 * 50 + 36).subarray(0, 12_000), bytes.subarray(12_500, -100))
}

/** Zeros in the sound data, which leave the headers and the side information whole. */
async function withInvalidCodes() {
  const bytes = await busyMp3({ bitrate: 128 })
  for (let index = 5; index < 80; index += 6) bytes.fill(0, 384 * index + 40, 384 * index + 40 + 4 * index)
  return bytes
}

function clicks() {
  const samples = Float32Array.from({ length: 96_000 }, (_, i) => (i % 7001 === 7000 ? 0.8 : 0))
  return encode(AudioSamples.fromMono(samples, { sampleRate: 48_000 }), { format: 'mp3' })
}

test('a frame that the decoder gives up on is reported, and real silence is not', async () => {
  await S.readDamaged(await withInvalidCodes(), /frame at .* holds invalid codes/)
  expect((await S.readStrictly(await clicks())).frameCount).toBe(96_000)
})

test.each([
  ['CBR', () => busyMp3({ bitrate: 128 })],
  ['VBR', () => busyMp3({ sampleRate: 44_100 })],
  ['no info frame', () => bare(2)],
  ['MPEG-2', () => busyMp3({ sampleRate: 22_050, channels: 1 })],
  ['frames of 3 bytes of data', () => busyMp3({ sampleRate: 24_000, bitrate: 8, seconds: 5 })],
  ['MPEG-2.5', () => busyMp3({ sampleRate: 8000, channels: 1, seconds: 5 })],
  ['layer II', () => layer2(60)],
  ['joined parts', async () => S.join(await busyMp3({ seconds: 0.7 }), S.id3v1('A'), await busyMp3({ channels: 1 }))],
  ['stereo, mono and stereo frames', async () => S.join(await bare(2), await bare(1), await bare(2))],
  ['iTunSMPB', async () => S.join(iTunSmpb(576, 960, 48_000), await bare(2))],
  ['damage', damaged],
  ['invalid codes', withInvalidCodes],
  ['clicks in silence', clicks],
])('start gives the bits of a whole read: %s', async (_, make) => {
  const bytes = await make()
  const whole = await read(bytes, quiet)
  const { frameCount, sampleRate } = whole
  async function check(first) {
    const last = Math.min(frameCount, first + 2500)
    const part = await read(bytes, { ...quiet, start: first / sampleRate, end: last / sampleRate })
    expect(part.equals(whole.slice(first, last)), `from frame ${first}`).toBe(true)
  }
  await fc.assert(fc.asyncProperty(fc.nat(frameCount - 1), check), { seed: 1, numRuns: 8 })
  for (let step = 1; step <= 24; step++) await check(Math.floor((step / 24) * frameCount) - 1)
  const stream = await open(S.inPieces(bytes, 999), { ...quiet, start: 0.9 })
  expect((await stream.collect()).equals(whole.trim(0.9))).toBe(true)
  const length = new RegExp(`which has ${whole.duration} s`)
  for (const start of [whole.duration, 99])
    await expectRejection(read(bytes, { ...quiet, start }), 'ParameterError', length)
})
