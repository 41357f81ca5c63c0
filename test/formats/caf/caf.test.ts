import { encode, info, read } from 'audio-samples'
import { expect, test } from 'vitest'
import { be, bytesOf, inPieces, le, readEveryWay } from '../../support/chunks.js'
import { caf, cafChunk, cafData, cafInfo, cafMarker, cafPositions, float } from '../../support/plain-files.js'

const data = cafData(be(2, 1, 2, 3, 4, 5, 6))

test.each([
  ['8 bits', { bits: 8 }, be(1, -128, 127), 'u8', [0, 255]],
  ['12 bits', { bits: 12 }, be(2, -16, 32), 'i16', [-16, 32]],
  ['little-endian', { flags: 2 }, le(2, -2, 258), 'i16', [-2, 258]],
  ['packed 24 bits', { bits: 24 }, be(3, -2, 65_537), 'i24', [-2, 65_537]],
  ['unpacked 24 bits', { bits: 24, packetBytes: 4 }, be(4, -512, 768), 'i24', [-2, 3]],
  ['unpacked little-endian', { bits: 24, packetBytes: 4, flags: 2 }, le(4, -512, 768), 'i24', [-2, 3]],
  ['16 bits in four bytes', { packetBytes: 4 }, be(4, -131_072, 65_536), 'i16', [-2, 1]],
  ['32 bits', { bits: 32 }, be(4, -(2 ** 31), 7), 'i32', [-(2 ** 31), 7]],
  ['64 bits', { bits: 64 }, be(8, -(2 ** 62), 2 ** 61), 'f64', [-0.5, 0.25]],
  ['floats', { bits: 32, flags: 3 }, float(4, 1.5, true), 'f32', [1.5]],
  ['doubles', { bits: 64, flags: 1 }, float(8, 0.1), 'f64', [0.1]],
  ['A-law', { id: 'alaw', bits: 8 }, [0xd5, 0x2a], 'i16', [8, -32256]],
  ['mu-law with no bit count', { id: 'ulaw', bits: 0, packetBytes: 1 }, [0xff, 0], 'i16', [0, -32124]],
])('%s', async (_, description, bytes, dtype, wanted) => {
  const { audio, samples, warnings } = await readEveryWay(caf(description, cafData(bytes)))
  expect([audio.dtype, samples, warnings]).toEqual([dtype, wanted, []])
})

test.each([
  ['a wrong packet size', caf({ packetBytes: 0 }, data), /0 bytes for 1 frames/],
  ['a fractional rate', caf({ rate: 8000.4 }, data), /rounded to 8000/],
  ['a packet table that trims', caf({}, cafChunk('pakt', bytesOf(be(8, 0, 4), be(4, 2, 0))), data), /were kept/],
])('%s gives a warning', async (_, bytes, warning) => {
  expect(await readEveryWay(bytes)).toMatchObject({
    samples: [1, 2, 3, 4, 5, 6],
    warnings: [expect.stringMatching(warning)],
  })
})

test('a size that was not brought up to date loses no samples', async () => {
  const { audio, warnings } = await readEveryWay(caf({}, cafData(Buffer.alloc(400, 0x81), 104)))
  expect([audio.frameCount, warnings]).toEqual([200, [expect.stringMatching(/but goes on/)]])
})

test('speakers come from the chan chunk, which a stream needs before the samples', async () => {
  const chan = cafChunk('chan', be(4, (114 << 16) | 3, 0, 0))
  expect((await readEveryWay(caf({ channels: 3 }, chan, data))).audio.layout.speakers).toEqual(['FC', 'FL', 'FR'])
  const late = caf({ channels: 3 }, data, chan)
  expect((await read(late, { strict: true })).layout.speakers).toEqual(['FC', 'FL', 'FR'])
  expect((await info(inPieces(late, 9))).warnings).toEqual([expect.stringMatching(/too late for a stream/)])
})

test('tags get their common names, before the samples or after them and a pad byte', async () => {
  const tags = cafInfo('title', 'Tï', 'comments', 'C', 'track number', '3', 'year', '1999', 'key signature', 'Cm')
  const odd = cafData([1, 2, 3])
  for (const chunks of [
    [tags, odd],
    [odd, tags],
    [odd, [0], tags],
  ]) {
    const { header, warnings } = await readEveryWay(caf({ bits: 8 }, cafChunk('free', Buffer.alloc(9)), ...chunks))
    const wanted = { title: 'Tï', comment: 'C', track: '3', date: '1999', 'key signature': 'Cm' }
    expect([header.metadata, header.frameCount, warnings]).toEqual([{ tags: wanted }, 3, []])
  }
})

test('markers and regions are cues, and the instrument a sampler', async () => {
  const { metadata, warnings } = await info(caf({}, data, ...cafPositions))
  expect(warnings).toEqual([])
  expect(metadata).toEqual({
    cues: [{ frame: 1, label: 'One' }, { frame: 3 }, { frame: 0, length: 2, label: 'Verse' }],
    sampler: { rootNote: 60, cents: 25, loops: [{ start: 1, end: 4, type: 'alternating', playCount: 0 }] },
  })
})

test('damaged metadata gives warnings, and what cannot be carried is named in a write', async () => {
  const marks = cafChunk('mark', bytesOf(be(4, 0, 3), cafMarker(NaN, 0), cafMarker(2, 0)))
  const bytes = caf({}, cafChunk('info', bytesOf(be(4, 2), 'title\0T\0')), marks, cafChunk('uuid', be(8, 1, 2)), data)
  const { metadata, warnings } = await info(bytes)
  expect(metadata).toMatchObject({ tags: { title: 'T' }, cues: [{ frame: 2 }] })
  expect(warnings.join()).toMatch(/claims 2 tags.*claims 3 markers.*impossible position/)
  const written = []
  await encode(await read(bytes), { format: 'aiff', metadata, onWarning: (text) => written.push(text) })
  expect(written.join()).toMatch(/the 'uuid' chunk/)
})

test('info gives the length of another codec from its packet table', async () => {
  const table = cafChunk('pakt', bytesOf(be(8, 2, 5000), be(4, 0, 3192), [6, 6]))
  expect((await info(caf({ id: 'alac', packetBytes: 0, packetFrames: 4096 }, data, table))).frameCount).toBe(5000)
})
