// What CAF, AU and SPHERE must all do.
import { info, open, read } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectRejection, randomAudio } from '../support/audio.js'
import { be, bytesOf, id3, inPieces, readEveryWay } from '../support/chunks.js'
import { au, caf, cafData, float, sphere } from '../support/plain-files.js'
import { id3v1 } from './codecs/support.js'

/** Each makes a file of big-endian 16-bit samples. `size` is the stated number of bytes, or null for an unknown one. */
const MAKERS = {
  caf: (bytes, { channels = 1, size = bytes.length } = {}) =>
    caf({ channels }, cafData(bytes, size === null ? -1 : size + 4)),
  au: (bytes, { channels = 1, size = bytes.length } = {}) => au(bytes, { channels, size: size ?? -1 }),
  sphere: (bytes, { channels = 1, size = bytes.length } = {}) =>
    sphere(bytes, {
      channel_count: channels,
      sample_byte_format: '10',
      sample_count: size === null ? undefined : size / (2 * channels),
    }),
}
const values = [1, -2, 300, -32768, 32767, 6]
const six = be(2, ...values)
const long = randomAudio({ frames: 200_001, channels: 2, sampleRate: 8000, dtype: 'i16' })
const longBytes = long.toBytes({ format: 's16be' })

describe.each(Object.entries(MAKERS))('%s', (format, make) => {
  test('any samples come back, of a stated or an unknown length, with no warning', async () => {
    const frames = fc.array(fc.integer({ min: -32768, max: 32767 }), { minLength: 3, maxLength: 30 })
    const property = fc.asyncProperty(
      frames,
      fc.integer({ min: 1, max: 3 }),
      fc.boolean(),
      async (all, channels, isPiped) => {
        const wanted = all.slice(all.length % channels)
        const got = await readEveryWay(make(be(2, ...wanted), { channels, size: isPiped ? null : undefined }))
        expect([got.samples, got.warnings, got.header.format]).toEqual([wanted, [], format])
        expect(got.audio.layout.name).toBe(['mono', 'stereo', 'discrete'][channels - 1])
      },
    )
    await fc.assert(property, { seed: 1, numRuns: 20 })
  })

  test.each([undefined, null])('a long file of size %s gives its ranges, and obeys maxSamples', async (size) => {
    const bytes = make(longBytes, { channels: 2, size })
    expect((await readEveryWay(bytes)).audio.equals(long)).toBe(true)
    for (const source of [() => bytes, () => inPieces(bytes, 9999)]) {
      expect((await read(source(), { start: 20, end: 21 })).equals(long.trim(20, 21))).toBe(true)
      await expectRejection(read(source(), { maxSamples: 400_001 }), 'LimitError', /maxSamples/)
    }
  })

  test('a range of a file of stated size reads only its own bytes', async () => {
    let byteCount = 0
    class Counted extends Blob {
      slice(start, end) {
        const part = super.slice(start, end)
        byteCount += part.size
        return part
      }
    }
    const bytes = make(Buffer.alloc(8_000_000, 1))
    expect((await read(new Counted([bytes]), { start: 400, end: 401 })).frameCount).toBe(8000)
    expect(byteCount).toBeGreaterThan(16_000)
    expect(byteCount).toBeLessThan(bytes.length / 4)
  })

  test.each([undefined, null])('live input of size %s is decoded as it arrives', async (size) => {
    const bytes = make(longBytes.subarray(0, 40_000), { channels: 2, size })
    const headerBytes = bytes.length - 40_000
    let [received, behind] = [0, 0]
    async function* arriving() {
      for (let at = 0; at < bytes.length; at += 100) {
        behind = Math.max(behind, (at - headerBytes) / 4 - received)
        yield bytes.subarray(at, at + 100)
      }
    }
    const live = await open(arriving(), { live: true, strict: true })
    const counting = (block) => ((received += block.frameCount), block)
    expect((await live.mapBlocks(counting, 16).collect()).equals(long.trim(0, 1.25))).toBe(true)
    expect(behind).toBeLessThan(80)
  })

  test.each([
    ['truncated', () => make(six, { size: 100 }), values, /truncated/],
    ['cut within a frame', () => make(six).subarray(0, -1), values.slice(0, 5), /last frame has only 1/],
    ['unfinished', () => make(six, { size: 0 }), values, /unfinished/],
    ['followed by text', () => bytesOf(make(six), '\n\nsome other words'), values, /left out/],
    ['behind a tag', () => bytesOf(id3([['TIT2', '\0T']]), make(six)), values, new RegExp(`the ${format} header`, 'i')],
    ['joined', () => bytesOf(make(six), make(six)), [...values, ...values], /joined/],
    ['joined in a pipe', () => bytesOf(make(six, { size: null }), make(six)), [...values, ...values], /joined/],
  ])('a file that is %s is repaired with a warning', async (_, file, wanted, warning) => {
    const { samples, warnings } = await readEveryWay(file())
    expect(samples).toEqual(wanted)
    expect(warnings.join('\n')).toMatch(warning)
    await expectRejection(read(file(), { strict: true }), 'FormatError')
  })

  test('a tag after samples of an unknown length does not become sound', async () => {
    expect((await readEveryWay(bytesOf(make(six, { size: null }), id3v1('Title')))).samples).toEqual(values)
  })

  test('a header with no frames is described, and a part of one is an error', async () => {
    expect(await info(make([]))).toMatchObject({ format, frameCount: 0, readable: false })
    await expectRejection(read(make([])), 'InvariantError', /no frames/)
    await expectRejection(read(make(six).subarray(0, 22)), 'FormatError', /damaged or incomplete/)
    await expectRejection(read(make(six, { channels: 0, size: null })), 'FormatError', /0 channels/)
    await expectRejection(read(make(six, { channels: 1025, size: null })), 'LimitError', /1025 channels/)
  })
})

const floats = bytesOf(float(4, 0.5), float(4, NaN))
test.each([
  ['caf', caf({ flags: 1, bits: 32 }, cafData(floats))],
  ['au', au(floats, { encoding: 6 })],
  ['sphere', sphere(floats, { sample_n_bytes: 4, sample_coding: 'float', sample_byte_format: '3210' })],
])('NaN in %s is an error, or silence', async (_, bytes) => {
  await expectRejection(read(bytes), 'InvariantError', /frame 1 of channel 0 is NaN/)
  expect((await readEveryWay(bytes, { nonFinite: 'zero' })).samples).toEqual([0.5, 0])
})

test.each([
  ['alac', caf({ id: 'alac', packetBytes: 0, packetFrames: 4096 }, cafData(six))],
  ['aac', caf({ id: 'aac ', packetBytes: 0, packetFrames: 1024, bits: 0 }, cafData(six))],
  ['ima4-adpcm', caf({ id: 'ima4', packetBytes: 34, packetFrames: 64 }, cafData(Buffer.alloc(68)))],
  ['g721', au(six, { encoding: 23 })],
  ['g723', au(six, { encoding: 25 })],
  ['shorten', sphere(six, { sample_coding: 'pcm,embedded-shorten-v2.00' })],
  ['shorten', sphere(bytesOf('ajkg', six))],
  ['shortpack', sphere(six, { sample_byte_format: 'shortpack-v0' })],
  ['pculaw', sphere(six, { sample_coding: 'pculaw', sample_n_bytes: 1 })],
  ['planar pcm', sphere(six, { channel_count: 2, channels_interleaved: 'FALSE' })],
  ['pcm with the byte order 1032', sphere(six, { sample_n_bytes: 4, sample_byte_format: '1032' })],
])('the coding %s is named, with the fix', async (encoding, bytes) => {
  await expectRejection(read(bytes), 'UnsupportedError', new RegExp(`${encoding}.*ffmpeg: true`))
  expect(await info(bytes)).toMatchObject({ encoding, readable: false, sampleRate: 8000 })
})
