import { read } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { levelsOf, temporaryFolder } from '../support/audio.js'

function amplitudeAt(audio, frequency) {
  const [levels] = levelsOf(audio.toMono())
  const along = (wave) =>
    levels.reduce((sum, level, i) => sum + level * wave((2 * Math.PI * frequency * i) / audio.sampleRate), 0)
  return (2 * Math.hypot(along(Math.cos), along(Math.sin))) / levels.length
}

async function synthesize(...beats) {
  const path = join(temporaryFolder(), 'tune.wav')
  execFileSync(process.execPath, ['examples/synthesizer.mjs', path, ...beats])
  return read(path)
}

test('the synthesizer plays the notes it is given, low ones on the left', async () => {
  const tune = await synthesize('A3', 'A4+E5')
  const [single, chord] = [tune.trim(0, 0.3), tune.trim(0.4, 0.7)]
  expect(amplitudeAt(single, 220)).toBeGreaterThan(10 * amplitudeAt(single, 233.08))
  expect(Math.min(amplitudeAt(chord, 440), amplitudeAt(chord, 659.26))).toBeGreaterThan(10 * amplitudeAt(chord, 554.37))
  expect(single.channel(0).rms()).toBeGreaterThan(2 * single.channel(1).rms())
})

test('its own tune has eight beats and an echo, peaks at -1 dB, and starts and ends in silence', async () => {
  const tune = await synthesize()
  expect(tune.duration).toBeCloseTo(8 * 0.4 + 0.3, 9)
  expect(tune.stats().peakDb).toBeCloseTo(-1, 2)
  expect([tune.take(1).peak(), tune.tail(1).peak()]).toEqual([0, 0])
})
