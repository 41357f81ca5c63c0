// A survey of a recording of any length: an overview figure, the energy in a band for each minute, and a clip of each call.
// Usage: node examples/survey.mjs night.flac LOW_HZ HIGH_HZ results/
import { open, read, write } from 'audio-samples'
import { plot } from 'audio-samples/plot'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'

const CALL_ABOVE_MEDIAN_DB = 12
const MARGIN_SECONDS = 0.25

const [path, low, high, folder] = process.argv.slice(2)
if (!folder) {
  console.error('usage: node examples/survey.mjs RECORDING LOW_HZ HIGH_HZ FOLDER')
  process.exit(2)
}
const band = [Number(low), Number(high)]

// One pass over the file gives all three, and holds only their results.
const recording = await open(path, { dtype: 'f32', channels: 1 })
const tenth = Math.round(recording.sampleRate / 10)
const { overview, minutes, level } = await recording.measure({
  overview: (stream) => stream.longTermSpectrogram({ interval: 10, segmentSize: 512 }),
  minutes: (stream) => stream.longTermSpectrogram({ interval: 60, segmentSize: 512 }),
  level: (stream) => stream.bandpass(...band).rmsSeries({ fftSize: tenth, hop: tenth }),
})

const levelDb = level.toDb()
const calls = levelDb.regions({ above: levelDb.median() + CALL_ABOVE_MEDIAN_DB, minDuration: 0.2, minGap: 0.5 })

await mkdir(folder, { recursive: true })
const boxes = calls.map((call) => ({ ...call, low: band[0], high: band[1] }))
await plot(overview, { title: 'Overview', regions: boxes }).save(join(folder, 'overview.html'))

// Power per Hz, summed over the band's rows, times the width of a row, is the mean square in the band.
const rowHz = recording.sampleRate / 512
const energy = minutes
  .sliceFrequency(...band)
  .overRows('sum')
  .map((density) => 10 * Math.log10(density * rowHz), { unit: 'dB', name: 'band energy' })
await writeFile(join(folder, 'band-energy.csv'), energy.toCsv())

for (const { start, end } of calls) {
  // `start` seeks, so a clip costs far less than a whole read.
  const clip = await read(path, { start: start - MARGIN_SECONDS, end: end + MARGIN_SECONDS, clamp: true })
  await write(join(folder, `call-${start.toFixed(2)}.wav`), clip)
  console.log(`${start.toFixed(2)} s to ${end.toFixed(2)} s`)
}
