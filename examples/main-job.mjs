// Trims, normalizes, fades, mixes, measures and resamples a file, or a built-in signal. Usage: npm start [-- FILE]
import { mkdirSync } from 'node:fs'
import { parse, resolve } from 'node:path'
import { AudioError, read, sine, whiteNoise, write } from 'audio-samples'
import { report } from 'audio-samples/plot'

const MAX_SECONDS = 30

function builtInSignal() {
  const options = { duration: 3, sampleRate: 44_100, channels: 2 }
  return sine({ ...options, frequency: 440 }).mix(whiteNoise({ ...options, seed: 1 }), { weights: [0.2, 0.01] })
}

function printStats(label, audio) {
  const { peakDb, rmsDb, crestFactor } = audio.stats()
  console.log(`${label} ${audio}`)
  console.log(`  peak ${peakDb.toFixed(2)} dBFS, RMS ${rmsDb.toFixed(2)} dBFS, crest factor ${crestFactor.toFixed(2)}`)
}

async function main(path) {
  // npm runs scripts from the package's root, but the path is relative to where the user typed it.
  const take = path ? await read(resolve(process.env.INIT_CWD ?? '.', path), { dtype: 'f32' }) : builtInSignal()
  printStats('Before:', take)

  const part = take.trim(0, Math.min(take.duration, MAX_SECONDS))
  const { frameCount: frames, sampleRate, channelCount: channels } = part
  const roomTone = whiteNoise({ frames, sampleRate, channels, amplitude: 1e-4, seed: 2 })
  const clip = part
    .mix(roomTone, { weights: [1, 1] })
    .fadeIn(0.05)
    .fadeOut(0.5)
    .resample(16_000)
    .normalize({ targetDb: -1 })
  printStats('After: ', clip)

  mkdirSync('output', { recursive: true })
  const stem = `output/${path ? parse(path).name : 'tone'}-16k`
  const { bytes } = await write(`${stem}.wav`, clip, { dtype: 'i16' })
  console.log(`Wrote ${resolve(`${stem}.wav`)} (${bytes} bytes)`)
  await report(clip, { title: parse(stem).base }).save(`${stem}.html`)
  console.log(`Wrote ${resolve(`${stem}.html`)}`)
}

try {
  await main(process.argv[2])
} catch (error) {
  if (!(error instanceof AudioError)) throw error
  console.error(error.message)
  process.exitCode = 1
}
