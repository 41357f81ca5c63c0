// A small synthesizer: two oscillators under an envelope, placed in stereo by pitch, with an echo.
// Usage: node examples/synthesizer.mjs tune.wav [C4 E4 G4 C4+E4+G4 ...]
import { AudioSamples, midiToHz, noteToMidi, sawtooth, triangle, write } from 'audio-samples'

const sampleRate = 44_100
const BEAT_SECONDS = 0.4
const TUNE = 'C4 E4 G4 C5 A4 F4 D4+G4+B4 C4+E4+G4+C5'.split(' ')

function note(name) {
  const midi = noteToMidi(name)
  const options = { frequency: midiToHz(midi), duration: BEAT_SECONDS, sampleRate }
  return triangle(options)
    .mix(sawtooth({ ...options, frequency: options.frequency * 1.002 }), { weights: [0.7, 0.3] })
    .map((level, frame) => level * (0.4 + 0.6 * Math.exp((-12 * frame) / sampleRate)))
    .fadeIn(0.005)
    .fadeOut(0.08, 'smoothstep')
    .pan(Math.max(-1, Math.min(1, (midi - 66) / 18)))
}

const chord = (names) => AudioSamples.mix(names.split('+').map(note))

const [output, ...beats] = process.argv.slice(2)
if (!output) {
  console.error('usage: node examples/synthesizer.mjs OUTPUT [NOTE or NOTE+NOTE ...]')
  process.exit(2)
}

const dry = AudioSamples.concat((beats.length > 0 ? beats : TUNE).map(chord))
const tune = dry.overlay(dry.swapChannels(), { at: 0.75 * BEAT_SECONDS, gainDb: -14 }).normalize({ targetDb: -1 })
await write(output, tune, { dtype: 'i16' })
console.log(`${output}: ${tune}`)
