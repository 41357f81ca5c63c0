import { encode, info, read } from 'audio-samples'
import { beforeAll, describe, expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import * as S from '../codecs/support.js'

const mp3 = (audio, options = {}) => encode(audio, { format: 'mp3', ...options })
const original = S.sweeps({ frames: 30_000, channels: 2, sampleRate: 48_000 })
let bytes, frames, clean
beforeAll(async () => {
  bytes = await mp3(original, { bitrate: 128 })
  frames = S.mp3Frames(bytes, 128)
  clean = await S.readStrictly(bytes)
})

describe('writing', () => {
  test.each([8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000])(
    'mono at %i Hz comes back in place, at a low bitrate too',
    async (sampleRate) => {
      const audio = S.sweeps({ frames: 5001, sampleRate })
      for (const options of [{}, { bitrate: 32 }, { quality: 0 }]) {
        expect(S.closenessDb(await S.readStrictly(await mp3(audio, options)), audio)).toBeGreaterThan(20)
      }
    },
  )

  test('a constant bitrate is the one asked for', () => {
    expect(new Set(frames.map((frame) => `${frame.length} ${frame[0]} ${frame[2] >> 4}`))).toEqual(
      new Set(['384 255 9']),
    )
  })

  test('what MP3 cannot hold is refused with the fix', async () => {
    await expectRejection(mp3(original.withSampleRate(96_000)), 'UnsupportedError', /96000 Hz.*resample\(48000\)/)
    await expectRejection(mp3(original, { bitrate: 128_000 }), 'ParameterError', /kbit\/s.*128000.*320/)
    await expectRejection(mp3(original.withSampleRate(8000), { bitrate: 128 }), 'ParameterError', /8000 Hz.*or 64/)
    await expectRejection(mp3(original, { bitrate: 128, quality: 5 }), 'ParameterError', /both/)
  })
})

describe('reading', () => {
  test('frames with no info frame are all kept, with the delay of 1,105', async () => {
    const bare = S.join(...frames.slice(1))
    const audio = await S.readStrictly(bare)
    expect([audio.frameCount, (await info(bare)).frameCount]).toEqual(Array(2).fill(1152 * (frames.length - 1)))
    expect(audio.slice(1105, 31_105).equals(clean)).toBe(true)
  })

  test('a single frame is read', async () => {
    expect((await S.readStrictly(frames[1])).frameCount).toBe(1152)
  })

  test('the free format is described, and refused by name', async () => {
    const free = frames.slice(1).map((frame) => frame.map((byte, i) => (i === 2 ? byte & 15 : byte)))
    expect(await info(S.join(...free))).toMatchObject({ frameCount: 1152 * free.length, readable: false })
    await expectRejection(read(S.join(...free)), 'UnsupportedError', /free format/)
  })

  test('a VBRI frame is not audio', async () => {
    const vbri = S.join(frames[0].subarray(0, 36), 'VBRI', new Uint8Array(344))
    expect((await S.readStrictly(S.join(vbri, ...frames.slice(1)))).frameCount).toBe(1152 * (frames.length - 1))
  })

  test.each([
    ['ID3v2 holding frames', () => [S.id3v2('Song', S.join([0], ...frames.slice(1, 6))), bytes]],
    ['ID3v2 and stray zeros', () => [S.id3v2('Song'), new Uint8Array(5000), bytes]],
    ['two ID3v2', () => [S.id3v2('Song'), S.id3v2('Older'), bytes]],
    ['ID3v2 at the end', () => [bytes, S.id3v2('Song')]],
    ['ID3v1', () => [bytes, S.id3v1('Song')]],
    ['zeros and ID3v1', () => [bytes, new Uint8Array(99), S.id3v1('Song')]],
    ['APE holding frames', () => [bytes, S.apeTag({ Title: 'Song', Cover: S.join(...frames) }), S.id3v1('Older')]],
    ['APE with no header', () => [bytes, S.apeTag({ Title: 'Song', Cover: S.noiseBytes(9000) }, false)]],
    ['APE in front', () => [S.apeTag({ Title: 'Song' }), bytes]],
    ['Lyrics3', () => [bytes, 'LYRICSBEGININD0000210000021LYRICS200', S.id3v1('Song')]],
  ])('%s is neither samples nor damage', async (_, parts) => {
    const tagged = S.join(...parts())
    expect((await S.readStrictly(tagged)).equals(clean)).toBe(true)
    const { frameCount, metadata, warnings } = await info(tagged)
    expect([frameCount, metadata.tags, warnings]).toEqual([30_000, { title: 'Song' }, []])
  })

  test('files joined end to end are each trimmed', async () => {
    const joined = S.join(bytes, S.id3v1('One'), S.id3v2('Two'), bytes)
    expect((await S.readStrictly(joined)).equals(clean.repeat(2))).toBe(true)
    expect((await info(joined)).frameCount).toBe(60_000)
  })

  test('mono after stereo goes to both sides, and stereo after mono is refused', async () => {
    const mono = await mp3(original.channel(0))
    const wanted = clean.concat((await read(mono)).toStereo())
    expect((await S.readStrictly(S.join(bytes, mono))).equals(wanted)).toBe(true)
    await expectRejection(read(S.join(mono, bytes)), 'UnsupportedError', new RegExp(`at byte ${mono.length}\\b`))
  })

  test('raw PCM and noise are not taken for MP3', async () => {
    const quiet = Int16Array.from(S.noiseBytes(9000), (byte) => (byte % 3) - 1).fill(-1, 0, 1)
    const inputs = [new Uint8Array(quiet.buffer), ...Array.from({ length: 100 }, (_, seed) => S.noiseBytes(4200, seed))]
    for (const input of inputs) await expectRejection(read(input), 'FormatError', /not audio in a known format/)
  })
})

describe('damage', () => {
  const withFrame = (index, ...parts) => S.join(...frames.slice(0, index), ...parts, ...frames.slice(index + 1))

  test('a cut gives the whole frames, and a tag after it stays out of them', async () => {
    const cut = bytes.subarray(0, 384 * 11 + 200)
    for (const input of [cut, S.join(cut, S.id3v1('Song'))]) {
      const audio = await S.readDamaged(input, /ends in 200 bytes[^]*states 28 MPEG frames and the file holds 10/)
      expect(audio.equals(clean.slice(0, 11_520 - 1105))).toBe(true)
      expect((await info(input)).frameCount).toBe(audio.frameCount)
    }
  })

  test('a tag that fills out a cut frame is not decoded', async () => {
    const input = S.join(bytes.subarray(0, 384 * 11 + 300), S.id3v1('Song'))
    const audio = await S.readDamaged(input, /truncated by a tag/)
    expect([audio.frameCount, audio.tail(50).peak()]).toEqual([11 * 1152 - 1105, 0])
    expect((await info(input)).metadata.tags.title).toBe('Song')
  })

  test('lost sync gives no burst of noise, and the audio after it is whole', async () => {
    const overwritten = bytes.slice()
    overwritten.set(S.noiseBytes(700), 384 * 10 + 20)
    const audio = await S.readDamaged(overwritten, /skipped 384 bytes/)
    expect(audio.peak()).toBeLessThan(0.6)
    expect(S.closenessDb(audio.slice(20_000, 25_000), clean.slice(21_152, 26_152))).toBeGreaterThan(100)
  })

  test('a header that alone claims stereo is damage, not a change of layout', async () => {
    const mono = await mp3(original.channel(0), { bitrate: 128 })
    mono[384 * 9 + 3] &= 0x3f
    expect((await S.readDamaged(mono, /skipped 384 bytes/)).channelCount).toBe(1)
  })

  test('a missing frame, and frames beyond the stated count, are reported', async () => {
    await S.readDamaged(withFrame(9), /holds 27/)
    const longer = await S.readDamaged(S.join(bytes, ...frames.slice(1)), /holds 56/)
    expect(longer.frameCount).toBe(30_000 + 28 * 1152)
  })

  test("one flipped bit of sound data fails the encoder's CRC", async () => {
    await S.readDamaged(S.flipped(bytes, 384 * 9 + 200), /CRC/)
  })

  test('impossible side information becomes silence of the same length', async () => {
    const audio = await S.readDamaged(withFrame(9, frames[9].slice().fill(0xff, 6, 36)), /frame at 0.169 s is damaged/)
    expect([audio.frameCount, audio.peak() < 0.6]).toEqual([30_000, true])
  })

  test("a frame's own CRC is checked", async () => {
    const side = new Uint8Array(17)
    const frame = S.join(
      [0xff, 0xfa, 0x14, 0xc0],
      S.be(S.slowCrc(S.join([0x14, 0xc0], side), 16, 0x8005, 0xffff), 2),
      side,
      new Uint8Array(73),
    )
    expect((await S.readStrictly(S.join(frame, frame, frame, frame))).frameCount).toBe(4608)
    await S.readDamaged(S.join(frame, frame, S.flipped(frame, 4), frame), /0.048 s is damaged/)
  })

  test('a stream that begins within a frame is read from the next', async () => {
    const audio = await S.readDamaged(bytes.subarray(384 * 5 + 100), /284 bytes before the first/)
    expect(audio.frameCount).toBe(1152 * (frames.length - 6))
  })

  test('a tag followed by no frames is refused', async () => {
    await expectRejection(read(S.join(S.id3v2('Song'), 'some text')), 'FormatError', /no whole MP3 frame/)
  })
})
