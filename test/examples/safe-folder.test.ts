import { read, silence, sine, write } from 'audio-samples'
import { spawnSync } from 'node:child_process'
import { readdirSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'

test("the folder pipeline reports each file's error and carries on", async () => {
  const [input, output] = [temporaryFolder(), join(temporaryFolder(), 'prepared')]
  const options = { duration: 0.5, sampleRate: 44_100, channels: 2 }
  const tone = sine({ ...options, frequency: 440, amplitude: 0.25 }).pad({ start: 0.25, end: 0.25 })
  for (const name of ['a.wav', 'b-cut.wav', 'e.wav']) await write(join(input, name), tone)
  truncateSync(join(input, 'b-cut.wav'), 1000)
  await write(join(input, 'c-silent.wav'), silence(options))
  writeFileSync(join(input, 'd-notes.txt'), 'These are notes, and not audio at all.')

  const { status, stdout, stderr } = spawnSync(process.execPath, ['examples/safe-folder.mjs', input, output], {
    encoding: 'utf8',
  })

  expect(stdout).toBe('done a.wav: 0.50 s\ndone e.wav: 0.50 s\n2 done, 3 failed\n')
  expect(stderr.match(/^failed \S+ \w+: \w+/gm)).toEqual([
    'failed b-cut.wav: FormatError: read',
    'failed c-silent.wav: InvariantError: trimSilence',
    'failed d-notes.txt: FormatError: read',
  ])
  expect([status, readdirSync(output).sort()]).toEqual([1, ['a.wav.16k.wav', 'e.wav.16k.wav']])
  const prepared = await read(join(output, 'e.wav.16k.wav'))
  expect([prepared.sampleRate, prepared.channelCount]).toEqual([16_000, 1])
  expect(prepared.stats().peakDb).toBeCloseTo(-1, 2)
})
