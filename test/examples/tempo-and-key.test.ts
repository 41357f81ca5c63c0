import { write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { groove } from '../analysis/signals.mjs'
import { audioOfLevels, temporaryFolder } from '../support/audio.js'

test('the tempo and key example hears a groove at 120 beats per minute in D major', async () => {
  const input = join(temporaryFolder(), 'song.wav')
  const levels = groove({ sampleRate: 32_000, seconds: 8.5, tempo: 120, tonic: 62, mode: 'major' })
  await write(input, audioOfLevels([levels, levels], 'i16', 32_000))

  const printed = execFileSync(process.execPath, ['examples/tempo-and-key.mjs', input], { encoding: 'utf8' })

  const [tempo, beats, key] = printed.split('\n')
  const times = beats.split(' ').slice(1).map(Number)
  expect(Math.abs(Number(tempo.split(' ')[1]) - 120)).toBeLessThan(2)
  expect(times.length).toBeGreaterThanOrEqual(15)
  for (const time of times) expect(Math.abs(time - Math.round(time * 2) / 2)).toBeLessThan(0.04)
  expect(key).toMatch(/^key: D major/)
})
