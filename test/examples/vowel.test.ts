import { write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { vowel } from '../analysis/speech/vowel.js'
import { temporaryFolder } from '../support/audio.js'

test('the vowel example prints the pitch and the formants that the vowel was made with, and draws them', async () => {
  const folder = temporaryFolder()
  const input = join(folder, 'vowel.wav')
  const output = join(folder, 'vowel.svg')
  await write(input, vowel(100, [700, 1200, 2600, 3500, 4500]).resample(16_000).pad({ start: 1 }), { dtype: 'i16' })

  const printed = execFileSync(process.execPath, ['examples/vowel.mjs', input, output, '1', '1.5'], {
    encoding: 'utf8',
  })

  const medians = Array.from(printed.matchAll(/: (\d+) Hz/g), ([, hz]) => Number(hz))
  for (const [i, hz] of [100, 700, 1200, 2600].entries()) expect(Math.abs(medians[i] / hz - 1)).toBeLessThan(0.03)
  expect(readFileSync(output, 'utf8')).toMatch(/<svg.*Pitch and formants/s)
})
