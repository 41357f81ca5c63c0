import { decodeWav, encode, info, open, read } from 'audio-samples'
import { expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import { bytesOf, chunk, fmt, id3, inPieces, le, list, readEveryWay, riff, wav } from '../../support/chunks.js'
import { closenessDb, mp3Frames, sweeps } from '../codecs/support.js'

const source = sweeps({ frames: 20_000, sampleRate: 48_000 })
const tagged = await encode(source, { format: 'mp3', bitrate: 128 })
/** Without its info frame, it decodes to LAME's delay of 1,105 frames, the audio, and padding. */
const bare = bytesOf(...mp3Frames(tagged, 128).slice(1))
const whole = await read(bare)
const framesOf = (start, end) => whole.trim(start / 48_000, end / 48_000)

const windows = (delay, rate = 48_000) =>
  fmt({ tag: 0x55, rate, bits: 0, align: 1, extra: bytesOf(le(2, 12, 1), le(4, 2), le(2, 384, 1, delay)) })
const ffmpeg = fmt({
  tag: 0x55,
  rate: 48_000,
  bits: 0,
  align: 1152,
  extra: bytesOf(le(2, 12, 1), le(4, 2), le(2, 1152, 1, 1393)),
})
const fact = (frames) => chunk('fact', le(4, frames))
const data = chunk('data', bare)
const exact = riff([windows(1105), fact(20_000), data, list('INFO', chunk('INAM', 'Outer\0'))])

test.each([
  ['a delay and a length', [windows(1105), fact(20_000), data], 1105, 21_105],
  ['a delay alone', [windows(1393), data], 1393, whole.frameCount],
  ['a length alone', [windows(0), fact(21_500), data], 0, 21_500],
  ['a length that ignores the delay', [windows(1393), fact(whole.frameCount), data], 1393, whole.frameCount],
  ['neither', [fmt({ tag: 0x55, rate: 48_000, bits: 0 }), data], 0, whole.frameCount],
  ["ffmpeg's length, which counts the delay", [ffmpeg, fact(21_105), data], 1105, 21_105],
  ["ffmpeg's copy of whole frames", [ffmpeg, fact(whole.frameCount), data], 0, whole.frameCount],
  ['a format chunk far into the file', [chunk('JUNK', Buffer.alloc(5000)), windows(0), data], 0, whole.frameCount],
  ['a format chunk after the data', [data, windows(0)], 0, whole.frameCount],
])('a header with %s', async (_, chunks, start, end) => {
  const { audio, warnings, header } = await readEveryWay(riff(chunks))
  expect([audio.frameCount, warnings, header.format, header.encoding]).toEqual([end - start, [], 'wav', 'mp3'])
  expect(audio.equals(framesOf(start, end))).toBe(true)
})

test('the trimmed audio is on time, and a range is a part of it', async () => {
  const audio = await read(exact, { strict: true })
  expect(closenessDb(audio, source)).toBeGreaterThan(20)
  for (const from of [exact, inPieces(exact, 999)])
    expect((await read(from, { start: 0.2, end: 0.3 })).equals(audio.trim(0.2, 0.3))).toBe(true)
  await expectRejection(read(exact, { start: 1 }), 'ParameterError')
  await expectRejection(read(exact, { maxSamples: 19_999 }), 'LimitError')
})

test("a whole MP3 file in the data chunk keeps its own trim, and the WAV file's tags win", async () => {
  const inner = bytesOf(
    id3([
      ['TIT2', '\0Inner'],
      ['TPE1', '\0Band'],
    ]),
    tagged,
  )
  const bytes = riff([windows(1393), fact(19_000), chunk('data', inner), list('INFO', chunk('INAM', 'Outer\0'))])
  const { audio, header, warnings } = await readEveryWay(bytes)
  expect(audio.equals(await read(tagged))).toBe(true)
  expect([header.metadata.tags, warnings]).toEqual([{ title: 'Outer', artist: 'Band' }, []])
})

test.each([
  ['a length far too short', riff([windows(0), fact(3000), data]), whole.frameCount, /'fact' chunk states/],
  ['a length too long', riff([windows(0), fact(90_000), data]), whole.frameCount, /'fact' chunk states/],
  ['another rate', riff([windows(0, 44_100), data]), whole.frameCount, /44100 Hz and the MPEG frames 48000/],
  ['no size', riff([windows(0), chunk('data', bare, { size: -1 })]), whole.frameCount, /placeholder/],
  ['its end cut off', riff([windows(0), data]).subarray(0, -500), whole.frameCount - 2304, /truncated/],
  ['another joined on', bytesOf(exact, exact), 40_000, /joined/],
])('a file with %s is read with a warning', async (_, bytes, frameCount, warning) => {
  const { audio, warnings } = await readEveryWay(bytes)
  expect([audio.frameCount, warnings.join()]).toEqual([frameCount, expect.stringMatching(warning)])
  await expectRejection(read(bytes, { strict: true }), 'FormatError')
})

test('a range may lie in the second of two joined files', async () => {
  const got = await read(bytesOf(exact, exact), { start: 0.5, onWarning() {} })
  expect(got.equals(framesOf(1105 + 4000, 21_105))).toBe(true)
})

test('live input is decoded as it arrives', async () => {
  let [received, behind] = [0, 0]
  async function* arriving() {
    for (let at = 0; at < exact.length; at += 100) {
      behind = Math.max(behind, 3 * at - received)
      yield exact.subarray(at, at + 100)
    }
  }
  const counting = (block) => ((received += block.frameCount), block)
  const live = await open(arriving(), { live: true })
  expect((await live.mapBlocks(counting, 16).collect()).equals(await read(exact))).toBe(true)
  expect(behind).toBeLessThan(6000)
})

test('what cannot be read is an error that says why', async () => {
  expect(() => decodeWav(exact)).toThrow(/MPEG audio.*read\(\)/)
  await expectRejection(info(riff([windows(0), chunk('data', 'no frames here')])), 'FormatError', /no whole MP3 frame/)
  const mixed = bytesOf(exact, wav({ rate: 48_000 }, le(2, 1)))
  await expectRejection(read(mixed, { onWarning() {} }), 'UnsupportedError', /from MPEG audio to pcm at byte/)
})
