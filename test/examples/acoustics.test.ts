import { read, sine, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { decayingNoise, mono, unitNoise } from '../analysis/acoustics/signals.js'
import { temporaryFolder } from '../support/audio.js'

const run = (name, ...args) => execFileSync(process.execPath, [`examples/${name}.mjs`, ...args], { encoding: 'utf8' })

function pathsFor(...names) {
  const folder = temporaryFolder()
  return names.map((name) => join(folder, name))
}

test('the noise survey reads a background of 60 dB with an event of 80 dB', async () => {
  const [street, calibrator, figure] = pathsFor('street.wav', 'calibrator.wav', 'survey.svg')
  const tone = (level, duration) =>
    sine({ frequency: 1000, amplitude: 0.5 * 10 ** ((level - 94) / 20), duration, sampleRate: 16_000 })
  await write(calibrator, tone(94, 1))
  await write(street, tone(60, 8).concat(tone(80, 2)))
  const leq = (10 * Math.log10(0.8e6 + 0.2e8)).toFixed(1)
  expect(run('noise-survey', street, calibrator, figure)).toBe(
    `LAeq ${leq} dB\nLAFmax 80.0 dB\nLAF10 80.0 dB\nLAF90 60.0 dB\nLoudest band 1000 Hz\n`,
  )
  expect(readFileSync(figure, 'utf8')).toContain('Third octaves')
})

test('the sweep finds the reverberation time of a noisy room', async () => {
  const [sweep, recording, figure] = pathsFor('sweep.wav', 'recording.wav', 'decay.svg')
  run('room-sweep', 'sweep', sweep)
  const room = mono(decayingNoise(0.8, 60_000, 48_000), 48_000)
    .scale(0.003)
    .pad({ start: 0.01 })
  const heard = (await read(sweep, { dtype: 'f64' })).convolve(room)
  await write(recording, heard.add(mono(unitNoise(heard.frameCount, 3), 48_000).scale(2e-4)), { dtype: 'i16' })
  const times = Array.from(
    run('room-sweep', 'measure', sweep, recording, figure).matchAll(/T30 ([\d.]+) s/g),
    ([, time]) => Number(time),
  )
  expect(times).toHaveLength(7)
  expect(times[0]).toBeCloseTo(0.8, 1)
  // Narrow bands of one random room scatter around its time.
  for (const time of times) expect(Math.abs(time - 0.8)).toBeLessThan(0.12)
  expect(readFileSync(figure, 'utf8')).toContain('Energy decay')
})
