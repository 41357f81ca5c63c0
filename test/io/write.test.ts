import { AudioSamples, createWriter, decodeWav, encode, encodeWav, info, read, write } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { describeAiff } from '../../src/formats/aiff/write.js'
import { describeWav } from '../../src/formats/wav/write.js'
import {
  anyAudio,
  audioOfLevels,
  DTYPES,
  expectFailure,
  expectRejection,
  randomAudio,
  temporaryFolder,
} from '../support/audio.js'
import { aiff, be, chunk, comm, fmt, le, riff, ssnd, wav } from '../support/chunks.js'

const pathTo = (name) => join(temporaryFolder(), name)
const raw = (samples, options) => AudioSamples.fromInterleaved(samples, { sampleRate: 8000, channels: 1, ...options })
const clip = randomAudio({ frames: 101, channels: 2, dtype: 'i16' })

describe('the bytes', () => {
  test.each([
    ['plain for 16-bit stereo', raw(Int16Array.of(1, -2), { channels: 2 }), wav({ channels: 2 }, le(2, 1, -2))],
    ['padded to an even length', raw(Uint8Array.of(9), { dtype: 'u8' }), wav({ bits: 8 }, [9])],
    ['extensible over 16 bits', raw(Int32Array.of(-2), { dtype: 'i24' }), wav({ bits: 24, mask: 4 }, le(3, -2))],
    [
      'extensible over two channels',
      raw(Int16Array.of(1, 2, 3), { channels: 3 }),
      wav({ channels: 3, mask: 0 }, le(2, 1, 2, 3)),
    ],
    ['extensible for an unusual layout', raw(Int16Array.of(1), { layout: ['LFE'] }), wav({ mask: 8 }, le(2, 1))],
    [
      'with a fact chunk for floats',
      raw(Float32Array.of(2)),
      riff([fmt({ tag: 3, bits: 32, extra: [0, 0] }), chunk('fact', le(4, 1)), chunk('data', le(4, 2 ** 30))]),
    ],
  ])('of a WAV file are %s', (_, audio, bytes) => expect(Buffer.from(encodeWav(audio))).toEqual(bytes))

  test('of an AIFF file are as the specification has them', async () => {
    const bytes = await encode(raw(Int16Array.of(1, -2)), { format: 'aiff' })
    expect(Buffer.from(bytes)).toEqual(aiff([comm({ frames: 2 }), ssnd(be(2, 1, -2))]))
  })

  test('are the same from write, encode and encodeWav', async () => {
    const audio = randomAudio({ frames: 1_100_001, channels: 2 })
    const [path, options] = [pathTo('a.WAV'), { dtype: 'i24', metadata: { tags: { title: 'T' } } }]
    const bytes = encodeWav(audio, options)
    expect(await write(path, audio, options)).toEqual({ bytes: bytes.length, saturated: 0 })
    expect(readFileSync(path).equals(bytes)).toBe(true)
    expect(Buffer.compare(await encode(audio, { ...options, format: 'wav' }), bytes)).toBe(0)
  })

  test('become RF64 at 4 GiB without moving the samples, where AIFF refuses', () => {
    const context = { signal: clip, frameCount: undefined, metadata: {}, options: {}, warn: expect.unreachable }
    const { header } = describeWav(context)
    const [short, long] = [2 ** 30 - 19, 2 ** 30 - 18].map((frames) => Buffer.from(header(frames)))
    expect([short.toString('latin1', 0, 4), short.readUInt32LE(4)]).toEqual(['RIFF', 2 ** 32 - 4])
    const ds64 = chunk('ds64', Buffer.concat([le(8, 2 ** 32, 2 ** 32 - 72, 2 ** 30 - 18), le(4, 0)]))
    const unknown = { size: 0xffff_ffff }
    expect(long).toEqual(riff([ds64, fmt({ channels: 2 }), chunk('data', [], unknown)], { magic: 'RF64', ...unknown }))
    expect(long).toHaveLength(short.length)
    expectFailure(() => describeAiff(context).checkLength(2 ** 30), 'LimitError', /RF64/)
  })
})

describe.each(['wav', 'rf64', 'aiff'])('%s', (format) => {
  test('round trips are exact', () =>
    fc.assert(
      fc.asyncProperty(anyAudio({ maxChannels: 9 }), async (audio) => {
        expect((await read(await encode(audio, { format }), { strict: true })).equals(audio)).toBe(true)
      }),
    ))

  test('dtype converts as convert does', async () => {
    for (const from of DTYPES) {
      const audio = randomAudio({ frames: 4099, channels: 3, dtype: from })
      for (const dtype of DTYPES)
        expect((await read(await encode(audio, { format, dtype }))).equals(audio.convert(dtype))).toBe(true)
    }
  })

  test.each(['alaw', 'mulaw'])('%s holds the same codes as toBytes', async (encoding) => {
    const bytes = await encode(clip, { format, encoding })
    expect(await info(bytes)).toMatchObject({ encoding, dtype: 'i16', frameCount: 101, warnings: [] })
    expect(bytes.slice(-202)).toEqual(clip.toBytes({ format: encoding }))
  })

  test('speakers come back as they were, or unlabelled with a warning, and never wrong', () =>
    fc.assert(
      fc.asyncProperty(
        fc.shuffledSubarray(['FL', 'FR', 'FC', 'BL', 'SL', 'TBR', 'unknown'], { minLength: 1, maxLength: 4 }),
        async (layout) => {
          const audio = randomAudio({ frames: 2, channels: layout.length }).withLayout(layout)
          const warnings = []
          const back = await read(await encode(audio, { format, onWarning: (message) => warnings.push(message) }))
          expect(back.equals(warnings.length > 0 ? audio.withLayout('discrete') : audio)).toBe(true)
          if (format === 'aiff') expect(warnings).toEqual([])
        },
      ),
    ))
})

describe('clipping', () => {
  const loud = audioOfLevels([[1, 1.5, -2]])

  test("is counted, the value's own included, and warned of once", async () => {
    const warnings = []
    const options = { dtype: 'i16', onWarning: (message) => warnings.push(message) }
    expect((await write(pathTo('a.wav'), loud, options)).saturated).toBe(2)
    expect((await write(pathTo('a.wav'), loud.convert('i24').convert('f32').scale(2), options)).saturated).toBe(5)
    expect([...decodeWav(encodeWav(loud, options)).channelData(0)]).toEqual([32767, 32767, -32768])
    expect(warnings.map((message) => /\d+ samples/.exec(message)[0])).toEqual(['2 samples', '5 samples', '2 samples'])
  })

  test("fails under 'error' and leaves no file, and is only counted under 'ignore'", async () => {
    const folder = temporaryFolder()
    await expectRejection(
      write(join(folder, 'a.wav'), loud, { dtype: 'i16', onClip: 'error' }),
      'InvariantError',
      /2 samples/,
    )
    expect(readdirSync(folder)).toEqual([])
    expect(
      (await write(pathTo('a.wav'), loud, { dtype: 'i16', onClip: 'ignore', onWarning: expect.unreachable })).saturated,
    ).toBe(2)
  })
})

test.each([
  ['a.m4a', {}, 'UnsupportedError', /'.m4a'/],
  ['a', {}, 'ParameterError', /no extension/],
  ['a.wav', { format: 'wave' }, 'ParameterError', /format is 'wave'/],
  ['a.wav', { dtype: 'f32', encoding: 'alaw' }, 'ParameterError', /holds i16/],
  ['a.wav', { bitDepth: 16 }, 'ParameterError', /unknown key/],
  ['a.wav', { onClip: true }, 'ParameterError', /onClip/],
  ['no/a.wav', {}, 'IoError', /no\/a.wav.*ENOENT/],
])('writing %s with %j is refused', (name, options, tag, message) =>
  expectRejection(write(pathTo(name), clip, options), tag, message),
)

describe('createWriter', () => {
  const options = { sampleRate: 8000, channels: 2, dtype: 'i16' }

  test.each(['a.wav', 'a.aiff'])(
    '%s holds the appended audio in order, awaited or not, and appears on close',
    async (name) => {
      const path = pathTo(name)
      const writer = await createWriter(path, options)
      await writer.append(clip.slice(0, 1))
      void writer.append(clip.slice(1, 50))
      void writer.append(clip.slice(50))
      expect(existsSync(path)).toBe(false)
      const result = await writer.close()
      expect(result).toEqual({ bytes: readFileSync(path).length, saturated: 0 })
      expect((await read(path, { strict: true })).equals(clip)).toBe(true)
      expect(await writer.close()).toBe(result)
      await expectRejection(writer.append(clip), 'ParameterError', /closed/)
    },
  )

  test('a mismatch names the fix, and the writer goes on', async () => {
    const writer = (await A.createWriter(pathTo('a.wav'), options)()).right
    await expectRejection(writer.append(clip.convert('f32')), 'MismatchError', /convert\('i16'\)/)
    await expectRejection(writer.append(clip.withSampleRate(9)), 'MismatchError', /resample\(8000\)/)
    await writer.append(clip)
    expect((await writer.close()).bytes).toBe(80 + 404)
  })

  test('the first audio gives the layout, and disposal closes the file', async () => {
    const path = pathTo('a.wav')
    const surround = randomAudio({ frames: 3, channels: 6, dtype: 'i16' }).withLayout('5.1')
    const writer = await createWriter(path, { ...options, channels: 6 })
    await writer.append(surround)
    await writer[Symbol.asyncDispose]()
    expect((await read(path)).equals(surround)).toBe(true)
  })

  test('no file is left by an abort, an empty writer or a failed append', async () => {
    const folder = temporaryFolder()
    const start = (more) => createWriter(join(folder, 'a.wav'), { ...options, ...more })
    const aborted = await start()
    await aborted.append(clip)
    await aborted.abort()
    await (await start())[Symbol.asyncDispose]()
    await expectRejection((await start()).close(), 'InvariantError', /no frames/)
    const failed = await start({ onClip: 'error' })
    await expectRejection(failed.append(clip.scale(9)), 'InvariantError', /clipping/)
    await expectRejection(failed.close(), 'InvariantError', /clipping/)
    expect(readdirSync(folder)).toEqual([])
  })
})
