// A noise survey: the A-weighted levels of a recording, and a figure of its history and its third octaves.
// The calibrator is a recording of a 94 dB tone, made with the same microphone and gain.
// Usage: node examples/noise-survey.mjs street.wav calibrator.wav survey.svg
import { read } from 'audio-samples'
import { plot, stack } from 'audio-samples/plot'

const CALIBRATOR_DB = 94

const [recordingPath, calibratorPath, figurePath] = process.argv.slice(2)
if (!figurePath) {
  console.error('usage: node examples/noise-survey.mjs RECORDING CALIBRATOR FIGURE')
  process.exit(2)
}

const recording = await read(recordingPath)
const calibrationDb = (await read(calibratorPath)).calibrationDb(CALIBRATOR_DB, { channel: 0 })
const { leq, max, l10, l90, levels } = recording.soundLevel({ weighting: 'A', calibrationDb, channel: 0 })
const bands = recording.octaveBands({ fraction: 3, calibrationDb, channel: 0 })

for (const [name, level] of Object.entries({ LAeq: leq, LAFmax: max, LAF10: l10, LAF90: l90 })) {
  console.log(`${name} ${level.toFixed(1)} dB`)
}
console.log(`Loudest band ${bands.peakFrequency().toFixed(0)} Hz`)
await stack([
  plot(levels, { title: 'A-weighted level, fast' }),
  plot(bands, { title: 'Third octaves, unweighted' }),
]).save(figurePath)
