// Speech in FLAC files as the reference encoder writes them by default, since our own encoder chooses other predictors.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { AudioSamples, encodeWav, read } from '../dist/index.js'
import { execute } from './processes.mjs'

const VOICES = ['en-us', 'en-gb+f3', 'en-us+m3', 'en-gb-scotland+f2']
const TEXT = `The ferry left the harbour at seven, with forty passengers and a cargo of fresh vegetables.
By noon the wind had turned to the north, and the captain chose the longer way round the islands.
Nobody complained, although the coffee ran out just before the lighthouse came into view.`
const CLIPS_PER_SPEAKER = 100

/** About a minute of 16-bit speech in four voices, with noise of its own in each channel. */
export async function noisySpeech({ sampleRate = 44_100, channels = 2 } = {}) {
  const speak = (voice) =>
    execute('espeak-ng', ['-v', voice, '--stdout', TEXT], { encoding: 'buffer', maxBuffer: Infinity })
  // A WAV header that was written to a pipe states no true length.
  const options = { dtype: 'f32', sampleRate, channels, onWarning: () => {} }
  const parts = await Promise.all(VOICES.map((voice) => read(speak(voice), options)))
  return AudioSamples.concat(parts).gain(-6).addNoise({ snrDb: 30, color: 'pink', seed: 1 }).convert('i16')
}

/** Writes each `[path, audio]`, where the path ends in .flac. */
export function writeFlacs(files) {
  const wavs = files.map(([path, audio]) => {
    const wav = path.replace(/flac$/, 'wav')
    mkdirSync(dirname(wav), { recursive: true })
    writeFileSync(wav, encodeWav(audio))
    return wav
  })
  execute('flac', ['--silent', '--force', ...wavs])
  for (const wav of wavs) rmSync(wav)
}

/** Cuts `count` clips of 2 to 6 s from the speech, into a folder per speaker, and gives their paths. */
export function writeClips(speech, folder, count) {
  // The fractions of the multiples of an irrational number spread evenly.
  const spread = (index, step) => (index * step) % 1
  const clips = Array.from({ length: count }, (_, index) => {
    const start = (speech.duration - 6) * spread(index, Math.SQRT2)
    const name = `speaker-${Math.floor(index / CLIPS_PER_SPEAKER)}/clip-${index % CLIPS_PER_SPEAKER}.flac`
    return [join(folder, name), speech.trim(start, start + 2 + 4 * spread(index, Math.E))]
  })
  for (let first = 0; first < count; first += CLIPS_PER_SPEAKER) {
    writeFlacs(clips.slice(first, first + CLIPS_PER_SPEAKER))
  }
  return clips.map(([path]) => path)
}
