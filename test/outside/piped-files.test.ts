// Other tools must read what we write to a pipe, where the header cannot be corrected afterwards.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { randomAudio, temporaryFolder } from '../support/audio.js'

const audio = randomAudio({ frames: 50_001, channels: 2, sampleRate: 44_100, dtype: 'i16', amplitude: 0.5 })
const samples = Buffer.from(audio.toBytes())
const run = (command, ...args) => execFileSync(command, args, { stdio: 'pipe', maxBuffer: 1 << 26 })

async function saved(stream, format) {
  const path = join(temporaryFolder(), `piped.${format}`)
  writeFileSync(path, new Uint8Array(await new Response(stream.encode({ format })).arrayBuffer()))
  return path
}
const byFfmpeg = (path) => run('ffmpeg', '-v', 'error', '-i', path, '-f', 's16le', '-')
const ofUnknownLength = audio.toStream().mapBlocks((block) => block)

test.each(['wav', 'aiff', 'flac'])('ffmpeg and SoX read %s of an unknown length', async (format) => {
  const path = await saved(ofUnknownLength, format)
  expect(byFfmpeg(path).equals(samples)).toBe(true)
  expect(run('sox', path, '-t', 's16', '-L', '-').equals(samples)).toBe(true)
})

test('ffmpeg reads RF64 of an unknown length', async () => {
  const path = await saved(ofUnknownLength, 'rf64')
  expect(run('sh', '-c', 'ffmpeg -v error -i - -f s16le - < "$0"', path).equals(samples)).toBe(true)
})

test('ffmpeg finds the exact length of Vorbis, and of an MP3 whose length was known', async () => {
  expect(byFfmpeg(await saved(ofUnknownLength, 'ogg'))).toHaveLength(samples.length)
  expect(byFfmpeg(await saved(audio.toStream(), 'mp3'))).toHaveLength(samples.length)
  expect(byFfmpeg(await saved(ofUnknownLength, 'mp3')).length).toBeGreaterThan(samples.length)
})
