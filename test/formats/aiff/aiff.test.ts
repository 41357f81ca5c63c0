import { info, read } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { expectRejection } from '../../support/audio.js'
import {
  aifc,
  aiff,
  aiffChunk,
  be,
  bytesOf,
  comm,
  id3,
  inPieces,
  le,
  readEveryWay,
  ssnd,
} from '../../support/chunks.js'

const typed = (type, bits, frames, data) => aifc([comm({ type, bits, frames }), ssnd(data)])
const DATA = be(2, 1, -2, 3)
const COMM = comm({ frames: 3 })

describe('a sound AIFF file gives its samples with no warning', () => {
  test.each([
    ['signed 8 bits', aiff([comm({ bits: 8, frames: 3 }), ssnd([0x80, 0, 0x7f])]), 'u8', [0, 128, 255]],
    ['12 bits', aiff([comm({ bits: 12, frames: 1 }), ssnd(be(2, -16))]), 'i16', [-16]],
    ['20 bits', aiff([comm({ bits: 20, frames: 1 }), ssnd(be(3, -16))]), 'i24', [-16]],
    ['29 bits', typed('NONE', 29, 1, be(4, -8)), 'i32', [-8]],
    ['twos', typed('twos', 16, 3, DATA), 'i16', [1, -2, 3]],
    ['sowt', typed('sowt', 16, 1, le(2, -2)), 'i16', [-2]],
    ['raw', typed('raw ', 8, 2, [0, 200]), 'u8', [0, 200]],
    ['in24, whatever the sample size says', typed('in24', 16, 1, be(3, -2)), 'i24', [-2]],
    ['in32', typed('in32', 16, 1, be(4, -2)), 'i32', [-2]],
    ['42ni', typed('42ni', 24, 1, le(3, -2)), 'i24', [-2]],
    ['23ni', typed('23ni', 32, 1, le(4, -2)), 'i32', [-2]],
    ['FL32', typed('FL32', 16, 1, be(4, 0x4020_0000)), 'f32', [2.5]],
    ['fl64', typed('fl64', 64, 1, be(4, 0xbfe0_0000, 0)), 'f64', [-0.5]],
    ['ALAW', typed('ALAW', 16, 1, [0xd5]), 'i16', [8]],
    ['ulaw', typed('ulaw', 8, 1, [0x80]), 'i16', [32124]],
    ['an offset', aiff([COMM, ssnd(DATA, { offset: 5 })]), 'i16', [1, -2, 3]],
    [
      'a last block that is filled up',
      aiff([COMM, ssnd(bytesOf(DATA, Buffer.alloc(10)), { blockSize: 16 })]),
      'i16',
      [1, -2, 3],
    ],
    ['a size that counts the pad byte', aiff([comm({ bits: 8, frames: 1 }), ssnd([1, 0])]), 'u8', [129]],
    ['SSND before COMM', aiff([ssnd(DATA), COMM]), 'i16', [1, -2, 3]],
    [
      'an empty private chunk',
      aiff([COMM, aiffChunk('Zero', []), ssnd(DATA), aiffChunk('Odd ', [1])]),
      'i16',
      [1, -2, 3],
    ],
  ])('%s', async (_, bytes, dtype, samples) => {
    const result = await readEveryWay(bytes)
    expect([result.audio.dtype, result.samples, result.warnings, result.header.format]).toEqual([
      dtype,
      samples,
      [],
      'aiff',
    ])
  })
})

describe('a damaged AIFF file gives its whole frames and a warning', () => {
  test.each([
    ['fewer frames in COMM', aiff([comm({ frames: 1 }), ssnd(DATA)]), /gives 1 frames.*holds 3/],
    ['more frames in COMM', aiff([comm({ frames: 9 }), ssnd(DATA)]), /gives 9 frames.*holds 3/],
    ['SSND cut short', aiff([comm({ frames: 9 }), ssnd(DATA, { size: 26 })]), /truncated/],
    ['sizes of 0, as from a pipe', aiff([comm({ frames: 0 }), ssnd(DATA, { size: 0 })], { size: 0 }), /placeholder/],
    [
      'a size that covers no samples',
      aiff([comm({ frames: 0 }), ssnd(DATA, { size: 8 }), aiffChunk('ID3 ', id3([]))]),
      /placeholder/,
    ],
    ['rubbish after SSND', aiff([COMM, ssnd(DATA), Buffer.alloc(100, 0x99)]), /no chunk/],
    [
      'a fractional rate',
      aiff([comm({ frames: 3, rate: '400bf9fe000000000000' }), ssnd(DATA)]),
      /7999.75 Hz.*rounded to 8000/,
    ],
  ])('%s', async (_, bytes, warning) => {
    const { audio, samples, warnings } = await readEveryWay(bytes)
    expect([samples, audio.sampleRate, warnings]).toEqual([[1, -2, 3], 8000, [expect.stringMatching(warning)]])
    await expectRejection(read(bytes, { strict: true }), 'FormatError', warning)
  })
})

test.each([
  ['no COMM', aiff([ssnd(DATA)]), 'FormatError', /no 'COMM'/],
  ['a short COMM', aiff([aiffChunk('COMM', [0, 1]), ssnd(DATA)]), 'FormatError', /needs 18/],
  ['no frames', aiff([comm({ frames: 0 }), ssnd([])]), 'InvariantError', /no frames/],
  ['no channels', aiff([comm({ frames: 3, channels: 0 }), ssnd(DATA)]), 'FormatError', /0 channels/],
  ['33 bits', aiff([comm({ frames: 1, bits: 33 }), ssnd(DATA)]), 'FormatError', /33 bits/],
  ['a rate of NaN', aiff([comm({ frames: 3, rate: '7fffc000000000000000' }), ssnd(DATA)]), 'FormatError', /NaN/],
  [
    'a rate of 0.25',
    aiff([comm({ frames: 3, rate: '3ffd8000000000000000' }), ssnd(DATA)]),
    'UnsupportedError',
    /0.25 Hz/,
  ],
  ['MACE', typed('MAC3', 8, 3, DATA), 'UnsupportedError', /MAC3.*ffmpeg/],
])('an AIFF file with %s is refused', (_, bytes, tag, message) => expectRejection(read(bytes), tag, message))

test('IMA4 carries its state from packet to packet, also when reading a range', async () => {
  // At step 7, the nibble 3 adds 4 and keeps the step. The second header has lost the low seven bits of 260.
  const first = bytesOf(be(2, 0), [0x33], Buffer.alloc(31, 0x33))
  const bytes = typed('ima4', 16, 3, bytesOf(first, be(2, 256), [0x03], Buffer.alloc(31), be(2, 256), Buffer.alloc(32)))
  const wanted = Array.from({ length: 192 }, (_, i) => 4 * Math.min(i + 1, 65))
  expect((await readEveryWay(bytes)).samples).toEqual(wanted)
  for (const source of [bytes, inPieces(bytes, 7)]) {
    expect([...(await read(source, { start: 130 / 8000 })).channelData(0)]).toEqual(wanted.slice(130))
  }
})

describe('the CHAN chunk names the speakers', () => {
  const parts = (channels) => [comm({ channels, frames: 1 }), ssnd(Buffer.alloc(2 * channels))]
  const described = (...labels) => be(4, 0, 0, labels.length, ...labels.flatMap((label) => [label, 0, 0, 0, 0]))

  test.each([
    [be(4, (124 << 16) | 6, 0, 0), 'FC FL FR BL BR LFE'],
    [be(4, (128 << 16) | 8, 0, 0), 'FL FR FC LFE SL SR BL BR'],
    [be(4, (147 << 16) | 2, 0, 0), 'unknown unknown'],
    [be(4, 1 << 16, 0b1011, 0), 'FL FR LFE'],
    [described(2, 1, 1, 400), 'FR FL unknown unknown'],
    [described(5, 6, 33, 34), 'SL SR BL BR'],
  ])('%#: %s', async (body, speakers) => {
    const { audio } = await readEveryWay(aiff([aiffChunk('CHAN', body), ...parts(speakers.split(' ').length)]))
    expect(audio.layout.speakers.join(' ')).toBe(speakers)
  })

  test('after the samples it is too late for a stream, which says so', async () => {
    const bytes = aiff([...parts(3), aiffChunk('CHAN', be(4, 1 << 16, 7, 0))])
    expect((await read(bytes)).layout.name).toBe('3.0')
    expect((await info(inPieces(bytes, 5))).warnings).toEqual([expect.stringMatching(/too late/)])
  })
})

test('markers, comments, loops and text chunks become metadata', async () => {
  const marks = bytesOf(
    be(2, 3),
    be(2, 7),
    be(4, 1),
    '\x02Hi\0',
    be(2, 8),
    be(4, 0),
    '\0\0',
    be(2, 9),
    be(4, 3),
    '\0\0',
  )
  const comments = bytesOf(be(2, 2), be(4, 0), be(2, 7, 3), 'Odd\0', be(4, 0), be(2, 0, 4), 'Free')
  const instrument = bytesOf([60, 10, 0, 127, 1, 127], be(2, 0, 2, 8, 9, 0, 0, 0))
  const chunks = Object.entries({
    MARK: marks,
    COMT: comments,
    INST: instrument,
    NAME: 'Caf\xe9',
    AUTH: 'Old',
    'ID3 ': id3([['TPE1', '\0New']]),
  })
  const { header } = await readEveryWay(
    aiff([COMM, ssnd(DATA), ...chunks.map(([id, body]) => aiffChunk(id, bytesOf(body)))]),
  )
  expect(header.metadata).toEqual({
    extras: [/text 'Café'/, /second value.*'Old'/].map((name) =>
      expect.objectContaining({ name: expect.stringMatching(name) }),
    ),
    tags: { title: 'Café', artist: 'New', comment: 'Free' },
    cues: [{ frame: 1, label: 'Hi', note: 'Odd' }],
    sampler: { rootNote: 59, cents: 90, loops: [{ start: 0, end: 3, type: 'alternating', playCount: 0 }] },
  })
})
