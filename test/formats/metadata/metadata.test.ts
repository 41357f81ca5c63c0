import { encode, encodeWav, info, silence } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { MetadataCollector } from '../../../src/formats/metadata/collector.js'
import { collectId3v2 } from '../../../src/formats/metadata/id3/read.js'
import { expectFailure } from '../../support/audio.js'
import { be, bytesOf, chunk, id3, le, list, wav } from '../../support/chunks.js'

const audio = silence({ frames: 100, sampleRate: 8000, dtype: 'i16' })
const infoOf = (...chunks) => info(wav({}, le(2, 1), ...chunks))
const text = (id, ...parts) => chunk(id, bytesOf(...parts))
const utf16 = (string) => Buffer.from(`\ufeff${string}`, 'utf16le')

const EVERYTHING = {
  tags: {
    title: 'Żółć 🎵',
    artist: 'Odd',
    composer: 'C',
    comment: 'a\nb',
    ITCH: 'T',
    TKEY: 'Am',
    'My own': 'x',
    ISRC: 'y',
  },
  cues: [{ frame: 9, label: 'Ünï', note: 'n', length: 4 }, { frame: 0 }],
  sampler: { rootNote: 61, cents: 10, loops: [{ start: 2, end: 50, type: 'backward', playCount: 3 }] },
  bext: {
    description: 'é'.repeat(256),
    originator: 'Recorder',
    originatorReference: 'R'.repeat(32),
    originationDate: '2024-05-17',
    originationTime: '23:59:59',
    timeReference: 2 ** 33 + 5,
    umid: '06'.repeat(32),
    loudnessValue: -23.01,
    maxTruePeakLevel: 0,
    codingHistory: 'A=PCM\r\n',
  },
  ixml: '<BWFXML><NOTE>ö</NOTE></BWFXML>',
}

describe('reading WAV metadata', () => {
  test('tag text may be UTF-8 or Windows-1252, and may lack its pad byte', async () => {
    const tags = list(
      'INFO',
      chunk('INAM', Buffer.from('Café'), { pad: false }),
      text('IART', '\x93Caf\xe9\x94 \x80\0'),
      text('IXYZ', 'z\0'),
    )
    expect((await infoOf(tags)).metadata.tags).toEqual({ title: 'Café', artist: '“Café” €', IXYZ: 'z' })
  })

  test('labels find their cues by id', async () => {
    const point = (id, frame) => bytesOf(le(4, id, 0), 'data', le(4, 0, 0, frame))
    const labels = list(
      'adtl',
      text('labl', le(4, 3), 'B\0'),
      text('ltxt', le(4, 7, 20), 'rgn ', le(4, 0, 0)),
      text('note', le(4, 7), 'N\0'),
    )
    const { metadata } = await infoOf(labels, text('cue ', le(4, 2), point(7, 10), point(3, 40)))
    expect(metadata.cues).toEqual([
      { frame: 10, length: 20, note: 'N' },
      { frame: 40, label: 'B' },
    ])
  })

  test('a loop is half-open, and a count that lies is a warning', async () => {
    const { metadata, warnings } = await infoOf(
      text('smpl', le(4, 0, 0, 0, 60, 2 ** 31, 0, 0, 2 ** 32 - 1, 0), le(4, 0, 1, 5, 9, 0, 2)),
    )
    expect(metadata.sampler).toEqual({
      rootNote: 60,
      cents: 50,
      loops: [{ start: 5, end: 10, type: 'alternating', playCount: 2 }],
    })
    expect(warnings).toEqual([expect.stringMatching(/claims 4294967295 loops but holds 1/)])
  })

  test('an ID3 tag in front of the file is read too', async () => {
    expect((await info(bytesOf(id3([['TIT2', '\0T']]), wav({}, le(2, 1))))).metadata).toEqual({ tags: { title: 'T' } })
  })

  test('the result is frozen all the way down', async () => {
    const result = await info(encodeWav(audio, { metadata: EVERYTHING }))
    expect([result, result.warnings, result.metadata.sampler.loops[0]].map(Object.isFrozen)).toEqual([true, true, true])
  })
})

describe('ID3v2', () => {
  test.each([
    [
      'UTF-16 with a description',
      id3([['COMM', bytesOf([1], 'eng', utf16(''), [0, 0], utf16('Āb'))]]),
      { comment: 'Āb' },
    ],
    ['big-endian UTF-16', id3([['TIT2', bytesOf([2], be(2, 0x100, 0x62))]], { version: 4 }), { title: 'Āb' }],
    ['several values', id3([['TPE1', '\x03A\0B\0']], { version: 4 }), { artist: 'A; B' }],
    [
      'a year and a numbered genre',
      id3([
        ['TYER', '\x001999'],
        ['TCON', '\0(17)'],
      ]),
      { date: '1999', genre: 'Rock' },
    ],
    ['version 2', id3(bytesOf('TT2', be(3, 2), '\0T'), { version: 2 }), { title: 'T' }],
    ['unsynchronisation', id3(bytesOf('TIT2', be(4, 3), [0, 0, 0, 0xff, 0, 0xe0]), { flags: 0x80 }), { title: 'ÿà' }],
    [
      'an extended header',
      id3(bytesOf(be(4, 6), Buffer.alloc(6), 'TIT2', be(4, 2), [0, 0], '\0T'), { flags: 0x40 }),
      { title: 'T' },
    ],
    [
      'plain sizes in version 4',
      id3(
        [
          ['APIC', Buffer.alloc(300, 1)],
          ['TIT2', '\0T'],
        ],
        { version: 4 },
      ),
      { title: 'T' },
    ],
  ])('reads %s', (_, tag, tags) => {
    const collector = new MetadataCollector('mp3', () => {})
    collectId3v2(tag, collector)
    expect(collector.finish().tags ?? {}).toEqual(tags)
  })

  test('a name that objects inherit stays an ordinary tag', async () => {
    const tags = JSON.parse('{"__proto__":"a","constructor":"b"}')
    expect(Object.entries((await info(encodeWav(audio, { metadata: { tags } }))).metadata.tags)).toEqual(
      Object.entries(tags),
    )
  })
})

describe('writing metadata', () => {
  test('WAV holds all of it, and what info gives, a write puts back whole', async () => {
    const first = await info(encodeWav(audio, { metadata: EVERYTHING, onWarning: expect.unreachable }))
    expect([first.metadata, first.warnings]).toEqual([EVERYTHING, []])
    expect((await info(encodeWav(audio, { metadata: first.metadata }))).metadata).toEqual(EVERYTHING)
  })

  test.each(['wav', 'aiff'])('any tags and labels survive in %s', (format) => {
    const words = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 })
    const tags = fc.dictionary(
      fc.oneof(words, fc.constantFrom('title', 'track', 'lyrics', 'IARL', 'TYER', 'INAM')),
      words,
      { minKeys: 1 },
    )
    const cues = fc.array(fc.record({ frame: fc.nat(), label: words, note: words }, { requiredKeys: ['frame'] }), {
      minLength: 1,
    })
    return fc.assert(
      fc.asyncProperty(fc.record({ tags, cues }), async (metadata) => {
        expect((await info(await encode(audio, { format, metadata }))).metadata).toEqual(metadata)
      }),
    )
  })

  test('AIFF holds loops and the root note', async () => {
    const loops = [
      { start: 0, end: 9, type: 'forward', playCount: 0 },
      { start: 9, end: 20, type: 'alternating', playCount: 0 },
    ]
    for (const cents of [0, 20, 80]) {
      const metadata = { cues: [{ frame: 9 }], sampler: { rootNote: 40, cents, loops } }
      expect(
        (await info(await encode(audio, { format: 'aiff', metadata, onWarning: expect.unreachable }))).metadata,
      ).toEqual(metadata)
    }
  })

  test('what a format cannot hold is named in a warning', async () => {
    const warnings = []
    const onWarning = (message) => warnings.push(message)
    await encode(audio, { format: 'aiff', metadata: EVERYTHING, onWarning })
    encodeWav(audio, { metadata: { cues: [{ frame: 2 ** 32 }] }, onWarning })
    expect(warnings).toEqual(
      [/bext/, /ixml/, /length/, /two loops/, /cues past/].map((words) => expect.stringMatching(words)),
    )
  })

  test.each([
    [{ title: 'T' }, /unknown key 'title'/],
    [{ tags: { track: 3 } }, /metadata.tags.track is 3/],
    [{ tags: { title: 'a\0b' } }, /NUL/],
    [{ cues: [{ label: 'L' }] }, /metadata.cues\[0\].frame/],
    [{ sampler: { rootNote: 128 } }, /0 to 127/],
    [{ sampler: { rootNote: 1, loops: [{ start: 5, end: 5 }] } }, /loops\[0\].end is 5/],
    [{ bext: { originator: 'x'.repeat(33) } }, /room for 32 bytes/],
    [null, /metadata is null/],
  ])('%j is refused', (metadata, message) => {
    expectFailure(() => encodeWav(audio, { metadata }), 'ParameterError', message)
  })
})
