import { decodeWav, read } from 'audio-samples'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { expectFailure, expectRejection } from '../../support/audio.js'
import {
  bytesOf,
  chunk,
  fmt,
  fmtBody,
  id3,
  le,
  list,
  readEveryWay,
  riff,
  w64,
  w64Chunk,
  wav,
} from '../../support/chunks.js'

const SAMPLES = Array.from({ length: 100 }, (_, i) => 300 * i - 15_001)
const DATA = le(2, ...SAMPLES)
const TAGS = list('INFO', chunk('INAM', bytesOf('A title that is long enough to end inside of\0\0')))
const ID3 = id3([['TIT2', '\0Title']])
const ID3V1 = bytesOf('TAG', Buffer.alloc(125, 0x20))
const APE = bytesOf('item', 'APETAGEX', le(4, 2000, 36, 1, 0, 0, 0))
const sized = (size, ...rest) => riff([fmt(), chunk('data', DATA, { size }), ...rest])
const NOISE = Buffer.alloc(300, 0x99)

describe('a damaged WAV file gives its whole frames and a warning, or a FormatError under strict', () => {
  test.each([
    ['a RIFF size of 0', riff([fmt(), chunk('data', DATA)], { size: 0 }), /size in its header/],
    ['a RIFF size too large', riff([fmt(), chunk('data', DATA)], { size: 9999 }), /size in its header/],
    ['a data size of 0', sized(0), /placeholder/],
    ['both sizes 0', riff([fmt(), chunk('data', DATA, { size: 0 })], { size: 0 }), /placeholder/],
    ["ffmpeg's placeholder", sized(0xffff_ffff), /placeholder/],
    ["sox's placeholder", sized(0x7fff_f000), /placeholder/],
    ['a data size too large', sized(1000), /claims 1000 bytes, but is truncated/],
    ['a data size too small', sized(20), /claims 20 bytes, but goes on/],
    ['a data size too small, then tags', sized(20, TAGS), /goes on/],
    ['a data size that ends inside the tags', sized(230, TAGS), /claims 230/],
    ['a size of 0, then tags', sized(0, TAGS), /placeholder/],
    [
      'a placeholder, then several chunks',
      sized(0xffff_ffff, chunk('cue ', le(4, 0)), chunk('Fake', [1]), TAGS),
      /placeholder/,
    ],
    ['a placeholder, then tags cut short', sized(0xffff_ffff, TAGS.subarray(0, 30)), /placeholder/],
    ['a placeholder, then a bare ID3v2 tag', sized(0xffff_ffff, ID3), /placeholder/],
    ['a placeholder, then APE and ID3v1 tags', sized(0xffff_ffff, APE, ID3V1), /placeholder/],
    ['part of a last frame', wav({}, bytesOf(DATA, [7])), /1 of its 2 bytes/],
    [
      'a missing pad byte',
      riff([fmt(), chunk('JUNK', [1], { pad: false }), chunk('data', DATA)]),
      /padding before the 'data'/,
    ],
    [
      'a wrong size before the data',
      riff([fmt(), chunk('LIST', Buffer.alloc(10), { size: 9000 }), chunk('data', DATA)]),
      /found by name/,
    ],
    [
      'an unprintable id before the data',
      riff([chunk('\x01\xff\0\0', [1, 2]), fmt(), chunk('data', DATA)]),
      /found by name/,
    ],
    ['an unprintable id after the data', wav({}, DATA, chunk('\x01\xff\0\0', NOISE)), /no chunk/],
    ['stray bytes before later chunks', wav({}, DATA, [0x99, 0x99], TAGS), /no chunk/],
    ['rubbish past the RIFF size', bytesOf(wav({}, DATA), NOISE), /no chunk/],
    ['a private chunk cut short', wav({}, DATA, chunk('Fake', NOISE), TAGS).subarray(0, 400), /no chunk/],
    ['tags cut short', wav({}, DATA, TAGS).subarray(0, -9), /truncated/],
    ['a second data chunk', wav({}, DATA, chunk('data', NOISE)), /more than one/],
    ['a wrong block align', wav({ align: 4 }, DATA), /4 bytes per frame/],
    ['an ID3 tag in front', bytesOf(ID3, wav({}, DATA)), /in front/],
    ['RF64 with no ds64', riff([fmt(), chunk('data', DATA)], { magic: 'RF64' }), /no 'ds64'/],
    [
      'an unfinished RF64',
      riff([chunk('ds64', Buffer.alloc(28)), fmt(), chunk('data', DATA, { size: 0xffff_ffff })], { magic: 'RF64' }),
      /placeholder/,
    ],
    ['a piped W64', w64(w64Chunk('fmt ', fmtBody()), w64Chunk('data', DATA, 2n ** 63n - 1n)), /placeholder/],
  ])('%s', async (_, bytes, warning) => {
    const { samples, warnings, header } = await readEveryWay(bytes)
    expect(samples).toEqual(SAMPLES)
    expect(warnings[0]).toMatch(warning)
    expect(header.warnings).toEqual(expect.arrayContaining(warnings))
    await expectRejection(read(bytes, { strict: true }), 'FormatError', warning)
    expectFailure(() => decodeWav(bytes, { strict: true }), 'FormatError', warning)
  })
})

test.each([
  ['ID3v2', ID3],
  ['ID3v1', ID3V1],
  ['zeros', Buffer.alloc(500)],
])('%s after a sound file needs no repair', async (_, tail) => {
  expect(await readEveryWay(bytesOf(wav({}, DATA), tail))).toMatchObject({ samples: SAMPLES, warnings: [] })
})

test('tags are still found after a data size that lies', async () => {
  expect((await readEveryWay(sized(0, TAGS))).header.metadata.tags.title).toMatch(/^A title/)
})

test('a stale size that ends in silence does not hide the rest', async () => {
  const { audio } = await readEveryWay(
    riff([fmt(), chunk('data', bytesOf(DATA, Buffer.alloc(100_000), DATA), { size: 200 })]),
  )
  expect(audio.frameCount).toBe(50_200)
})

test('a long piped file keeps its tags out of the samples, however it arrives', async () => {
  const data = Buffer.alloc(900_000, DATA)
  const { audio } = await readEveryWay(
    riff([fmt(), chunk('data', data, { size: 0xffff_ffff }), chunk('id3 ', id3([['APIC', NOISE]]))]),
  )
  expect(Buffer.compare(audio.toBytes(), data)).toBe(0)
})

test('24 bits in the low end of an extensible container are read there', async () => {
  const { samples, warnings } = await readEveryWay(wav({ bits: 32, valid: 24, mask: 4 }, le(4, -96, 23_052)))
  expect([samples, warnings]).toEqual([[-96, 23_052], [expect.stringMatching(/low end/)]])
})

test('bits that turn up late in what looked like padding are reported', async () => {
  const { warnings } = await readEveryWay(
    wav({ bits: 32, valid: 24, mask: 4 }, bytesOf(Buffer.alloc(200_000), le(4, 1))),
  )
  expect(warnings).toEqual([expect.stringMatching(/24 bits, but some have more/)])
})

test('without onWarning, a repair goes to the console once', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  await read(sized(1000))
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^audio-samples: .*truncated/)]])
})
