import { encodeWav, open } from 'audio-samples'
import { expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'

const audio = randomAudio({ frames: 500, channels: 2, amplitude: 0.5 })

test.each([
  ['toMono', { weights: [1, 1] }, (method) => method.weights.fill(0)],
  ['compress', { thresholdDb: -30, sidechain: audio }, (options) => (options.thresholdDb = 0)],
  ['equalize', [{ type: 'peak', frequency: 100, gainDb: 3 }], (bands) => (bands[0].gainDb = -9)],
  ['fir', Float64Array.of(1, 0.5), (taps) => taps.fill(0)],
])('a stream keeps the argument of %s as it was at the call', async (name, argument, change) => {
  const [stream, wanted] = [(await open(encodeWav(audio)))[name](argument), audio[name](argument)]
  change(argument)
  expect((await stream.collect()).equals(wanted)).toBe(true)
})
