import { decodeWav, encodeWav, info, open as openStream, read } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { createReadStream, existsSync, readdirSync, truncateSync, writeFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { openReader } from '../../src/io/reading/reader.js'
import { DTYPES, expectRejection, randomAudio, temporaryFolder } from '../support/audio.js'
import { bytesOf, chunk, fmt, inPieces, le, riff } from '../support/chunks.js'

const audio = randomAudio({ frames: 200_003, channels: 2, dtype: 'i16' })
const bytes = encodeWav(audio)

function saved(contents, name = 'take.wav') {
  const path = join(temporaryFolder(), name)
  writeFileSync(path, contents)
  return path
}

describe('sources', () => {
  test.each([
    ['a path whose name misleads', () => saved(bytes, 'take.mp3')],
    ['a file: URL', () => pathToFileURL(saved(bytes, 'a b#.wav'))],
    ['a file: URL as a string', () => pathToFileURL(saved(bytes, 'a b#.wav')).href],
    ['bytes at an odd offset', () => bytesOf([0], bytes).subarray(1)],
    ['an ArrayBuffer', () => bytes.buffer],
    ['a Blob', () => new Blob([bytes])],
    ['a Response', () => new Response(bytes)],
    ['a web stream', () => new Blob([bytes]).stream()],
    ['a Node stream', () => createReadStream(saved(bytes))],
  ])('%s gives the audio and its info', async (_, source) => {
    expect((await read(source())).equals(audio)).toBe(true)
    expect(await info(source())).toMatchObject({ format: 'wav', channelCount: 2, frameCount: 200_003, warnings: [] })
  })

  test('a stream may be split anywhere, and may reuse its buffer', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 0, max: 90_000 }), { minLength: 1 }), async (sizes) => {
        async function* pieces() {
          const room = new Uint8Array(100_000)
          for (let at = 0, i = 0; at < bytes.length; i++) {
            const piece = bytes.subarray(at, (at += sizes[i] ?? room.length))
            room.set(piece)
            yield room.subarray(0, piece.length)
          }
        }
        expect((await read(pieces())).equals(audio)).toBe(true)
      }),
      { numRuns: 15 },
    ))

  test.each([
    ['a missing file', () => join(temporaryFolder(), 'no.wav'), 'IoError', /no.wav.*ENOENT/],
    ['a folder', () => temporaryFolder(), 'IoError', /folder/],
    ['a stream of a missing file', () => createReadStream(join(temporaryFolder(), 'no.wav')), 'IoError', /ENOENT/],
    ['a web address', () => 'https://example.invalid/a.wav', 'UnsupportedError', /fetch it yourself/],
    ['a failed Response', () => new Response('No', { status: 404 }), 'IoError', /404/],
    ['a stream of text', () => Readable.from(['RIFF']), 'ParameterError', /must give bytes/],
    ['samples', () => new Float32Array(9), 'ParameterError', /source is a Float32Array/],
    ['a promise', () => Promise.resolve(bytes), 'ParameterError', /await/],
    ['nothing', () => undefined, 'ParameterError', /source is undefined/],
  ])('%s is refused', (_, source, tag, message) => expectRejection(read(source()), tag, message))

  test('a Response or a stream can be read once', async () => {
    for (const source of [new Response(bytes), new Blob([bytes]).stream(), Readable.from([bytes])]) {
      await read(source)
      await expectRejection(read(source), 'UnsupportedError', /only once/)
    }
  })

  test('a stream that fails is an IoError, not a short file', async () => {
    async function* broken() {
      yield bytes.subarray(0, 500_000)
      throw new Error('reset')
    }
    expect((await expectRejection(read(broken()), 'IoError')).cause.message).toBe('reset')
  })

  test('a file that shrinks while it is read is an IoError', async () => {
    const path = saved(bytes)
    const reader = await openReader(path, {})
    truncateSync(path, 1000)
    await expectRejection(reader.fill(audio.toChannels(), audio.dtype), 'IoError', /shrank/)
    await reader.close()
  })

  test('/fp gives a TaskEither', async () => {
    expect((await A.read(bytes)()).right.equals(audio)).toBe(true)
    expect((await A.read(new Uint8Array(0))()).left).toMatchObject({ _tag: 'FormatError', operation: 'read' })
  })
})

describe('options', () => {
  async function expectEveryWay(file, options, wanted) {
    for (const got of [
      await read(saved(file), options),
      await read(inPieces(file, 50_001), options),
      decodeWav(file, options),
    ]) {
      expect([got.equals(wanted), got.saturated], `${got} against ${wanted}`).toEqual([true, wanted.saturated])
    }
  }

  test.each(DTYPES)('dtype converts %s as convert does', async (from) => {
    const source = randomAudio({ frames: 4105, channels: 2, dtype: from, amplitude: from[0] === 'f' ? 1.2 : 1 })
    for (const dtype of DTYPES) await expectEveryWay(encodeWav(source), { dtype }, source.convert(dtype))
  })

  test('a finer dtype comes before the mixdown and the resampler, and a coarser one after them', async () => {
    const fine = audio.trim(1, 20).convert('f32').toMono().resample(3000)
    await expectEveryWay(bytes, { dtype: 'f32', channels: 1, sampleRate: 3000, start: 1, end: 20 }, fine)
    await expectEveryWay(
      encodeWav(fine),
      { dtype: 'u8', channels: 2, sampleRate: 4410 },
      fine.resample(4410).toStereo().convert('u8'),
    )
  })

  test('start and end cut as trim does', async () => {
    for (const [start, end] of [
      [0, 0.001],
      [12.3456, undefined],
      [24.9, audio.duration],
    ]) {
      await expectEveryWay(bytes, { start, end }, audio.trim(start, end))
    }
  })

  test.each([{ start: 26 }, { end: 26 }, { start: 1, end: 1.00001 }])('the range %j is refused', async (range) => {
    for (const source of [bytes, inPieces(bytes, 9999)])
      await expectRejection(read(source, range), 'ParameterError', /range/)
  })

  test.each([
    { dtype: 'f16' },
    { channels: 0 },
    { sampleRate: 0.5 },
    { start: -1 },
    { strict: 1 },
    { onWarning: 1 },
    { ffmpeg: 1 },
    { signal: {} },
    { rate: 1 },
  ])('%j is refused before anything is opened', (options) =>
    expectRejection(read('missing.wav', options), 'ParameterError', Object.keys(options)[0]),
  )

  test('a range seeks in a file past 4 GiB whose size field has wrapped, which is too long to read whole', async () => {
    const dataBytes = 2 ** 32 + 2 ** 20
    const path = saved(riff([fmt({ rate: 1024 }), chunk('data', [], { size: 2 ** 20 })], { size: 36 + 2 ** 20 }))
    const file = await open(path, 'r+')
    await file.write(le(2, 7, 8), 0, 4, 44 + dataBytes - 4)
    await file.close()
    const onWarning = () => {}
    expect([...(await read(path, { start: (dataBytes / 2 - 3) / 1024, onWarning })).channelData(0)]).toEqual([0, 7, 8])
    await expectRejection(read(path, { onWarning }), 'LimitError', /open\(\)/)
  })
})

describe('closing', () => {
  test.runIf(existsSync('/proc/self/fd'))(
    'a file is closed after success, failure, abort and an early break',
    async () => {
      const [good, bad] = [saved(bytes), saved('not audio')]
      await read(good)
      const before = readdirSync('/proc/self/fd').length
      const controller = new AbortController()
      const calls = [
        read(good),
        info(good),
        read(bad),
        info(bad),
        read(good, { start: 99 }),
        read(good, { signal: controller.signal }),
      ]
      controller.abort()
      const outcomes = await Promise.allSettled(calls)
      expect(outcomes.filter(({ status }) => status === 'rejected')).toHaveLength(4)
      for await (const block of (await openStream(good)).blocks()) if (block) break
      expect(readdirSync('/proc/self/fd')).toHaveLength(before)
    },
  )

  test('a stream is destroyed once the range has been read', async () => {
    const stream = Readable.from(inPieces(bytes, 1000))
    await read(stream, { end: 0.1 })
    expect(stream.destroyed).toBe(true)
  })

  test('an abort ends the wait for a stalled stream, and cancels it', async () => {
    const controller = new AbortController()
    let isCancelled = false
    const stalled = new ReadableStream({
      pull: () => void setTimeout(() => controller.abort('stop')),
      cancel: () => void (isCancelled = true),
    })
    const error = await expectRejection(read(stalled, { signal: controller.signal }), 'IoError', /aborted/)
    expect([error.cause, isCancelled]).toEqual(['stop', true])
  })
})
