import { AudioSamples, encode, info } from 'audio-samples'
import fc from 'fast-check'
import { createHash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { anyAudio, BITS, expectRejection, randomAudio, temporaryFolder } from '../../support/audio.js'
import * as S from '../codecs/support.js'

const INTEGERS = Object.keys(BITS)
const flac = (audio, options = {}) => encode(audio, { format: 'flac', ...options })
const samplesOf = (audio) => audio.toChannels().map((plane) => [...plane])
const block = (number, options = {}) =>
  S.flacFrame({ number, length: 16, subframes: [S.verbatim(Array(16).fill(number + 1), 16)], ...options })
const blockStarts = (audio) => samplesOf(audio)[0].filter((_, i) => i % 16 === 0)

describe('writing', () => {
  test('any integer audio comes back bit for bit', async () => {
    const roundTrip = async (audio) => void expect((await S.readStrictly(await flac(audio))).equals(audio)).toBe(true)
    await fc.assert(fc.asyncProperty(anyAudio({ dtypes: INTEGERS, maxChannels: 8, maxFrames: 70 }), roundTrip))
  })

  test.each(INTEGERS)('%s survives tones, noise, silence, full-scale steps and spikes', async (dtype) => {
    const steps = AudioSamples.fromFunction((t, channel) => ((Math.round(t * 44_100) + channel) % 2 ? 1 : -1), {
      frames: 4096,
      channels: 2,
      sampleRate: 44_100,
    })
    const spikes = steps.map((level, frame) => (frame % 999 === 0 ? level : 0))
    const tones = S.sweeps({ frames: 9000, channels: 2 })
    const noise = randomAudio({ frames: 5001, channels: 2, sampleRate: 44_100 })
    const parts = [steps, spikes, steps.scale(0), tones, tones.channel(0).toStereo(), tones.convert('u8'), noise]
    const audio = AudioSamples.concat(parts.map((part) => part.convert(dtype)))
    expect((await S.readStrictly(await flac(audio, { onClip: 'ignore' }))).equals(audio)).toBe(true)
  })

  test('a tone takes under a quarter of its plain size', async () => {
    const audio = S.sweeps({ frames: 20_000, channels: 2 }).convert('i16')
    expect((await flac(audio)).length).toBeLessThan(audio.byteLength / 4)
  })

  test.each([1, 18, 19, 21, 22, 4097])('STREAMINFO holds the MD5 of %i frames', async (frames) => {
    const audio = randomAudio({ frames, dtype: 'i24' })
    const md5 = createHash('md5')
      .update(audio.toBytes({ format: 's24le' }))
      .digest()
    expect([...(await flac(audio)).subarray(26, 42)]).toEqual([...md5])
  })

  test.each([1, 11_025, 65_537, 200_000, 384_000, 1_048_575])('a rate of %i Hz is kept', async (sampleRate) => {
    expect((await S.readStrictly(await flac(randomAudio({ frames: 9, dtype: 'i16', sampleRate })))).sampleRate).toBe(
      sampleRate,
    )
  })

  test.each([
    ['5.1', 6],
    ['7.1', 8],
    ['2.1', 3],
    ['discrete', 4],
    [['SL', 'SR'], 2],
  ])('the layout %s is kept, and is no tag', async (layout, channels) => {
    const audio = S.sweeps({ frames: 9, channels, layout }).convert('i16')
    const { layout: stored, metadata } = await info(await flac(audio))
    expect([stored.speakers, metadata]).toEqual([audio.layout.speakers, {}])
  })

  test('what FLAC cannot hold is refused with the fix', async () => {
    const audio = (options) => randomAudio({ frames: 4, dtype: 'i16', ...options })
    await expectRejection(flac(audio({ dtype: 'f32' })), 'UnsupportedError', /dtype: 'i24'/)
    await expectRejection(flac(audio({ channels: 9 })), 'UnsupportedError', /9 channels.*selectChannels/)
    await expectRejection(flac(audio({ sampleRate: 2 ** 20 })), 'UnsupportedError', /resample/)
    await expectRejection(
      flac(audio({ channels: 2 }).withLayout(['FR', 'FL'])),
      'UnsupportedError',
      /FR FL.*withLayout/,
    )
  })
})

describe('reading', () => {
  test.each([
    [4, 'u8'],
    [8, 'u8'],
    [12, 'i16'],
    [15, 'i16'],
    [20, 'i24'],
    [25, 'i32'],
    [32, 'i32'],
  ])('%i bits fill the top of %s', async (bits, dtype) => {
    const samples = [-(2 ** (bits - 1)), -1, 0, 2 ** (bits - 1) - 1]
    const bytes = S.join(S.flacHead({ bits }), S.flacFrame({ length: 4, subframes: [S.verbatim(samples, bits)] }))
    const audio = await S.readStrictly(bytes)
    expect(audio.dtype).toBe(dtype)
    expect(samplesOf(audio.convert('f64'))).toEqual([samples.map((sample) => sample / 2 ** (bits - 1))])
    expect(await info(bytes)).toMatchObject({ format: 'flac', bitDepth: bits, frameCount: 4 })
  })

  test.each([8, 9, 10])('a 32-bit pair with a 33-bit side is exact under assignment %i', async (assignment) => {
    const [left, right] = [
      [2 ** 31 - 1, -(2 ** 31), 3],
      [-(2 ** 31), 2 ** 31 - 1, -6],
    ]
    const side = S.verbatim(
      left.map((x, i) => x - right[i]),
      33,
    )
    const mid = left.map((x, i) => Math.floor((x + right[i]) / 2))
    const subframes =
      assignment === 9 ? [side, S.verbatim(right, 32)] : [S.verbatim(assignment === 8 ? left : mid, 32), side]
    const bytes = S.join(S.flacHead({ bits: 32, channels: 2 }), S.flacFrame({ length: 3, subframes, assignment }))
    expect(samplesOf(await S.readStrictly(bytes))).toEqual([left, right])
  })

  test('escaped partitions and long unary codes decode', async () => {
    const fixedOrderZero = [
      [0x10, 8],
      [0, 2],
      [1, 4],
    ]
    const subframe = [...fixedOrderZero, [15, 4], [7, 5], [-64, 7], [63, 7], [0, 4], [1, 201], [1, 2]]
    const bytes = S.join(S.flacHead(), S.flacFrame({ length: 4, subframes: [subframe] }))
    expect(samplesOf(await S.readStrictly(bytes))).toEqual([[-64, 63, 100, -1]])
  })

  test('a frame larger than the read window decodes', async () => {
    const samples = Array.from({ length: 65_535 }, (_, i) => i * 99 - 2 ** 22)
    const frame = S.flacFrame({ length: samples.length, subframes: [S.verbatim(samples, 24)] })
    expect(samplesOf(await S.readStrictly(S.join(S.flacHead({ bits: 24 }), frame)))).toEqual([samples])
  })

  test.each([true, false])('blocks numbered by sample need no repair (flagged: %s)', async (isVariable) => {
    const bytes = S.join(S.flacHead(), ...[0, 16, 32].map((number) => block(number, { isVariable })))
    expect(blockStarts(await S.readStrictly(bytes))).toEqual([1, 17, 33])
  })

  test('ID3 tags around a stream of unknown length are not damage', async () => {
    const bytes = S.join(S.id3v2('Front'), S.flacHead(), block(0), block(1), S.id3v1('Back'))
    expect(blockStarts(await S.readStrictly(bytes))).toEqual([1, 2])
    expect(await info(bytes)).toMatchObject({ frameCount: 32, metadata: { tags: { title: 'Front' } }, warnings: [] })
  })

  test('frames with no metadata are read by their own headers', async () => {
    const audio = randomAudio({ frames: 50, dtype: 'i16' })
    const bytes = await flac(audio)
    const bare = bytes.subarray(Buffer.from(bytes).indexOf(Buffer.of(0xff, 0xf8), 42))
    expect((await S.readDamaged(bare, /STREAMINFO is missing/)).equals(audio)).toBe(true)
  })
})

describe('damage', () => {
  const head = S.flacHead({ frames: 48 })

  test.each([
    ['a bad first frame', [S.flipped(block(0), 20), block(1), block(2)], /at 0.000 s; 16 frames of silence/, [0, 2, 3]],
    ['a bad frame', [block(0), S.flipped(block(1), 20), block(2)], /at 0.002 s; 16 frames of silence/, [1, 0, 3]],
    ['a missing frame', [block(0), block(2)], /missing.*16 frames of silence/, [1, 0, 3]],
    ['junk between frames', [block(0), 'junk', block(1), block(2)], /4 bytes.*joined/, [1, 2, 3]],
    ['a cut', [block(0), block(1), block(2).subarray(0, 30)], /states 48 frames and the file holds 32/, [1, 2]],
    ['more frames than stated', [0, 1, 2, 3].map((number) => block(number)), /holds 64/, [1, 2, 3, 4]],
    [
      'a gap too long to believe',
      [
        block(0),
        block(1_000_000 - 1, {
          subframes: [
            [
              [0, 8],
              [7, 16],
            ],
          ],
        }),
      ],
      /joined/,
      [1, 7],
    ],
  ])('%s is repaired with a warning', async (_, parts, warning, starts) => {
    expect(blockStarts(await S.readDamaged(S.join(head, ...parts), warning))).toEqual(starts)
  })

  test('a cut shows though the length is unknown', async () => {
    await S.readDamaged(S.join(S.flacHead(), block(0), block(1).subarray(0, 20)), /truncated/)
  })

  test('a wrong MD5 is reported', async () => {
    await S.readDamaged(S.flipped(await flac(randomAudio({ frames: 99, dtype: 'i16' })), 30), /MD5/)
  })

  test('it is also reported by a read that starts a short way in', async () => {
    const bytes = S.flipped(await flac(randomAudio({ frames: 40_000, dtype: 'i16' })), 30)
    await S.readDamaged(bytes, /MD5/, { start: 4 })
  })

  test('a file on disk is repaired as its bytes are', async () => {
    const bytes = S.flipped(await flac(randomAudio({ frames: 150_000, dtype: 'i16' })), 140_000).subarray(0, -99)
    const path = join(temporaryFolder(), 'damaged.flac')
    writeFileSync(path, bytes)
    const warning = /damaged FLAC data[^]*states 150000 frames/
    expect((await S.readDamaged(path, warning)).equals(await S.readDamaged(bytes, warning))).toBe(true)
  })

  test('no single flipped bit in the frames goes unnoticed', async () => {
    const bytes = S.join(head, block(0), block(1), block(2))
    for (let at = head.length; at < bytes.length; at++) await S.readDamaged(S.flipped(bytes, at), /FLAC/)
  })

  test('a file with no valid frame is refused', async () => {
    await expectRejection(S.readStrictly(head), 'FormatError', /no whole, valid frame/)
    expect((await info(head)).readable).toBe(false)
  })

  test('a change of channels is refused', async () => {
    const stereo = block(1, { subframes: [[[0, 24]], [[0, 24]]] })
    await expectRejection(
      S.readStrictly(S.join(head, block(0), stereo)),
      'UnsupportedError',
      /1 channel.*2 channels.*split/,
    )
  })

  test('a run of false frames ends the search', async () => {
    const decoy = S.flipped(S.flacFrame({ length: 65_535, subframes: Array(8).fill([[0, 24]]) }), 10)
    await expectRejection(S.readStrictly(S.join(head, ...Array(500).fill(decoy))), 'FormatError', /too damaged/)
  })
})
