// Telephone keypad tones: each key is one frequency for its row and one for its column.
// Usage: node examples/dtmf.mjs encode 555#0123 call.wav
//        node examples/dtmf.mjs decode call.wav
import { AudioSamples, cosine, read, sine, tones, write } from 'audio-samples'

const KEYS = '123A456B789C*0#D'
const ROWS = [697, 770, 852, 941]
const COLUMNS = [1209, 1336, 1477, 1633]
const sampleRate = 8000
// 25 ms is long enough to tell neighbouring rows apart, and short enough to fit in the pause between keys.
const [WINDOW_FRAMES, HOP_FRAMES] = [200, 40]

function encode(keys) {
  const presses = Array.from(keys, (key) => {
    const index = KEYS.indexOf(key)
    if (index < 0) throw new Error(`'${key}' is not a key; use ${KEYS}`)
    const frequencies = [ROWS[Math.floor(index / 4)], COLUMNS[index % 4]]
    return tones({ frequencies, duration: 0.08, sampleRate, amplitude: 0.5 })
      .fadeIn(0.002)
      .fadeOut(0.002)
      .pad({ end: 0.06 })
  })
  return AudioSamples.concat(presses)
}

/** Gives the share of a window's power that lies at a frequency, whatever its phase. */
function shareMeter(frequency) {
  const probes = [sine, cosine].map((wave) => wave({ frequency, frames: WINDOW_FRAMES, sampleRate }))
  return (window) => probes.reduce((share, probe) => share + window.correlation(probe) ** 2, 0)
}

function decode(audio) {
  const groups = [ROWS, COLUMNS].map((frequencies) => frequencies.map(shareMeter))
  const keyIn = (window) => {
    if (window.stdDev() === 0) return ' '
    // Each tone of a key holds about half of the power, and noise holds little at any one frequency.
    const [row, column] = groups.map((meters) => meters.findIndex((shareOf) => shareOf(window) > 0.2))
    return row < 0 || column < 0 ? ' ' : KEYS[4 * row + column]
  }
  const heard = Array.from(audio.windows(WINDOW_FRAMES, HOP_FRAMES), keyIn).join('')
  // A press is the same key in at least three windows in a row.
  return Array.from(heard.matchAll(/(\S)\1{2,}/g), ([, key]) => key).join('')
}

const [command, first, second] = process.argv.slice(2)
if (command === 'encode' && second) {
  await write(second, encode(first), { dtype: 'i16' })
} else if (command === 'decode' && first) {
  console.log(decode(await read(first, { dtype: 'f32', channels: 1, sampleRate })))
} else {
  console.error('usage: node examples/dtmf.mjs encode KEYS FILE | decode FILE')
  process.exitCode = 2
}
