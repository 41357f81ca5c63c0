import { encode, info, read, sine } from 'audio-samples'
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import * as S from '../codecs/support.js'

const original = S.sweeps({ frames: 24_000, sampleRate: 48_000 }).convert('i16')
const files = {}
beforeAll(async () => {
  for (const format of ['wav', 'aiff', 'flac', 'ogg']) files[format] = await encode(original, { format })
  files['mp3'] = await encode(original, { format: 'mp3', bitrate: 128 })
  files['bare mp3'] = files['mp3'].subarray(384)
})

const syncSafe = (size) => [21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f)
const frame = (body) => S.join('GEOB', S.be(body.length, 4), [0, 0], body)
const id3 = (size, ...body) => S.join('ID3', [3, 0, 0], size, ...body)
const zeros = (length) => new Uint8Array(length)
const picture = frame(S.noiseBytes(5000))

describe.each(['wav', 'aiff', 'flac', 'ogg', 'mp3', 'bare mp3'])('%s', (name) => {
  test.each([
    ['stray bytes', () => ['\r\n'], /skipped 2 bytes before/],
    ['much junk', () => [S.noiseBytes(150_000)], /skipped 150000 bytes before/],
    ['junk and a tag', () => ['junk', S.id3v2('Song')], /skipped 4 bytes before the tag/],
    ['a tag and junk', () => [S.id3v2('Song'), S.noiseBytes(300)], /skipped 300 bytes/],
    ['a size that is not sync-safe', () => [id3(S.be(5010, 4), picture)], /not sync-safe; 5020 bytes/],
    ['a size that is too small', () => [id3(syncSafe(40), picture)], /wrong size; 5020 bytes/],
    ['a size that ends within the audio', () => [id3(syncSafe(5500), picture, zeros(9))], /wrong size; 5029 bytes/],
    ['a size that ends on a later frame', () => [id3(syncSafe(5010 + 768), picture)], /wrong size; 5020 bytes/],
    ['a size past the end of the file', () => [id3(syncSafe(1e7), picture)], /wrong size; 5020 bytes/],
    ['a wrong size round other audio', () => [id3(syncSafe(7), frame(files['flac']))], /wrong size/],
    ['padding', () => [S.id3v2('Song'), zeros(200_000)], name.endsWith('mp3') ? undefined : /200000 zero bytes/],
    ['APE', () => [S.apeTag({ Title: 'Song', Cover: files['mp3'] })], undefined],
    ['APE with no header', () => [S.apeTag({ Title: 'Song' }, false)], undefined],
    ['several tags', () => [S.id3v2('Song'), zeros(9), S.apeTag({ Title: 'B' }), S.id3v2('C')], undefined],
  ])('is found behind %s', async (_, front, warning) => {
    const wanted = await read(files[name])
    const file = S.join(...front(), files[name])
    for (const source of [file, S.inPieces(file, 7001)]) {
      const warnings = []
      expect((await read(source, { onWarning: (text) => warnings.push(text) })).equals(wanted)).toBe(true)
      if (warning) expect(warnings.join()).toMatch(warning)
      else expect(warnings.join()).not.toMatch(/skipped \d|size/)
    }
    expect((await info(file)).frameCount).toBe(wanted.frameCount)
  })
})

test('any junk in front leaves the samples as they were', async () => {
  const junk = fc.uint8Array({ minLength: 1, maxLength: 200 })
  const property = fc.asyncProperty(junk, fc.constantFrom('wav', 'flac'), async (bytes, name) => {
    expect((await read(S.join(bytes, files[name]), { onWarning() {} })).equals(original)).toBe(true)
  })
  await fc.assert(property, { seed: 1, numRuns: 40 })
})

test.each([
  ['AAC', S.join(...Array(6).fill(S.join([0xff, 0xf1, 0x4c, 0x40, 0x04, 0x1f, 0xfc], zeros(25))))],
  ['AC-3', S.join(...Array(6).fill(S.join([0x0b, 0x77, 0, 0, 0, 0x40], zeros(122))))],
  ['WMA', S.join([0x30, 0x26, 0xb2, 0x75, 0x8e, 0x66, 0xcf, 0x11], zeros(99))],
])('%s is named behind a tag with padding, and behind junk', async (name, bytes) => {
  for (const front of [S.join(S.id3v2('Song'), zeros(64)), 'some junk']) {
    await expectRejection(
      read(S.join(front, bytes), { onWarning() {} }),
      'UnsupportedError',
      new RegExp(`is ${name}.*ffmpeg: true`),
    )
  }
})

test('what is not audio stays so, with or without a tag', async () => {
  const tone = (frequency) => sine({ frequency, duration: 0.2, sampleRate: 48_000, amplitude: 0.01, dtype: 'i16' })
  const others = [
    S.noiseBytes(300_000),
    S.join('WAV begins "RIFF....WAVEfmt ", FLAC "fLaC", Ogg "OggS" and a tag "ID3". '.repeat(99)),
    ...[250, 500, 1000, 2000].map((frequency) => tone(frequency).toBytes()),
    S.join([1], ...Array(99).fill(S.join([0xff, 0xfb, 0x94], S.noiseBytes(93)))),
  ]
  for (const bytes of others) {
    for (const front of [[], S.id3v2('Song')]) {
      await expectRejection(read(S.join(front, bytes), { strict: true }), 'FormatError', /not audio in a known format/)
    }
  }
})

test('audio inside an archive or a document is not taken for the file', async () => {
  for (const front of ['PK\x03\x04', '%PDF-1.7', S.join('take.wav', zeros(249), 'ustar')]) {
    await expectRejection(read(S.join(front, zeros(50), files['wav'])), 'FormatError', /not audio/)
  }
})

test('the search ends on endless junk and on endless broken tags', async () => {
  for (const piece of [S.noiseBytes(1 << 16), S.join(...Array(999).fill(S.join('x', S.id3v2('Song'))))]) {
    let given = 0
    async function* endless() {
      for (; ; given += piece.length) yield piece
    }
    await expectRejection(read(endless()), 'FormatError', /not audio/)
    expect(given).toBeLessThan(2 ** 21)
  }
})
