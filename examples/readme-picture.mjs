// Makes the README's picture: a plucked tune as a waveform, a spectrogram and a pitch track, with the onsets found in it.
// Usage: node examples/readme-picture.mjs [docs/picture.png]
import { AudioSamples, midiToHz, noteToMidi } from 'audio-samples'
import { plot, spectrogram, stack, waveform } from 'audio-samples/plot'

const sampleRate = 22_050
const TUNE = { A3: 0.4, C4: 0.4, E4: 0.4, A4: 0.8, G4: 0.4, D4: 0.4, F4: 0.4, B3: 1 }
const HARMONICS = Array.from({ length: 18 }, (_, i) => i + 1)

/** Higher harmonics start weaker and die sooner, and a long note grows a vibrato. */
function pluck([name, duration]) {
  const frequency = midiToHz(noteToMidi(name))
  const levelAt = (t) => {
    const cycles = frequency * (t + 0.0009 * t * t * Math.sin(2 * Math.PI * 5.5 * t))
    const harmonic = (n) => (Math.sin(2 * Math.PI * n * cycles) * Math.exp(-t * (1.5 + 0.7 * n))) / n ** 1.3
    return HARMONICS.reduce((sum, n) => sum + harmonic(n), 0)
  }
  return AudioSamples.fromFunction(levelAt, { duration, sampleRate }).fadeIn(0.004).fadeOut(0.15, 'smoothstep')
}

const tune = AudioSamples.concat(Object.entries(TUNE).map(pluck)).pad({ start: 0.15 }).normalize({ targetDb: -1 })
const onsets = tune.onsets()

const figure = stack([
  waveform(tune, { height: 100, onsets, title: 'A plucked tune' }),
  spectrogram(tune, { height: 190, scale: 'mel', fMax: 8000 }),
  plot(tune.pitch({ method: 'pyin', fMin: 150, fMax: 600 }), { height: 90, onsets }),
])

const [output = 'docs/picture.png'] = process.argv.slice(2)
await figure.save(output, { pixelRatio: 1.5 })
console.log(`${output}: onsets at ${Array.from(onsets, (time) => time.toFixed(2)).join(', ')} s`)
