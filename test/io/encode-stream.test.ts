import { decodeWav, encode, info, open, read } from 'audio-samples'
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setTimeout } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { expectFailure, expectRejection, randomAudio } from '../support/audio.js'

const audio = randomAudio({ frames: 70_001, channels: 1, sampleRate: 16_000, dtype: 'i24', amplitude: 0.5 })
const bytesOf = async (readable) => new Uint8Array(await new Response(readable).arrayBuffer())
const ofUnknownLength = (value) => value.toStream().mapBlocks((block) => block, 9999)
const quietly = { onWarning() {} }

/** Live input that never ends, and tells how much was taken from it. */
function endless() {
  const state = { given: 0, isClosed: false }
  function* blocks() {
    try {
      for (;;) yield (state.given++, audio.take(1000))
    } finally {
      state.isClosed = true
    }
  }
  return { state, opened: open(blocks()) }
}

test.each(['wav', 'rf64', 'aiff', 'ogg'])('%s of a known length has the bytes of encode()', async (format) => {
  expect(Buffer.from(await bytesOf(audio.toStream().encode({ format }))).equals(await encode(audio, { format }))).toBe(
    true,
  )
})

test.each(['wav', 'rf64', 'aiff', 'flac'])('%s reads back whole, with its length known or not', async (format) => {
  for (const stream of [audio.toStream(), ofUnknownLength(audio)]) {
    const bytes = await bytesOf(stream.encode({ format }))
    expect((await read(bytes, quietly)).equals(audio)).toBe(true)
    expect((await info(bytes)).frameCount).toBe(audio.frameCount)
  }
})

test.each([16_000, 44_100])('an MP3 of a known length at %i Hz is gapless', async (sampleRate) => {
  for (const frames of [1, 46, 47, 575, 576, 577, 1152, 1153, 1728, 20_000]) {
    const clip = audio.take(frames).withSampleRate(sampleRate)
    const piped = await read(await bytesOf(clip.toStream().encode({ format: 'mp3' })), { strict: true })
    expect(piped.frameCount).toBe(frames)
    expect(piped.equals(await read(await encode(clip, { format: 'mp3' })))).toBe(true)
  }
})

test('it reads only as fast as it is read, and cancelling closes the source', async () => {
  const { state, opened } = endless()
  const reader = (await opened).encode({ format: 'wav' }).getReader()
  await setTimeout(20)
  expect(state.given).toBe(1)
  for (let i = 0; i < 5; i++) await reader.read()
  await setTimeout(20)
  expect(state.given).toBeLessThanOrEqual(6)
  await reader.cancel()
  expect(state.isClosed).toBe(true)
})

test('cancelling before any read closes the source too', async () => {
  const { state, opened } = endless()
  await (await opened).encode({ format: 'flac' }).cancel()
  expect(state.isClosed).toBe(true)
})

test('an abort ends a run that nobody reads', async () => {
  const { state, opened } = endless()
  const controller = new AbortController()
  const reader = (await opened).encode({ format: 'wav', signal: controller.signal }).getReader()
  await reader.read()
  controller.abort()
  await expectRejection(reader.closed, 'IoError', /^encode: .*aborted/)
  expect(state.isClosed).toBe(true)
})

test('a wrong option fails at the call, and a failure of the run fails the read', async () => {
  expectFailure(() => audio.toStream().encode({}), 'ParameterError', /format/)
  expectFailure(() => audio.toStream().encode({ format: 'wav', bitrate: 128 }), 'ParameterError', /bitrate/)
  const clipping = audio.toStream().gain(20).encode({ format: 'wav', onClip: 'error' })
  await expectRejection(bytesOf(clipping), 'InvariantError', /clipping/)
})

test('it pipes into an HTTP response', async () => {
  const server = createServer((_, response) => {
    void pipeline(Readable.fromWeb(audio.toStream().gain(-6).encode({ format: 'wav' })), response)
  })
  onTestFinished(() => void server.close())
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const response = await fetch(`http://127.0.0.1:${server.address().port}`)
  expect(decodeWav(await response.arrayBuffer()).equals(audio.gain(-6))).toBe(true)
})
