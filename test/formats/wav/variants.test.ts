import { decodeWav, info, read } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { expectFailure, expectRejection } from '../../support/audio.js'
import {
  be,
  bytesOf,
  chunk,
  fmt,
  fmtBody,
  GUID_END,
  le,
  list,
  readEveryWay,
  riff,
  w64,
  w64Chunk,
  wav,
} from '../../support/chunks.js'

const floats = (Type, ...values) => Buffer.from(Type.of(...values).buffer)
const rifx = (options, data) =>
  riff([fmt({ ...options, int: be }), chunk('data', data, { int: be })], { magic: 'RIFX', int: be })
const hex = (text) => Buffer.from(text, 'hex')

function long(magic) {
  const chunks = [fmt(), chunk('data', le(2, 1, 2), { size: 0xffff_ffff }), list('INFO')]
  const ds64 = chunk('ds64', bytesOf(le(8, 40 + bytesOf(...chunks).length, 4, 2), le(4, 0)))
  return riff([ds64, ...chunks], { magic, size: 0xffff_ffff })
}

const I24 = [-(2 ** 23), 2 ** 23 - 1, -2, 1]

describe('a sound WAV file gives its samples in the narrowest dtype, with no warning', () => {
  test.each([
    ['8 bits', wav({ bits: 8 }, [0, 128, 255]), 'u8', [0, 128, 255]],
    ['5 bits', wav({ bits: 5 }, [8, 248]), 'u8', [8, 248]],
    ['12 bits, whose low bits are kept', wav({ bits: 12 }, le(2, -32768, 17)), 'i16', [-32768, 17]],
    ['20 bits', wav({ bits: 20 }, le(3, ...I24)), 'i24', I24],
    ['32 bits', wav({ bits: 32 }, le(4, -(2 ** 31), 2 ** 31 - 1)), 'i32', [-(2 ** 31), 2 ** 31 - 1]],
    ['36 bits', wav({ bits: 36 }, le(5, -(2 ** 39), 16, 2 ** 38)), 'f64', [-1, 2 ** -35, 0.5]],
    ['53 bits', wav({ bits: 53 }, le(7, -8, 2n ** 54n, 0)), 'f64', [-(2 ** -52), 0.5, 0]],
    ['64 bits', wav({ bits: 64 }, le(8, -(2n ** 63n), 1)), 'f64', [-1, 2 ** -63]],
    ['float past full scale', wav({ tag: 3, bits: 32 }, floats(Float32Array, 1.75, -3)), 'f32', [1.75, -3]],
    ['extensible float', wav({ tag: 3, bits: 64, mask: 4 }, floats(Float64Array, 0.1)), 'f64', [0.1]],
    ['A-law', wav({ tag: 6, bits: 8 }, [0xd5, 0x55, 0xaa, 0x2a]), 'i16', [8, -8, 32256, -32256]],
    ['mu-law', wav({ tag: 7, bits: 8 }, [0xff, 0xfe, 0x80, 0x00]), 'i16', [0, 8, 32124, -32124]],
    ['24 bits low in four bytes', wav({ bits: 24, align: 4 }, le(4, ...I24)), 'i24', I24],
    ['the same with zeros above', wav({ bits: 24, align: 4 }, le(4, 0xff_fffe, 0x100)), 'i24', [-2, 256]],
    ['24 bits high in four bytes', wav({ bits: 24, align: 4 }, le(4, ...I24.map((x) => x * 256))), 'i24', I24],
    ['24 valid bits of 32', wav({ bits: 32, valid: 24, mask: 4 }, le(4, ...I24.map((x) => x * 256))), 'i24', I24],
    [
      '16 valid bits of 32',
      wav({ bits: 32, valid: 16, mask: 4 }, le(4, -65536, 65536, 0, 2 ** 30, 2 ** 17)),
      'i16',
      [-1, 1, 0, 16384, 2],
    ],
    ['valid bits that understate', wav({ bits: 32, valid: 24, mask: 4 }, le(4, 2 ** 30 + 1)), 'i32', [2 ** 30 + 1]],
    ['0 valid bits', wav({ bits: 32, valid: 0, mask: 4 }, le(4, 5)), 'i32', [5]],
    ['the ambisonic GUID', wav({ mask: 0, guid: hex('010000002107d3118644c8c1ca000000') }, le(2, 5)), 'i16', [5]],
    ['a long, odd fmt chunk', wav({ mask: 4, extra: [1, 2, 3] }, le(2, 5)), 'i16', [5]],
    ['RIFX', rifx({ bits: 24, channels: 2 }, be(3, ...I24)), 'i24', I24],
    ['RIFX float', rifx({ tag: 3, bits: 32 }, hex('3f000000')), 'f32', [0.5]],
    [
      'RIFX with a swapped GUID',
      rifx({ mask: 4, guid: hex('0000000100000010800000aa00389b71') }, be(2, 5)),
      'i16',
      [5],
    ],
    ['RIFX with a half-swapped GUID', rifx({ mask: 4, guid: bytesOf([0, 1, 0, 0], GUID_END) }, be(2, 5)), 'i16', [5]],
    ['RF64', long('RF64'), 'i16', [1, 2]],
    ['BW64', long('BW64'), 'i16', [1, 2]],
    [
      'W64',
      w64(
        w64Chunk('fmt ', fmtBody({ extra: [0, 0] })),
        w64Chunk('\x01'.repeat(16), [1]),
        w64Chunk('data', le(2, 1, 2, 3)),
      ),
      'i16',
      [1, 2, 3],
    ],
    ['data before fmt', riff([chunk('data', le(2, 1, 2)), fmt()]), 'i16', [1, 2]],
    [
      '"data" in an earlier chunk',
      riff([chunk('axml', bytesOf('<data\x02\0\0\0>')), fmt(), chunk('data', le(2, 1))]),
      'i16',
      [1],
    ],
    ['odd data, a pad byte and a chunk', wav({ bits: 8 }, [1, 2, 3], chunk('Fake', [9])), 'u8', [1, 2, 3]],
    ['no pad byte at the very end', riff([fmt({ bits: 8 }), chunk('data', [1], { pad: false })]), 'u8', [1]],
    ['samples that spell a chunk', wav({ bits: 8 }, list('INFO')), 'u8', [...list('INFO')]],
  ])('%s', async (_, bytes, dtype, samples) => {
    const result = await readEveryWay(bytes)
    expect([result.audio.dtype, result.samples, result.warnings]).toEqual([dtype, samples, []])
    expect(decodeWav(bytes, { strict: true }).equals(result.audio)).toBe(true)
  })
})

test.each([
  [undefined, 2, 'FL FR'],
  [undefined, 3, 'unknown unknown unknown'],
  [0x60f, 6, 'FL FR FC LFE SL SR'],
  [0x3f, 2, 'FL FR'],
  [0x4, 2, 'FC unknown'],
  [0x8000_0000, 2, 'unknown unknown'],
  [0, 2, 'unknown unknown'],
])('the speaker mask %s on %i channels gives %s', (mask, channels, speakers) => {
  expect(decodeWav(wav({ mask, channels }, Buffer.alloc(2 * channels))).layout.speakers.join(' ')).toBe(speakers)
})

describe('ADPCM', () => {
  // From 100 at step 7: +11 (the step becomes 16), -2 (14), +1 (13), +1 (12), +1 (11), +1 (10), +1 (9), +1 (8).
  const imaBlock = bytesOf(le(2, 100), [0, 0, 0x87, 0, 0, 0])
  const imaSamples = [100, 111, 109, 110, 111, 112, 113, 114, 115]
  const ima = { tag: 0x11, bits: 4, align: 8, extra: le(2, 2, 9) }

  test('IMA follows the recommended arithmetic, block by block', async () => {
    expect((await readEveryWay(wav(ima, bytesOf(imaBlock, imaBlock)))).samples).toEqual([...imaSamples, ...imaSamples])
  })

  test('the fact chunk trims the last block, unless it is off by more than a block', async () => {
    const withFact = (count) => wav(ima, bytesOf(imaBlock, imaBlock), chunk('fact', le(4, count)))
    for (const [fact, frames] of [
      [12, 12],
      [4, 18],
      [99, 18],
    ]) {
      expect((await readEveryWay(withFact(fact))).audio.frameCount).toBe(frames)
    }
  })

  test('a last block that is short gives the frames that it holds', async () => {
    const { samples } = await readEveryWay(wav(ima, bytesOf(imaBlock, imaBlock.subarray(0, 5))))
    expect(samples).toEqual([...imaSamples, 100, 111, 109])
  })

  test('a range that begins inside a block is cut from the whole', async () => {
    const bytes = wav(ima, bytesOf(imaBlock, imaBlock, imaBlock))
    const range = { start: 11 / 8000, end: 20 / 8000 }
    const wanted = [...imaSamples.slice(2), 100, 111]
    expect([...(await read(bytes, range)).channelData(0)]).toEqual(wanted)
    expect([...decodeWav(bytes, range).channelData(0)]).toEqual(wanted)
  })

  test('an impossible block header is a warning', async () => {
    const { warnings } = await readEveryWay(wav(ima, bytesOf(le(2, 0), [89, 0, 0, 0, 0, 0])))
    expect(warnings).toEqual([expect.stringMatching(/impossible header/)])
  })

  test('MS ADPCM predicts from two samples', async () => {
    // Predictor 1 is 2a - b. The nibbles are +1 and -1, and the step stays at its least, 16.
    const block = bytesOf([1], le(2, 16, 20, 10), [0x1f])
    expect((await readEveryWay(wav({ tag: 2, bits: 4, align: 8 }, block))).samples).toEqual([10, 20, 46, 56])
  })
})

describe('a file that cannot be read gets an error that says why', () => {
  test.each([
    ['no bytes', bytesOf(), 'FormatError', /empty/],
    ['text', bytesOf('<html>Not found</html>'), 'FormatError', /'<html>Not fo'.*not audio/],
    ['only the magic', bytesOf('RIFF'), 'FormatError', /not audio/],
    ['no chunks', riff([]), 'FormatError', /no 'fmt '/],
    ['no fmt', riff([chunk('data', [1, 2])]), 'FormatError', /no 'fmt '/],
    ['no data', riff([fmt()]), 'FormatError', /no 'data'/],
    ['no frames', wav({}, []), 'InvariantError', /no frames/],
    ['no frames, then tags', wav({}, [], list('INFO', chunk('INAM', bytesOf('abc\0')))), 'InvariantError', /no frames/],
    ['a short fmt', riff([chunk('fmt ', [1, 0]), chunk('data', [1, 2])]), 'FormatError', /2 bytes and needs 16/],
    ['no extension', wav({ tag: 0xfffe }, [1, 2]), 'FormatError', /needs 40/],
    ['no channels', wav({ channels: 0 }, [1, 2]), 'FormatError', /0 channels/],
    ['no rate', wav({ rate: 0 }, [1, 2]), 'FormatError', /rate of 0/],
    ['no bits', wav({ bits: 0 }, [1, 2]), 'FormatError', /0 bits/],
    ['too many channels', wav({ channels: 1025 }, [1, 2]), 'LimitError', /1,024/],
    ['GSM', wav({ tag: 0x31 }, [1, 2]), 'UnsupportedError', /gsm610.*ffmpeg: true/],
    ['a private GUID', wav({ mask: 4, guid: bytesOf([1], Buffer.alloc(15)) }, [1, 2]), 'UnsupportedError', /guid/],
    [
      'NaN',
      wav({ tag: 3, bits: 32, channels: 2 }, floats(Float32Array, 0, 0, 0, NaN)),
      'InvariantError',
      /frame 1 of channel 1 is NaN/,
    ],
  ])('%s', async (_, bytes, tag, message) => {
    await expectRejection(read(bytes), tag, message)
    expectFailure(() => decodeWav(bytes), tag)
  })

  test("nonFinite: 'zero' silences NaN, and leaves the caller's bytes alone", () => {
    const bytes = wav({ tag: 3, bits: 32 }, floats(Float32Array, 1, NaN, -Infinity))
    const before = Buffer.from(bytes)
    expect([...decodeWav(bytes, { nonFinite: 'zero' }).channelData(0)]).toEqual([1, 0, 0])
    expect(bytes).toEqual(before)
  })

  test('info still describes an unknown codec and an empty file', async () => {
    const gsm = wav({ tag: 0x31, bits: 0, align: 65 }, Buffer.alloc(65), chunk('fact', le(4, 320)))
    expect(await info(gsm)).toMatchObject({
      format: 'wav',
      encoding: 'gsm610',
      frameCount: 320,
      duration: 0.04,
      readable: false,
    })
    expect(await info(wav({}, []))).toMatchObject({ encoding: 'pcm', bitDepth: 16, frameCount: 0, readable: false })
  })
})
