import { AudioSamples, read } from 'audio-samples'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

const FOLDER = '/usr/share/pocketsphinx/test/data/librivox'
const names = readdirSync(FOLDER).filter((name) => name.endsWith('.wav'))

/** 25 s of a LibriVox reading at 16 kHz, from Debian's pocketsphinx-testdata. */
export const speech = AudioSamples.concat(
  await Promise.all(names.sort().map((name) => read(join(FOLDER, name), { dtype: 'f32' }))),
)

/** PRINT=1 prints the figures that docs/speech.md gives. */
export const print = (...words) => process.env.PRINT && console.log(...words)
