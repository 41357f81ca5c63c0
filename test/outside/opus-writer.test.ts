// The Opus files that we write, in ffmpeg and opus-tools.
import { AudioSamples, encode, info, read, whiteNoise, write } from 'audio-samples'
import { execSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { closenessDb, sweeps } from '../formats/codecs/support.js'
import { temporaryFolder } from '../support/audio.js'

async function written(audio, options = {}) {
  const cwd = temporaryFolder()
  const path = join(cwd, 'a.opus')
  await write(path, audio, options)
  const run = (line) => execSync(line, { cwd, stdio: 'pipe', maxBuffer: 1 << 26 })
  const decode = (line, sampleRate = 48_000) =>
    AudioSamples.fromBytes(run(line), { format: 'f32le', channels: audio.channelCount, sampleRate })
  return { cwd, path, run, decode }
}
const FFMPEG = 'ffmpeg -v error -i a.opus -f f32le -'

test.each([8000, 12_000, 16_000, 24_000, 48_000])('every length at %i Hz is exact', async (sampleRate) => {
  const [packet, firstEnd] = [sampleRate / 50, (648 * sampleRate) / 48_000]
  for (const frames of [1, firstEnd - 1, firstEnd, firstEnd + 1, firstEnd + packet, sampleRate]) {
    const { decode } = await written(sweeps({ frames, sampleRate }))
    expect(decode(FFMPEG).frameCount).toBe((frames * 48_000) / sampleRate)
    expect(decode('opusdec --quiet --float a.opus -', sampleRate).frameCount).toBe(frames)
  }
})

/** The lag, in frames, at which `got` best matches `wanted`. */
function lagOf(got, wanted) {
  const [a, b] = [got, wanted].map((audio) => audio.channelData(0))
  const lags = Array.from({ length: 41 }, (_, i) => i - 20)
  const matches = lags.map((lag) => b.reduce((sum, x, i) => sum + x * (a[i + lag] ?? 0), 0))
  expect(Math.max(...matches) / b.reduce((sum, x) => sum + x * x, 0)).toBeGreaterThan(0.7)
  return lags[matches.indexOf(Math.max(...matches))]
}

test.each([8000, 12_000, 16_000, 24_000, 48_000])('audio at %i Hz is on time', async (sampleRate) => {
  const source = whiteNoise({ duration: 0.5, sampleRate: 3000, amplitude: 0.3, seed: 1 }).resample(sampleRate)
  const wanted = source.resample(48_000)
  const music = await written(source, { bitrate: 96 })
  const opusdec = 'opusdec --quiet --float --rate 48000 a.opus -'
  for (const got of [music.decode(FFMPEG), music.decode(opusdec), await read(music.path)])
    expect(lagOf(got, wanted)).toBe(0)
  // The filters of the speech mode shift the phase a little, in any encoder.
  const speech = await written(source, { bitrate: 12 })
  expect(Math.abs(lagOf(speech.decode(opusdec), wanted))).toBeLessThanOrEqual(3)
})

test.each([
  ['3.0', 3],
  ['quad', 4],
  ['5.1', 6],
  ['6.1', 7],
  ['7.1', 8],
  ['discrete', 9],
])('ffmpeg finds the channels of %s', async (layout, channels) => {
  const source = sweeps({ frames: 9000, channels, sampleRate: 48_000, layout })
  const { run, decode } = await written(source, { bitrate: 150 * channels })
  expect(closenessDb(decode(FFMPEG), source)).toBeGreaterThan(20)
  expect(String(run('opusinfo a.opus 2>&1'))).not.toMatch(/warning|error/i)
})

test("tags, chapters and opusenc's picture are found by ffprobe", async () => {
  const source = sweeps({ frames: 96_000, sampleRate: 48_000 })
  const first = await written(source)
  await write(join(first.cwd, 'in.wav'), source)
  first.run(
    'ffmpeg -v error -f lavfi -i color=s=16x16 -frames 1 a.png && opusenc --picture a.png --title Tï in.wav a.opus',
  )
  const metadata = { ...(await info(first.path)).metadata, chapters: [{ start: 1, end: 2, title: 'Late' }] }
  const { run } = await written(source, { metadata })
  const { streams, chapters } = JSON.parse(String(run('ffprobe -v error -show_streams -show_chapters -of json a.opus')))
  expect(streams).toMatchObject([{ codec_name: 'opus', tags: { TITLE: 'Tï' } }, { codec_name: 'png' }])
  expect(chapters).toMatchObject([{ start_time: '1.000000', tags: { title: 'Late' } }])
})

test('ffmpeg finds the exact length in a pipe', async () => {
  const input = await encode(sweeps({ frames: 60_001, sampleRate: 48_000 }), { format: 'opus' })
  expect(execSync('ffmpeg -v error -i - -f s16le -', { input })).toHaveLength(2 * 60_001)
})
