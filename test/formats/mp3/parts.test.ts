import { encode, info, read } from 'audio-samples'
import { beforeAll, describe, expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import * as S from '../codecs/support.js'
import { iTunSmpb } from './support.js'

// LAME's delay is 576, and 28 frames of 1,152 leave 1,680 of padding.
const original = S.sweeps({ frames: 30_000, channels: 2, sampleRate: 48_000 })
let bytes, bare, clean
beforeAll(async () => {
  bytes = await encode(original, { format: 'mp3', bitrate: 128 })
  bare = bytes.subarray(384)
  clean = await read(bytes)
})

describe('iTunSMPB', () => {
  test.each([
    ['in Latin-1', [576, 1680, 30_000]],
    ['in UTF-16', [576, 1680, 30_000, 'utf16le']],
    ["with the decoder's delay added", [1105, 1151, 30_000]],
  ] as [string, [number, number, number]][])('%s trims to the original', async (_, fields) => {
    const file = S.join(iTunSmpb(...fields), bare)
    expect(S.closenessDb(await S.readStrictly(file), original)).toBeGreaterThan(20)
    expect(await info(file)).toMatchObject({ frameCount: 30_000, warnings: [] })
    expect((await S.readStrictly(S.join(file, file))).equals(clean.repeat(2))).toBe(true)
  })

  test('a LAME tag comes first', async () => {
    expect((await S.readStrictly(S.join(iTunSmpb(528, 1000, 9000), bytes))).equals(clean)).toBe(true)
  })

  test.each([9000, 90_000])('a wrong length of %i drops nothing from the end', async (length) => {
    const file = S.join(iTunSmpb(576, 792, length), bare)
    const audio = await S.readDamaged(file, /iTunSMPB comment states .* holds 0.649 s/)
    expect([audio.frameCount, (await info(file)).frameCount]).toEqual(Array(2).fill(28 * 1152 - 1105))
  })
})

describe('joined files', () => {
  test('mono and then stereo are read when channels is given', async () => {
    const mono = await encode(original.channel(0), { format: 'mp3' })
    const file = S.join(mono, bytes)
    await expectRejection(read(file), 'UnsupportedError', /channels: 2/)
    const wanted = (await read(mono)).toStereo().concat(clean)
    expect((await S.readStrictly(file, { channels: 2 })).equals(wanted)).toBe(true)
    expect(S.closenessDb(await S.readStrictly(file, { channels: 1 }), wanted.toMono())).toBeGreaterThan(130)
    expect(await info(file)).toMatchObject({ frameCount: 60_000, warnings: [expect.stringMatching(/1 channel to 2/)] })
  })

  test('padding or junk between them silences nothing', async () => {
    expect((await S.readStrictly(S.join(bytes, new Uint8Array(99), bytes))).equals(clean.repeat(2))).toBe(true)
    const audio = await S.readDamaged(S.join(bytes, '\r\n', bytes), /2 bytes between two joined/)
    expect(audio.equals(clean.repeat(2))).toBe(true)
  })

  test("a second file with only a tag does not take the first one's padding", async () => {
    const audio = await S.readStrictly(S.join(bytes, S.id3v2('Two'), bare))
    expect(audio.equals(clean.concat(await read(bare)))).toBe(true)
  })
})

describe('damage', () => {
  test('info sees it in a file of the stated size, and warnings say how much audio it cost', async () => {
    const file = bytes.slice().fill(1, 384 * 10, 384 * 13)
    const audio = await S.readDamaged(file, /1152 bytes.*about 0.072 s[^]*holds 25, which is 0.072 s less/)
    const { frameCount, warnings } = await info(file)
    expect([frameCount, warnings.length]).toEqual([audio.frameCount, 2])
  })

  test('a run of silenced frames is reported with its length', async () => {
    const file = bytes.slice()
    for (const index of [9, 10, 11]) file.fill(0xff, 384 * index + 6, 384 * index + 36)
    await S.readDamaged(file, /3 MP3 frames in a row from 0.169 s.*0.072 s of silence/)
  })

  test('strict refuses a file as soon as it outruns its header', async () => {
    let given = 0
    async function* long() {
      for (yield bytes; given < 1000; given++) yield bare
    }
    await expectRejection(S.readStrictly(long()), 'FormatError', /past the length that its header states/)
    expect(given * bare.length).toBeLessThan(2 ** 19)
  })
})
