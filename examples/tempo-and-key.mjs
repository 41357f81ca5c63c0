// Prints the tempo, the beats and the key of a piece of music.
// Usage: node examples/tempo-and-key.mjs song.flac
import { read } from 'audio-samples'

const [input] = process.argv.slice(2)
if (!input) {
  console.error('usage: node examples/tempo-and-key.mjs INPUT')
  process.exit(2)
}

// The default windows are made for about this rate.
const music = (await read(input, { dtype: 'f32' })).toMono().resample(22_050)

const { tempo, times } = music.beats({ hop: 256 })
console.log(`tempo: ${tempo.toFixed(1)} beats per minute`)
console.log(`beats: ${times.map((time) => time.toFixed(2)).join(' ')}`)

// Drums have no key, so listen without them.
const { tonic, mode, confidence } = music.hpss().harmonic.key()
console.log(`key: ${tonic} ${mode} (confidence ${confidence.toFixed(2)})`)
