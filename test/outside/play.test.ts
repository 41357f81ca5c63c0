import { play, whiteNoise } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { expectRejection, temporaryFolder } from '../support/audio.js'

const noise = whiteNoise({ duration: 0.3, sampleRate: 22_050, channels: 2, dtype: 'i16', amplitude: 0.5, seed: 1 })

/** Leaves one player on the PATH, and gives ALSA this configuration and no other. */
function useOnly(player, configurationIn) {
  const folder = temporaryFolder()
  symlinkSync(execFileSync('which', [player], { encoding: 'utf8' }).trim(), join(folder, player))
  writeFileSync(join(folder, 'alsa.conf'), configurationIn(folder))
  vi.stubEnv('PATH', folder)
  vi.stubEnv('ALSA_CONFIG_PATH', join(folder, 'alsa.conf'))
  vi.stubEnv('AUDIODRIVER', 'alsa')
  onTestFinished(() => void vi.unstubAllEnvs())
  return folder
}

const fileDevice = (folder) =>
  `pcm.default { type file; slave.pcm { type null }; file "${folder}/capture.raw"; format "raw" }`

test.each([
  ['aplay', 'value', noise],
  ['sox', 'value', noise],
  ['aplay', 'stream', noise.toStream().mapBlocks((block) => block, 1001)],
  ['sox', 'stream', noise.toStream().mapBlocks((block) => block, 1001)],
])('through %s, the device gets the very samples of a %s and then only silence', async (player, _, sound) => {
  const folder = useOnly(player, fileDevice)
  await play(sound)
  const [captured, sent] = [readFileSync(join(folder, 'capture.raw')), Buffer.from(noise.toInterleaved().buffer)]
  expect(captured.subarray(0, sent.length).equals(sent)).toBe(true)
  expect(captured.subarray(sent.length).every((byte) => byte === 0)).toBe(true)
})

test.each(['aplay', 'sox'])('with no device, the error says what %s said', async (player) => {
  useOnly(player, () => '')
  await expectRejection(play(noise), 'IoError', new RegExp(`no player could use a sound device \\(${player}: .*open`))
})
