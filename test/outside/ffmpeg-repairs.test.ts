// What the ffmpeg option must not lose, guess or pass over in silence.
import { info, read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import * as S from '../formats/codecs/support.js'
import { expectRejection, temporaryFolder } from '../support/audio.js'

const option = { ffmpeg: true }
let folder
beforeEach(() => void (folder = temporaryFolder()))

async function made(line, { channels = 1, sampleRate = 48_000, frames = 48_000 } = {}) {
  await write(join(folder, 'in.wav'), S.sweeps({ frames, channels, sampleRate }).convert('i16'))
  const args = `-v error -y -guess_layout_max 2 -i in.wav ${line}`.split(' ')
  execFileSync('ffmpeg', args, { cwd: folder })
  return readFileSync(join(folder, args.at(-1)))
}

test.each(['out.au', 'out.tta', '-c copy out.mka'])('three unlabelled channels get no speakers: %s', async (line) => {
  const audio = await S.readStrictly(await made(line, { channels: 3 }), option)
  expect(audio.equals(await read(join(folder, 'in.wav')))).toBe(true)
  expect(audio.layout.speakers).toEqual(Array(3).fill('unknown'))
})

test.each(['aac', 'm4a', 'webm', 'ac3', 'wv'])('a tag and padding, or junk, do not hide %s', async (extension) => {
  const bytes = await made(`out.${extension}`)
  const wanted = await read(bytes, option)
  const path = join(folder, 'tagged')
  writeFileSync(path, S.join(S.id3v2('Song'), new Uint8Array(64), bytes))
  for (const source of [path, S.join(S.noiseBytes(777), bytes)]) {
    expect((await S.readDamaged(source, /skipped (64 zero|777) bytes/, option)).equals(wanted)).toBe(true)
  }
  expect(await info(path, option)).toMatchObject({
    frameCount: wanted.frameCount,
    metadata: { tags: { title: 'Song' } },
  })
})

test('mono and stereo parts are read when channels is given, and a change of rate still is not', async () => {
  const [mono, stereo] = [await made('out.ac3'), await made('out.ac3', { channels: 2 })]
  await expectRejection(read(S.join(mono, stereo), option), 'UnsupportedError', /pass \{ channels \}/)
  const wanted = (await read(mono, option)).toStereo().concat(await read(stereo, option))
  const got = await read(S.join(mono, stereo), { ...option, channels: 2 })
  expect(S.closenessDb(got, wanted)).toBeGreaterThan(30)
  const slower = await made('out.ac3', { sampleRate: 32_000 })
  await expectRejection(read(S.join(mono, slower), { ...option, channels: 1 }), 'UnsupportedError', /change within/)
})

test('a truncated file says how much is missing', async () => {
  const bytes = await made('out.au')
  const audio = await S.readDamaged(bytes.subarray(0, -48_000), /0.50 s less than the file states/, option)
  expect(audio.frameCount).toBe(24_000)
})

test('a file that outruns its header says so', async () => {
  const bytes = await made('out.au')
  bytes.writeUInt32BE(48_000, 8)
  expect((await S.readDamaged(bytes, /goes on past the 0.50 s/, option)).frameCount).toBe(48_000)
})
