import { sine, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { range, readNpy } from '../analysis/oracles.js'
import { temporaryFolder } from '../support/audio.js'

test('the Whisper example writes 80 × 3000 features for each 30 s, the last padded with silence', async () => {
  const folder = temporaryFolder()
  const [input, output] = [join(folder, 'tone.wav'), join(folder, 'features')]
  await write(
    input,
    sine({ frequency: 410, amplitude: 0.5, duration: 31, sampleRate: 11_025, channels: 2, dtype: 'i16' }),
  )

  execFileSync(process.execPath, ['examples/whisper-features.mjs', input, output])

  expect(readdirSync(output)).toEqual(['part-0.npy', 'part-1.npy'])
  const { descr, shape, values } = readNpy(readFileSync(join(output, 'part-1.npy')))
  const bandsAt = (window) => range(80).map((band) => values[band * 3000 + window])
  expect([descr, shape]).toEqual(['<f4', [80, 3000]])
  // Under 1 kHz the bands are 37.2 Hz apart, so the eleventh is centred on 410 Hz.
  const loudest = Math.max(...bandsAt(50))
  expect(bandsAt(50).indexOf(loudest)).toBe(10)
  // The floor is 80 dB down, and one unit is 40 dB.
  for (const value of bandsAt(200)) expect(value).toBeCloseTo(loudest - 2, 2)
})
