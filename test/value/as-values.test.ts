// What users may take for granted of a value: it compares by content, and nothing changes it behind their back.
import { AudioError, AudioSamples, encode, encodeWav, open, read, sine, write } from 'audio-samples'
import * as A from 'audio-samples/fp'
import assert from 'node:assert'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, randomAudio, temporaryFolder } from '../support/audio.js'

const audio = randomAudio({ frames: 5000, channels: 2, dtype: 'f32', amplitude: 0.5 })
const failureOf = (promise) => promise.catch((error) => error)

test('deep equality sees the samples, however they were made', () => {
  const channels = audio.toChannels()
  channels[1][4321] = 0
  const unlike = [audio.withSamples(channels), audio.swapChannels(0, 1), audio.gain(-1), audio.withSampleRate(9000)]
  for (const other of unlike) {
    expect(other).not.toEqual(audio)
    assert.notDeepStrictEqual(other, audio)
  }
  for (const same of [audio.copy(), audio.scale(2).scale(0.5), audio.take(9).concat(audio.skip(9))]) {
    expect(same).toEqual(audio)
    assert.deepStrictEqual(same, audio)
  }
  expect(audio.channel(0).rmsSeries()).not.toEqual(audio.channel(1).rmsSeries())
})

describe('saturated', () => {
  const loud = audioOfLevels([[2, 0, -2, 0.5]], 'f32')
  const clipped = loud.convert('i16')

  test('counts a clipped sample once, however often its value is used', async () => {
    expect(clipped.saturated).toBe(2)
    expect(AudioSamples.concat([...clipped.chunks(1)]).saturated).toBe(2)
    expect(AudioSamples.mix(Array(100).fill(clipped)).saturated).toBe(2)
    const stream = loud.toStream().convert('i16')
    expect((await stream.concat(stream).collect()).saturated).toBe(2)
  })

  test.each(['wav', 'aiff'])('counts what a conversion clips while %s is read', async (format) => {
    const bytes = await encode(loud, { format })
    async function* piped() {
      yield bytes
    }
    const options = { dtype: 'i16', onWarning() {} }
    expect((await read(bytes, options)).saturated).toBe(2)
    expect((await read(piped(), options)).saturated).toBe(2)
    expect((await read(bytes, { ...options, channels: 2 })).saturated).toBeGreaterThanOrEqual(2)
    expect((await (await open(bytes, options)).collect()).saturated).toBe(2)
  })
})

test('deep equality never calls two streams equal, since it cannot see their samples', () => {
  const stream = sine({ frequency: 440, frames: 10, sampleRate: 8000 }).toStream()
  expect(stream.gain(-6)).not.toEqual(stream)
})

test('options that change after the call have no effect, in every style', async () => {
  const options = { targetDb: -6 }
  const step = A.normalize(options)
  const reading = { dtype: 'i16' }
  const [task, promise] = [A.read(encodeWav(audio), reading), read(encodeWav(audio), reading)]
  const writing = { format: 'wav', metadata: { tags: { title: 'Before' } } }
  const encoded = new Response(audio.toStream().encode(writing))
  options.targetDb = -40
  reading.dtype = 'u8'
  writing.metadata.tags.title = 'After!'
  expect(step(audio).right).toEqual(audio.normalize({ targetDb: -6 }))
  expect([(await task()).right.dtype, (await promise).dtype]).toEqual(['i16', 'i16'])
  expect(await encoded.text()).toContain('Before')
})

describe('errors', () => {
  test('survive JSON', async () => {
    const error = await failureOf(read(join(temporaryFolder(), 'missing.wav')))
    const back = AudioError.fromJSON(JSON.parse(JSON.stringify(error)))
    expect(back).toBeInstanceOf(AudioError)
    for (const key of ['_tag', 'message', 'operation', 'source']) expect(back[key]).toBe(error[key])
  })

  test('name their file, whichever call found the fault', async () => {
    const path = join(temporaryFolder(), 'take.wav')
    await write(path, audio)
    const errors = [
      read(path, { start: 99 }),
      open(path, { maxSamples: 10 }).then((stream) => stream.peak()),
      write(path, audio.scale(9), { dtype: 'i16', onClip: 'error' }),
    ]
    for (const error of await Promise.all(errors.map(failureOf))) expect(error.source).toBe(path)
  })

  test('print no control characters', async () => {
    const { message } = await failureOf(read(join(temporaryFolder(), 'a\x1b[2J\r\x9b.wav')))
    expect(message).toContain('[2J')
    expect(message).not.toMatch(/\p{Cc}/u)
  })
})
