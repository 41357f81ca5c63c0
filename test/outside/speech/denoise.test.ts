import { pinkNoise, whiteNoise } from 'audio-samples'
import { expect, test } from 'vitest'
import { print, speech } from './recording.js'

const { sampleRate, frameCount } = speech

test.each([
  ['white', 0, whiteNoise],
  ['white', 10, whiteNoise],
  ['pink', 0, pinkNoise],
  ['pink', 10, pinkNoise],
])('read speech under %s noise at %i dB comes closer to the original', (name, snrDb, generate) => {
  const noise = generate({ frames: frameCount + sampleRate, sampleRate, seed: 1 })
  const scaled = noise.gain(speech.stats().rmsDb - snrDb - noise.take(frameCount).stats().rmsDb)
  const noisy = speech.add(scaled.take(frameCount))
  const results = [scaled.skip(frameCount), undefined].map((clip) => noisy.denoise({ noise: clip }).snrDb(speech))
  print(name, snrDb, results)
  for (const result of results) expect(result).toBeGreaterThan(snrDb + 2)
})
