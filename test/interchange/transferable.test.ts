import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { expect, onTestFinished, test } from 'vitest'
import { anyAudio, expectFailure, randomAudio } from '../support/audio.js'

const WORKER = `
const { parentPort, workerData } = require('node:worker_threads')
import(workerData).then(({ AudioSamples }) =>
  parentPort.on('message', (message) => {
    const reply = AudioSamples.fromTransferable(message).scale(0.5).toTransferable()
    parentPort.postMessage(reply, reply.buffers)
  }),
)`

test('audio goes to a worker and back, and the original stays whole', async () => {
  const worker = new Worker(WORKER, { eval: true, workerData: new URL('../../dist/index.js', import.meta.url).href })
  onTestFinished(() => worker.terminate())
  const make = () => randomAudio({ frames: 5000, channels: 6, dtype: 'i24' }).withLayout('5.1').scale(2)
  const audio = make()
  const message = audio.toTransferable()
  worker.postMessage(message, message.buffers)
  const back = AudioSamples.fromTransferable((await once(worker, 'message'))[0])

  expect(back.equals(make().scale(0.5))).toBe(true)
  expect(back.saturated).toBeGreaterThan(0)
  expect(back.saturated).toBe(audio.saturated)
  expect(audio.equals(make())).toBe(true)
  expectFailure(() => AudioSamples.fromTransferable(message), 'FormatError', /has been sent/)
})

test('a cut sends only its own frames, and neither end sees later writes to the message', () => {
  fc.assert(
    fc.property(anyAudio(), (source) => {
      const audio = source.slice(source.frameCount >> 1)
      const before = audio.copy()
      const message = audio.toTransferable()
      expect(message.buffers.reduce((sum, buffer) => sum + buffer.byteLength, 0)).toBe(audio.byteLength)
      const received = AudioSamples.fromTransferable(message)
      for (const buffer of message.buffers) new Uint8Array(buffer).fill(0xff)
      expect([received.equals(before), audio.equals(before), received.layout]).toEqual([true, true, audio.layout])
    }),
  )
})

test('a message that was tampered with is refused', () => {
  const message = randomAudio({ frames: 2 }).toTransferable()
  expectFailure(() => AudioSamples.fromTransferable({ ...message, frameCount: 3 }), 'FormatError', /12 bytes/)
  expectFailure(() => AudioSamples.fromTransferable({ ...message, buffers: [[0, 0]] }), 'FormatError', /ArrayBuffer/)
  expectFailure(() => AudioSamples.fromTransferable(null), 'ParameterError')
  new Float32Array(message.buffers[0])[1] = Infinity
  expectFailure(() => AudioSamples.fromTransferable(message), 'InvariantError', /frame 1 of channel 0/)
})
