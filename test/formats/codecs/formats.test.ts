// What holds for every compressed format.
import { createWriter, encode, info, read } from 'audio-samples'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { expectRejection, randomAudio, temporaryFolder } from '../../support/audio.js'
import * as S from './support.js'

const noise = (frames, channels = 2) =>
  randomAudio({ frames, channels, dtype: 'i16', sampleRate: 44_100, amplitude: 0.3 })

describe.each(['flac', 'mp3', 'ogg'])('%s', (format) => {
  test.each([1, 46, 47, 128, 1152, 4096, 9217])('%i frames come back as that many', async (frames) => {
    const bytes = await encode(noise(frames), { format })
    expect((await S.readStrictly(bytes)).frameCount).toBe(frames)
    expect(await info(bytes)).toMatchObject({ format, frameCount: frames, channelCount: 2, warnings: [] })
  })

  test('the samples do not depend on how the bytes are split, across several read windows', async () => {
    const one = await encode(noise(format === 'flac' ? 200_000 : 30_000), {
      format,
      quality: format === 'flac' ? undefined : 10,
    })
    const bytes = format === 'flac' ? one : S.join(...Array(Math.ceil(300_000 / one.length)).fill(one))
    const whole = await S.readStrictly(bytes)
    for (const source of [S.inPieces(bytes, 611), S.inPieces(bytes, 70_001), new Blob([bytes])]) {
      expect((await S.readStrictly(source)).equals(whole)).toBe(true)
    }
    expect((await info(S.inPieces(bytes, 999))).frameCount).toBe(whole.frameCount)
  })

  test('the bytes do not depend on how the audio is split', async () => {
    const audio = noise(20_000)
    const path = join(temporaryFolder(), `pieces.${format}`)
    const writer = await createWriter(path, { sampleRate: 44_100, channels: 2, dtype: 'i16' })
    for (const chunk of audio.chunks(777)) await writer.append(chunk)
    await writer.close()
    expect(readFileSync(path).equals(await encode(audio, { format }))).toBe(true)
  })

  test('a read is not changed by the reads before it or beside it', async () => {
    const files = await Promise.all(
      [noise(9000), S.sweeps({ frames: 5000, sampleRate: 8000 }).convert('i16')].map((audio) =>
        encode(audio, { format }),
      ),
    )
    const first = [await read(files[0]), await read(files[1])]
    await read(files[0], { end: 0.01 })
    for (let round = 0; round < 2; round++) {
      const again = await Promise.all([1, 0, 0, 1, 1, 0].map(async (i) => (await read(files[i])).equals(first[i])))
      expect(again).not.toContain(false)
    }
  })

  test('tags come back, a long one too', async () => {
    const tags = {
      title: 'Jörð 🎵',
      albumArtist: 'A=B',
      track: '3/12',
      comment: 'one\ntwo',
      software: 'x',
      Site: 'y'.repeat(70_000),
    }
    const bytes = await encode(noise(99), { format, metadata: { tags } })
    expect((await info(bytes)).metadata).toEqual({ tags })
    expect((await S.readStrictly(bytes)).frameCount).toBe(99)
  })

  test('metadata that it cannot hold is named in a warning', async () => {
    const warnings = []
    await encode(noise(9), { format, metadata: { cues: [{ frame: 1 }] }, onWarning: (text) => warnings.push(text) })
    expect(warnings).toEqual([expect.stringContaining('metadata.cues')])
  })
})

describe.each(['mp3', 'ogg'])('lossy %s', (format) => {
  test('a higher quality takes more bytes', async () => {
    const [low, high] = await Promise.all([0, 10].map((quality) => encode(noise(20_000), { format, quality })))
    expect(high.length).toBeGreaterThan(2 * low.length)
  })

  test('levels past full scale are kept, up to a limit', async () => {
    const loud = S.sweeps({ frames: 9000 }).scale(39)
    expect(S.closenessDb(await read(await encode(loud, { format })), loud)).toBeGreaterThan(20)
    await expectRejection(encode(loud.scale(2), { format }), 'UnsupportedError', /±16.*normalize/)
  })

  test('nothing is converted silently', async () => {
    await expectRejection(encode(noise(9, 6), { format }), 'UnsupportedError', /6 channels.*toChannelCount\(2\)/)
    await expectRejection(
      encode(noise(9).withLayout(['BL', 'BR']), { format }),
      'UnsupportedError',
      /withLayout\('stereo'\)/,
    )
    await expectRejection(encode(noise(9), { format, dtype: 'i24' }), 'UnsupportedError', /leave dtype out/)
    await expectRejection(encode(noise(9), { format, quality: 11 }), 'ParameterError', /quality is 11/)
  })
})

test('a tag name that a Vorbis comment cannot hold is left out with a warning', async () => {
  const warnings = []
  const metadata = { tags: { 'a=b': 'c', title: 'd' } }
  const bytes = await encode(noise(9), { format: 'flac', metadata, onWarning: (text) => warnings.push(text) })
  expect([(await info(bytes)).metadata, warnings]).toEqual([
    { tags: { title: 'd' } },
    [expect.stringContaining("'a=b'")],
  ])
})

test.each([
  ['AVI', 'RIFF\0\0\0\0AVI '],
  ['AMR', '#!AMR\n'],
  ['AAC', S.join(S.id3v2('Song'), 'ADIF')],
])('%s is named, with the option that reads it', async (name, head) => {
  await expectRejection(read(S.join(head, new Uint8Array(99))), 'UnsupportedError', new RegExp(`${name}.*ffmpeg: true`))
})

test('a missing ffmpeg is an IoError that says so', async () => {
  const ffmpeg = join(temporaryFolder(), 'ffmpeg')
  await expectRejection(read(S.join('#!AMR\n'), { ffmpeg }), 'IoError', /not found; install ffmpeg/)
})
