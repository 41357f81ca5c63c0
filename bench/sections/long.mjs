// Long and live audio. Needs about 4 GB of free disk.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { createProcessor, createWriter, write } from '../../dist/index.js'
import { figure, table, testSignal } from '../measure.mjs'
import { usageOf } from '../processes.mjs'

const PLOT = JSON.stringify(new URL('../../dist/plot.js', import.meta.url).href)
const HOURS = 10
const OVERVIEW = `const { plot } = await import(${PLOT})
const matrix = await (await lib.open('night.wav')).longTermSpectrogram({ interval: 10, segmentSize: 2048 })
await plot(matrix).save('night.html')`

const CHAINS = {
  gain: (input) => input.gain(-3),
  'highpass, live resample to 16 kHz': (input) => input.highpass(80).resample(16_000, { quality: 'live' }),
  'highpass, compress, limit': (input) => input.highpass(80).compress().limit(),
}

async function overview(folder, minute) {
  const row = table('A long-term spectrogram and its figure, of 16-bit 48 kHz mono, in a process of its own', {
    Hours: 5,
    Seconds: 7,
    'Times real time': 15,
    'Peak resident MB': 16,
  })
  const path = join(folder, 'night.wav')
  const writer = await createWriter(path, { sampleRate: 48_000, channels: 1, dtype: 'i16' })
  const stored = minute.convert('i16')
  for (let i = 0; i < 60 * HOURS; i++) await writer.append(stored)
  await writer.close()
  const start = performance.now()
  const [megabytes] = usageOf(OVERVIEW, folder)
  const seconds = (performance.now() - start) / 1000
  row(HOURS, figure(seconds), Math.round((3600 * HOURS) / seconds), Math.round(megabytes))
  rmSync(path)
}

function pushes(minute) {
  const row = table('One push of 20 ms of 48 kHz mono, to samples', {
    Chain: 34,
    'Median, µs': 10,
    '99th percentile, µs': 19,
    'Latency, ms': 11,
  })
  const pieces = [...minute.chunks(960)].map((piece) => piece.copy())
  for (const [name, chain] of Object.entries(CHAINS)) {
    const processor = createProcessor({ sampleRate: 48_000, channels: 1, dtype: 'f32' }, chain)
    const times = pieces.map((piece) => {
      const start = performance.now()
      processor.push(piece)?.channelData(0)
      return 1000 * (performance.now() - start)
    })
    times.sort((a, b) => a - b)
    row(
      name,
      ...[0.5, 0.99].map((part) => figure(times[Math.floor(part * times.length)])),
      figure(1000 * processor.latency),
    )
  }
}

async function wholeReads(folder) {
  const row = table('Reading ten minutes of 44.1 kHz stereo whole, to a number', {
    File: 9,
    'Result, MB': 10,
    'Peak MB above a read of 5 s': 27,
  })
  const audio = testSignal(60).convert('i16').repeat(10)
  for (const [name, bytesPerSample] of [
    ['ten.flac', 2],
    ['ten.mp3', 4],
    ['ten.ogg', 4],
  ]) {
    await write(join(folder, name), audio)
    const [short, whole] = ['{ end: 5 }', '{}'].map(
      (options) => usageOf(`;(await lib.read('${name}', ${options})).rms()`, folder)[0],
    )
    row(name, Math.round((2 * audio.frameCount * bytesPerSample) / 1e6), Math.round(whole - short))
  }
}

export async function run({ folder, wanted }) {
  const minute = testSignal(60).channel(0).resample(48_000)
  if (wanted('overview')) await overview(folder, minute)
  if (wanted('push')) pushes(minute)
  if (wanted('read')) await wholeReads(folder)
}
