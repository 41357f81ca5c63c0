// The errors quoted in docs/measurement.md. Usage: node bench/acoustics-accuracy.mjs (needs Debian's python3-scipy)
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { AudioSamples, chirp, sine, whiteNoise } from '../dist/index.js'

const range = (length) => Array.from({ length }, (_, i) => i)
const worst = (errors) => errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0).toPrecision(2)
const noise = (duration, sampleRate, seed) => {
  const audio = whiteNoise({ duration, sampleRate, seed, dtype: 'f64' })
  return audio.scale(1 / audio.rms())
}

function againstScipy() {
  const folder = mkdtempSync(join(tmpdir(), 'audio-samples-accuracy-'))
  try {
    const x = noise(5, 48_000, 1).scale(0.1)
    const y = x.lowpass(5000).add(noise(5, 48_000, 2).scale(0.01))
    const ours = {
      levels: x.soundLevel().levels,
      bands: x.octaveBands({ fraction: 3 }),
      coherence: x.coherence(y),
      cross: x.crossSpectrum(y).magnitude,
      phase: x.crossSpectrum(y).phase,
      gain: y.transferFunction(x).magnitude,
      x,
      y,
    }
    for (const [name, result] of Object.entries(ours)) writeFileSync(join(folder, `${name}.npy`), result.toNpy())
    for (const sampleRate of [8000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000, 96_000, 192_000]) {
      const click = AudioSamples.fromMono([1], { sampleRate }).fitFrames(sampleRate)
      for (const curve of ['A', 'C']) {
        writeFileSync(join(folder, `weighting-${curve}-${sampleRate}.npy`), click.frequencyWeight(curve).toNpy())
      }
    }
    const script = fileURLToPath(new URL('acoustics-accuracy.py', import.meta.url))
    execFileSync('/usr/bin/python3', [script, folder, String(y.siSdr(x))], { stdio: 'inherit' })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function room(time, duration, seed) {
  const envelope = AudioSamples.fromFunction((t) => 1000 ** (-t / time), { duration, sampleRate: 16_000, dtype: 'f64' })
  return noise(duration, 16_000, seed).multiply(envelope)
}

/** Each noisy response is compared with the same response without noise. */
function reverberationErrors(title, measure) {
  const pairs = [0.3, 0.8, 2].flatMap((time) =>
    range(10).map((seed) => [measure(time, seed).reverberation(), room(time, 2 * time, seed).reverberation()]),
  )
  const summaries = ['edt', 't20', 't30'].map((key) => {
    const errors = pairs.filter(([got]) => got[key]).map(([got, clean]) => 100 * (got[key] / clean[key] - 1))
    return `${key} ${worst(errors)}% (${errors.length} of ${pairs.length} given)`
  })
  console.log(`${title}: ${summaries.join(', ')}, c80 ${worst(pairs.map(([got, clean]) => got.c80 - clean.c80))} dB`)
}

againstScipy()
for (const floorDb of [-60, -48, -38, -28, -22]) {
  reverberationErrors(`reverberation, floor at ${floorDb} dB`, (time, seed) =>
    room(time, 2 * time, seed).add(noise(2 * time, 16_000, 100 + seed).gain(floorDb)),
  )
}
const sweep = chirp({ from: 20, to: 8000, method: 'logarithmic', duration: 3, sampleRate: 16_000, dtype: 'f64' })
for (const noiseDb of [-50, -30, -20, -10]) {
  reverberationErrors(`reverberation from a sweep, noise at ${noiseDb} dB`, (time, seed) => {
    const recording = sweep.convolve(room(time, 2 * time, seed))
    return recording
      .add(
        noise(recording.duration, 16_000, 100 + seed)
          .scale(recording.rms())
          .gain(noiseDb),
      )
      .deconvolve(sweep)
  })
}
const response = room(0.3, 0.6, 1).pad({ start: 0.05 }).bandpass(100, 6000, { order: 8 })
const found = sweep.convolve(response).deconvolve(sweep).take(response.frameCount)
console.log(`deconvolve: ${worst([found.subtract(response).peak() / response.peak()])} of the peak`)

const toneErrors = range(40).map((i) => {
  const frequency = 20.3 * 1.155 ** i
  const tone = (order, amplitude) =>
    sine({ frequency: order * frequency, amplitude, duration: 1, sampleRate: 48_000, dtype: 'f64' })
  const got = tone(1, 1)
    .add(tone(3, 1e-3))
    .add(noise(1, 48_000, i).scale(1e-3 / Math.SQRT2))
    .add(0.1)
    .distortion()
  return [got.frequency - frequency, got.thdDb + 60, got.thdNDb - 10 * Math.log10(2e-6), tone(1, 1).distortion().thdNDb]
})
const [hz, thd, thdN] = range(3).map((column) => worst(toneErrors.map((row) => row[column])))
const floor = Math.max(...toneErrors.map((row) => row[3])).toFixed(0)
console.log(`distortion: ${hz} Hz, THD ${thd} dB, THD+N ${thdN} dB, pure tones at most ${floor} dB`)
