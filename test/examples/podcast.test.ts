import { AudioSamples, read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'

const wave = (frequency, t) => Math.sin(2 * Math.PI * frequency * t)

/** Two voices 12 dB apart that take turns, in syllables, with a knock on the table and 25 Hz rumble. */
function conversation(t) {
  const [pitch, level] = t % 10 < 5 ? [125, 0.08] : [200, 0.02]
  const voice = [1, 2, 3, 5, 8].reduce((sum, harmonic) => sum + wave(pitch * harmonic, t) / harmonic, 0)
  const knock = t > 7 && t < 7.001 ? 0.9 * wave(3000, t) : 0
  return level * voice * Math.max(0, wave(3, t)) + knock + 0.02 * wave(25, t)
}

const rumbleShare = (audio) => audio.convert('f64').lowpass(35, { order: 8 }).rms() / audio.rms()

test('the podcast example gives -16 LUFS under -1 dBTP, with less rumble and less range', async () => {
  const folder = temporaryFolder()
  const [input, output] = [join(folder, 'recording.wav'), join(folder, 'episode.wav')]
  const recording = AudioSamples.fromFunction(conversation, { duration: 20, sampleRate: 22_050, dtype: 'i16' })
  await write(input, recording)

  const printed = execFileSync(process.execPath, ['examples/podcast.mjs', input, output], { encoding: 'utf8' })

  const episode = await read(output)
  const { integrated, truePeakDb, range } = episode.loudness()
  expect([episode.dtype, episode.frameCount]).toEqual(['i16', recording.frameCount])
  expect(Math.abs(integrated + 16)).toBeLessThan(0.1)
  expect(truePeakDb).toBeLessThan(-1)
  expect(range).toBeLessThan(recording.highpass(80).loudness().range - 3)
  expect(rumbleShare(episode)).toBeLessThan(rumbleShare(recording) / 10)
  expect(printed).toMatch(/episode\.wav: -16\.[01] LUFS/)
})
