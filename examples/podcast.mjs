// Prepares a spoken recording for a podcast: no rumble, an even level, -16 LUFS and a true peak under -1 dB.
// Usage: node examples/podcast.mjs recording.wav episode.wav
import { read, write } from 'audio-samples'

const [input, output] = process.argv.slice(2)
if (!output) {
  console.error('usage: node examples/podcast.mjs INPUT OUTPUT')
  process.exit(2)
}

function report(name, audio) {
  const { integrated, range, truePeakDb } = audio.loudness()
  console.log(`${name}: ${integrated.toFixed(1)} LUFS, range ${range.toFixed(1)} LU, ${truePeakDb.toFixed(1)} dBTP`)
}

const recording = await read(input, { dtype: 'f32' })
const even = recording
  .highpass(80)
  // A known level first, so that the threshold suits any recording.
  .normalizeLoudness(-23)
  .compress({ thresholdDb: -24, ratio: 3, attack: 0.002, lookahead: 0.005 })

// The extra 0.1 dB leaves room for rounding to 16 bits.
const toTarget = (audio) => audio.normalizeLoudness(-16, { truePeakDb: -1.1 })
// Limiting peaks costs a little loudness, and a second round makes most of that up.
const episode = even.pipe(toTarget, toTarget).convert('i16', { dither: 'tpdf' })

await write(output, episode)
report(input, recording)
report(output, episode)
