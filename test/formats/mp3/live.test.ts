import { read } from 'audio-samples'
import { expect, test } from 'vitest'
import { planesToFill } from '../../../src/base/uncleared.js'
import { ForwardSource } from '../../../src/formats/bytes/forward-source.js'
import { withFormatReader } from '../../../src/io/reading/identify.js'
import * as S from '../codecs/support.js'
import { busyMp3, layer2 } from './support.js'

/** Hands over 16 bytes at a time, and only when asked. Notes how many frames had come out at each request. */
async function readLive(bytes) {
  const samples = []
  const requests = []
  const pieces = S.inPieces(bytes, 16)
  const source = new ForwardSource({ next: () => (requests.push(samples.length), pieces.next()), cancel() {} })
  const decoder = await withFormatReader(
    source,
    { live: true },
    () => {},
    (reader, context) => reader.decode(source, context),
  )
  for await (const [plane] of decoder.blocks(0, Infinity, planesToFill)) samples.push(...plane)
  return { samples: Float32Array.from(samples), requests }
}

test.each([
  [44_100, 32, 1152],
  [16_000, 32, 576],
  [8000, 32, 576],
  [8000, 8, 576],
  [48_000, 320, 1152],
])('at %i Hz and %i kbit/s it stays within 0.25 s and a frame', async (sampleRate, bitrate, frameLength) => {
  const bytes = await busyMp3({ sampleRate, bitrate, channels: 1, seconds: 1.5 })
  const audioStart = Buffer.from(bytes).indexOf(bytes.subarray(0, 2), 170)
  for (const [front, rest, uncounted] of [
    [S.id3v2('Song'), bytes, audioStart],
    [S.join(S.id3v2('Song'), new Uint8Array(500)), bytes.subarray(audioStart), 0],
    [[], bytes.subarray(audioStart + 30), 0],
  ] as const) {
    const file = S.join(front, rest)
    const { samples, requests } = await readLive(file)
    expect(Buffer.from(samples.buffer).equals((await read(file, { onWarning() {} })).toBytes())).toBe(true)
    const lags = requests.map((out, i) => (16 * i - front.length - uncounted) / (125 * bitrate) - out / sampleRate)
    expect(Math.max(...lags)).toBeLessThan(0.25 + frameLength / sampleRate)
  }
})

test('joined parts, tags and damage give the samples of a plain read', async () => {
  const part = await busyMp3({ bitrate: 64, channels: 1, seconds: 0.5 })
  const tags = [S.apeTag({ Title: 'A' }), 'LYRICSBEGIN', 'la '.repeat(99), 'LYRICS200', S.id3v1('A'), S.id3v2('B')]
  for (const file of [
    S.join(part, ...tags, part, S.id3v1('B')),
    S.join(part.subarray(0, 2000), S.noiseBytes(900), part.subarray(2500, -50)),
    layer2(12),
  ]) {
    const { samples } = await readLive(file)
    expect(Buffer.from(samples.buffer).equals((await read(file, { onWarning() {} })).toBytes())).toBe(true)
  }
})

test('the format of a live WAV is known from its first bytes', async () => {
  const pieces = S.inPieces(S.join('RIFF\xff\xff\xff\xffWAVEfmt ', new Uint8Array(9000)), 16)
  let count = 0
  const source = new ForwardSource({ next: () => (count++, pieces.next()), cancel() {} })
  expect(
    await withFormatReader(
      source,
      { live: true },
      () => {},
      async () => 16 * count,
    ),
  ).toBeLessThanOrEqual(44)
})
