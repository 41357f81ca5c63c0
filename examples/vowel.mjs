// Measures a vowel, and draws its pitch and its first three formants over its spectrogram.
// Usage: node examples/vowel.mjs RECORDING FIGURE [START END], with the vowel's start and end in seconds
import { read } from 'audio-samples'
import { spectrogram } from 'audio-samples/plot'

const [input, output, start = 0, end = Infinity] = process.argv.slice(2)
if (!output) {
  console.error('usage: node examples/vowel.mjs RECORDING FIGURE [START END]')
  process.exit(2)
}

const recording = await read(input, { dtype: 'f32', channels: 1 })
const vowel = recording.trim(Number(start), Math.min(Number(end), recording.duration))

const { pitch } = vowel.pitchTrack({ fMin: 60, fMax: 500 })
const formants = vowel.formants()
const tracks = { F0: pitch, F1: formants.row(0), F2: formants.row(1), F3: formants.row(2) }
for (const [name, track] of Object.entries(tracks)) console.log(`${name}: ${track.median().toFixed(0)} Hz`)

// A window of 5 ms blurs the harmonics, so that the formants show as bands.
const wideBand = { fftSize: Math.round(0.005 * vowel.sampleRate), fMax: Math.min(5000, vowel.nyquist) }
await spectrogram(vowel, { ...wideBand, lines: Object.values(tracks), title: 'Pitch and formants' }).save(output)
