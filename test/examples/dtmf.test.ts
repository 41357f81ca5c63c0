import { read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { audioOfLevels, randomLevels, temporaryFolder } from '../support/audio.js'

const dtmf = (...args) => execFileSync(process.execPath, ['examples/dtmf.mjs', ...args], { encoding: 'utf8' }).trim()

test('every key, and a key pressed twice, comes back from its tones', async () => {
  const path = join(temporaryFolder(), 'call.wav')
  dtmf('encode', '00123456789*#ABCD', path)
  expect((await read(path)).duration).toBeCloseTo(17 * 0.14, 9)
  expect(dtmf('decode', path)).toBe('00123456789*#ABCD')
})

test('tones made by formula are decoded under noise, at another rate, and a lone tone is no key', async () => {
  const [path, rate] = [join(temporaryFolder(), 'noisy.wav'), 22_050]
  const presses = [[770, 1336], [770, 1336], [852], [941, 1477], [697, 1209]] // prettier-ignore
  const levels = randomLevels(presses.length * 0.1 * rate).map((noise, i) => {
    const sounding = (i / rate) % 0.1 < 0.05 ? presses[Math.floor(i / rate / 0.1)] : []
    return sounding.reduce((sum, frequency) => sum + 0.2 * Math.sin((2 * Math.PI * frequency * i) / rate), 0.2 * noise)
  })
  await write(path, audioOfLevels([levels, levels], 'i16', rate))
  expect(dtmf('decode', path)).toBe('55#1')
})
