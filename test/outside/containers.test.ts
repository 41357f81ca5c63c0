// WAV, W64, AIFF and raw bytes against sox, ffmpeg and libsndfile.
import { AudioSamples, info, read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { DTYPES, randomAudio, temporaryFolder } from '../support/audio.js'

const run = (program, args, input) => execFileSync(program, args, { input, maxBuffer: 1 << 26, stdio: 'pipe' })
const ffmpeg = (args, input) => run('ffmpeg', ['-v', 'error', '-y', ...args], input)
const probe = (path, ...args) => JSON.parse(run('ffprobe', ['-v', 'error', '-of', 'json', ...args, path]))
const pathTo = (name) => join(temporaryFolder(), name)
const words = (text) => text.split(' ')

/** Each gives interleaved 32-bit integers. */
const DECODERS = {
  ffmpeg: (path) => ffmpeg(['-i', path, '-f', 's32le', '-']),
  sox: (path) => run('sox', ['-D', path, '-t', 's32', '-']),
  libsndfile(path) {
    run('sndfile-convert', ['-pcm32', path, `${path}.raw`])
    return readFileSync(`${path}.raw`)
  },
}

function expectAgreement(audio, path, tool) {
  const [ours, theirs] = [audio.toBytes({ format: 's32le' }), DECODERS[tool](path)]
  expect([ours.length, Buffer.compare(ours, theirs)], tool).toEqual([theirs.length, 0])
}

const source = randomAudio({ frames: 4001, channels: 2, dtype: 'i24', amplitude: 0.5 })

async function sourceFile() {
  const path = pathTo('source.wav')
  await write(path, source)
  return path
}

describe.each(['wav', 'rf64', 'aiff'])('the tools read our %s', (format) => {
  test.each([...DTYPES.map((dtype) => ({ dtype })), { encoding: 'alaw' }, { encoding: 'mulaw' }])(
    '%j',
    async (options) => {
      const path = pathTo(format === 'aiff' ? 'a.aifc' : 'a.wav')
      const metadata = { tags: { title: 'Odd', composer: 'C' }, cues: [{ frame: 1, label: 'L' }] }
      await write(path, source, { format, metadata, ...options })
      const audio = await read(path)
      expectAgreement(audio, path, 'ffmpeg')
      // sndfile-convert rescales floats, and sox has no G.711 in AIFC.
      if (!options.dtype?.startsWith('f')) expectAgreement(audio, path, 'libsndfile')
      if (format !== 'aiff' || !options.encoding) expectAgreement(audio, path, 'sox')
    },
  )
})

describe('we read what the tools write, as they do', () => {
  const inEach = (extensions, codecs) =>
    words(extensions).flatMap((extension) => words(codecs).map((codec) => [extension, codec]))

  test.each([
    ...inEach('wav w64', 'pcm_u8 pcm_s24le pcm_f32le pcm_alaw'),
    ...inEach('wav', 'pcm_s64le'),
    ...inEach('aiff', 'pcm_s8 pcm_u8 pcm_s16le pcm_s24be pcm_f64be pcm_mulaw adpcm_ima_qt'),
  ])('ffmpeg: %s with %s', async (extension, codec) => {
    const path = pathTo(`a.${extension}`)
    ffmpeg(['-i', await sourceFile(), '-c:a', codec, path])
    expectAgreement(await read(path, { onWarning() {} }), path, 'ffmpeg')
  })

  test.each([...inEach('wav w64', '-pcm16 -pcm32 -ulaw -ima-adpcm -ms-adpcm'), ...inEach('rf64 aiff', '-pcm24')])(
    'libsndfile: %s with %s',
    async (extension, codec) => {
      const path = pathTo(`a.${extension}`)
      run('sndfile-convert', [codec, await sourceFile(), path])
      const audio = await read(path, { strict: true })
      const [ours, theirs] = [audio.toBytes({ format: 's32le' }), DECODERS.libsndfile(path)]
      // libsndfile keeps the padding of a last ADPCM block.
      expect(audio.frameCount).toBeGreaterThanOrEqual(source.frameCount)
      expect(Buffer.compare(ours, theirs.subarray(0, ours.length))).toBe(0)
    },
  )

  test.each(['-B -b 16', '-B -b 24', '-e ima-adpcm', '-e ms-adpcm'])('sox: wav with %s', async (flags) => {
    const path = pathTo('a.wav')
    run('sox', ['-D', await sourceFile(), ...words(flags), path])
    const ours = (await read(path, { strict: true })).toBytes({ format: 's32le' })
    expect(ours.length).toBeGreaterThanOrEqual(8 * source.frameCount)
    expect(Buffer.compare(ours, DECODERS.sox(path).subarray(0, ours.length))).toBe(0)
  })

  test.each([
    ...['wav', 'wav -rf64 always', 'w64', 'aiff'].map((format) => [
      'ffmpeg',
      `-v error -f s24le -ar 8000 -ac 2 -i - -c:a pcm_s24${format === 'aiff' ? 'be' : 'le'} -f ${format} -`,
    ]),
    ...['wav', 'aiff'].map((format) => ['sox', `-t s24 -r 8000 -c 2 - -t ${format} -`]),
  ])('through a pipe: %s %s', async (program, args) => {
    const even = source.slice(0, 4000)
    const audio = await read(run(program, words(args), even.toBytes()), { onWarning() {} })
    expect(audio.equals(even)).toBe(true)
  })
})

test.each(['wav', 'aiff'])('ffmpeg and we agree on the speakers and tags of %s', async (extension) => {
  const [ours, theirs] = [pathTo(`a.${extension}`), pathTo(`b.${extension}`)]
  const surround = randomAudio({ frames: 100, channels: 7, dtype: 'i16' }).withLayout('6.1')
  await write(ours, surround, { metadata: { tags: { title: 'Żółć' } } })
  const { streams, format } = probe(ours, '-show_streams', '-show_format')
  expect([streams[0].channel_layout, format.tags.title]).toEqual(['6.1', 'Żółć'])
  ffmpeg(['-i', ours, theirs])
  expect(await info(theirs)).toMatchObject({ layout: { name: '6.1' }, metadata: { tags: { title: 'Żółć' } } })
})

test('the tools read our cues, loops and bext', async () => {
  const path = pathTo('a.wav')
  const sampler = { rootNote: 57, loops: [{ start: 10, end: 20 }] }
  const bext = { description: 'Scene 1', timeReference: 2 ** 32 + 1 }
  await write(path, source, { metadata: { cues: [{ frame: 800, label: 'Verse' }], sampler, bext } })
  const { chapters, format } = probe(path, '-show_chapters', '-show_format')
  expect(chapters).toMatchObject([{ start: 800, tags: { title: 'Verse' } }])
  expect(format.tags).toMatchObject({ comment: 'Scene 1', time_reference: '4294967297' })
  expect(String(run('sndfile-info', [path]))).toMatch(/Midi Note +: 57[^]*Start : +10 +End : +19/)
})

test.each(words('s8 u16be s24be u24le u32le f32be alaw mulaw'))('%s means what it does in ffmpeg', (format) => {
  const bytes = source.toBytes({ format })
  const ours = AudioSamples.fromBytes(bytes, { format, channels: 2, sampleRate: 8000 }).toBytes({ format: 's32le' })
  expect(Buffer.compare(ours, ffmpeg(words(`-f ${format} -ar 8000 -ac 2 -i - -f s32le -`), bytes))).toBe(0)
})
