import { AudioSamples, createWriter, encode, info, read, sine, write } from 'audio-samples'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { expectRejection, randomAudio, temporaryFolder } from '../../support/audio.js'
import { closenessDb, oggPages, readStrictly, sealed, sweeps } from '../codecs/support.js'

const format = 'opus'
const sampleRate = 48_000
const noise = (frames, channels = 1) => randomAudio({ frames, channels, sampleRate, dtype: 'f32', amplitude: 0.3 })

async function roundTrip(audio, options = {}) {
  const warnings = []
  const bytes = await encode(audio, { format, ...options, onWarning: (text) => warnings.push(text) })
  return { bytes, warnings, got: await readStrictly(bytes) }
}

test('any length at any rate comes back exactly, at 48 kHz', async () => {
  const rates = fc.constantFrom(8000, 12_000, 16_000, 24_000, 48_000)
  const property = fc.asyncProperty(rates, fc.integer({ min: 1, max: 3000 }), async (rate, frames) => {
    const { bytes, got } = await roundTrip(sweeps({ frames, sampleRate: rate }))
    const wanted = (frames * 48_000) / rate
    expect([got.frameCount, (await info(bytes)).frameCount]).toEqual([wanted, wanted])
  })
  const examples = [1, 647, 648, 649, 960, 7680].map((frames) => [48_000, frames])
  await fc.assert(property, { seed: 1, numRuns: 30, examples })
})

test.each([400, 20_000])('%i frames are on time', async (frames) => {
  const audio = sweeps({ frames, channels: 2, sampleRate })
  expect(closenessDb((await roundTrip(audio, { bitrate: 256 })).got, audio)).toBeGreaterThan(25)
})

test('a value, a file, a writer and a piped stream in any blocks give the same bytes', async () => {
  const audio = noise(30_001, 2)
  const bytes = await encode(audio, { format })
  const path = join(temporaryFolder(), 'out.opus')
  await write(path, audio)
  expect(readFileSync(path).equals(bytes)).toBe(true)
  const writer = await createWriter(path, { sampleRate, channels: 2, dtype: 'f32' })
  for (const piece of [audio.trim(0, 0.001), audio.trim(0.001)]) await writer.append(piece)
  await writer.close()
  expect(readFileSync(path).equals(bytes)).toBe(true)
  for (const frames of [333, 7680]) {
    const piped = audio
      .toStream()
      .mapBlocks((block) => block, frames)
      .encode({ format })
    expect(Buffer.from(await new Response(piped).arrayBuffer()).equals(bytes)).toBe(true)
  }
})

test('pages have their CRC, and different sounds get different serial numbers, so that files can be chained', async () => {
  const files = await Promise.all([noise(9000), noise(9000).scale(0.5)].map((audio) => encode(audio, { format })))
  for (const page of oggPages(files[0])) expect(sealed(page)).toEqual(page)
  expect(files[0].slice(14, 18)).not.toEqual(files[1].slice(14, 18))
  expect((await readStrictly(Buffer.concat(files))).frameCount).toBe(18_000)
})

test.each([
  [1, undefined, 64],
  [2, undefined, 96],
  [1, 24, 24],
  [2, 400, 400],
  [3, 300, 300],
])('%i channels with the bitrate %s take about %i kbit/s', async (channels, bitrate, wanted) => {
  const { length } = await encode(noise(48_000, channels), { format, bitrate })
  expect(Math.abs(length / 125 / wanted - 1)).toBeLessThan(0.15)
})

test.each(['3.0', 'quad', '5.0', '5.1', '6.1', '7.1'])('%s keeps its speakers', async (layout) => {
  const channels = layout === 'quad' ? 4 : Number(layout[0]) + Number(layout[2])
  const audio = sweeps({ frames: 5000, channels, sampleRate, layout })
  const { got, warnings } = await roundTrip(audio, { bitrate: 150 * channels })
  expect([got.layout.speakers, warnings]).toEqual([audio.layout.speakers, []])
  expect(closenessDb(got, audio)).toBeGreaterThan(20)
})

test('other channels keep their order, with a warning if they lose their speakers', async () => {
  const audio = sweeps({ frames: 5000, channels: 4, sampleRate })
  for (const [layout, name, warning] of [
    ['discrete', 'discrete', /^$/],
    ['3.1', 'discrete', /cannot name the speakers FL FR FC LFE/],
    [['FL', 'FR', 'SL', 'SR'], 'quad', /written as FL FR BL BR/],
  ]) {
    const { got, warnings } = await roundTrip(audio.withLayout(layout), { bitrate: 600 })
    expect([got.layout.name, warnings.join()]).toEqual([name, expect.stringMatching(warning)])
    expect(closenessDb(got, audio)).toBeGreaterThan(20)
  }
})

test('255 channels fit, in packets that span pages', async () => {
  const { got } = await roundTrip(noise(700, 255), { bitrate: 255 * 256 })
  expect([got.channelCount, got.frameCount]).toEqual([255, 700])
})

test('tags and chapters are kept, and cues are named in a warning', async () => {
  const metadata = { tags: { title: 'Tï' }, chapters: [{ start: 0, end: 0.1, title: 'One' }] }
  const { bytes, warnings } = await roundTrip(noise(4800), { metadata: { ...metadata, cues: [{ frame: 1 }] } })
  expect(await info(bytes)).toMatchObject({ format: 'ogg', encoding: 'opus', metadata })
  expect(warnings).toEqual([expect.stringMatching(/cues.*Opus|Opus.*cues/)])
})

test('levels past full scale are kept in music mode, and give a warning in speech mode', async () => {
  const loud = (rate) => sine({ frequency: 300, duration: 0.3, sampleRate: rate }).scale(3)
  const music = await roundTrip(loud(48_000), { bitrate: 128 })
  expect(music.warnings).toEqual([])
  expect(closenessDb(music.got, loud(48_000))).toBeGreaterThan(20)
  expect((await roundTrip(loud(8000), { bitrate: 8 })).warnings).toEqual([expect.stringMatching(/clipped.*normalize/)])
})

test.each([
  [sweeps({ frames: 9 }), {}, 'UnsupportedError', /44100 Hz.*resample\(48000\)/],
  [sweeps({ frames: 9, sampleRate: 11_025 }), {}, 'UnsupportedError', /resample\(12000\)/],
  [noise(9, 256), {}, 'UnsupportedError', /256 channels.*255/],
  [noise(9, 2).withLayout(['BL', 'BR']), {}, 'UnsupportedError', /withLayout\('stereo'\)/],
  [AudioSamples.fromChannels([Float32Array.of(17)], { sampleRate }), {}, 'UnsupportedError', /±16.*normalize/],
  [noise(9), { bitrate: 5 }, 'ParameterError', /kbit\/s for 1 channel.* 6 .*256/],
  [noise(9, 2), { bitrate: 96_000 }, 'ParameterError', /kbit\/s for 2 channels.*512/],
  [noise(9), { quality: 5 }, 'ParameterError', /quality is an option of/],
  [noise(9), { dtype: 'i24' }, 'UnsupportedError', /leave dtype out/],
])('nothing is converted silently: %#', async (audio, options, tag, message) => {
  await expectRejection(encode(audio, { format, ...options }), tag, message)
})

test('files that are written at once do not disturb each other', async () => {
  const clips = [noise(20_000), noise(20_000, 2), sweeps({ frames: 9000, sampleRate: 8000 })]
  const together = await Promise.all(clips.map((clip) => encode(clip, { format })))
  for (const [i, clip] of clips.entries()) expect(together[i]).toEqual(await encode(clip, { format }))
  expect((await read(together[2])).frameCount).toBe(54_000)
})
