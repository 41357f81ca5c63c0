import { AudioSamples, sine, write } from 'audio-samples'
import { runBatch } from 'audio-samples/batch'
import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'

test("the features task gives each speaker's take its own noise, the same in every run", async () => {
  const [input, first, second] = [temporaryFolder(), temporaryFolder(), temporaryFolder()]
  for (const speaker of ['anna', 'bob']) {
    mkdirSync(join(input, speaker))
    await write(
      join(input, speaker, 'take.flac'),
      sine({ frequency: 440, amplitude: 0.5, duration: 1, sampleRate: 44_100, dtype: 'i16' }),
    )
  }
  for (const [output, jobs] of [
    [first, 1],
    [second, 2],
  ]) {
    expect(await runBatch({ task: 'examples/features-task.mjs', input, output, jobs })).toEqual({
      done: 2,
      skipped: 0,
      failed: 0,
    })
  }
  const isSame = (a, b) => readFileSync(a).equals(readFileSync(b))
  expect(isSame(`${first}/anna/take.npy`, `${first}/bob/take.npy`)).toBe(true)
  expect(isSame(`${first}/anna/take.snr10.npy`, `${first}/bob/take.snr10.npy`)).toBe(false)
  expect(isSame(`${first}/anna/take.snr10.npy`, `${second}/anna/take.snr10.npy`)).toBe(true)
  // Windows of 400 frames, every 160, in 16,000.
  const features = AudioSamples.fromNpy(readFileSync(`${first}/bob/take.snr20.npy`), {
    sampleRate: 100,
    channelAxis: 1,
  })
  expect([features.frameCount, features.channelCount]).toEqual([98, 80])
})
