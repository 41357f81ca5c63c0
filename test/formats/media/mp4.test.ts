import { info, open, read } from 'audio-samples'
import fc from 'fast-check'
import { readdirSync } from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { expectRejection, temporaryFolder } from '../../support/audio.js'
import * as S from '../codecs/support.js'
import * as M from './support.js'

const { box, counting, item, mp4, samplesOf, words, zeros } = M
const packets = M.pcmPackets(20)
const whole = counting(0, 1600)
const strictly = async (source, options) => samplesOf(await S.readStrictly(source, options))
const gapless = (...fields) => [
  M.itemList(M.freeItem('iTunSMPB', [0, ...fields].map((n) => ` ${n.toString(16).padStart(8, '0')}`).join(''))),
]

describe('sound files', () => {
  test.each([
    ['with the index last', mp4(packets)],
    ['with the index first', mp4(packets, { isIndexFirst: true })],
    ['in fragments', S.join(...M.fragmented(packets))],
  ])('%s give their samples from any source, behind a tag and end to end', async (_, bytes) => {
    const tagged = S.join(S.id3v2('Song'), bytes)
    for (const source of [bytes, S.inPieces(bytes, 7), tagged, S.inPieces(tagged, 99)])
      expect(await strictly(source)).toEqual(whole)
    for (const source of [S.join(bytes, bytes), S.inPieces(S.join(bytes, bytes), 99)])
      expect(await strictly(source)).toEqual([...whole, ...whole])
    const described = {
      format: 'm4a',
      encoding: 'pcm',
      frameCount: 1600,
      warnings: [],
      metadata: { tags: { title: 'Song' } },
    }
    expect(await info(S.inPieces(tagged, 99))).toMatchObject(described)
  })

  test('a pipe with the index last goes through a temporary file, which is removed', async () => {
    const folder = temporaryFolder()
    vi.stubEnv('TMPDIR', folder)
    onTestFinished(() => void vi.unstubAllEnvs())
    const stream = await open(S.inPieces(mp4(packets), 99))
    expect(readdirSync(folder)).toHaveLength(1)
    await stream.collect()
    await expectRejection(read(S.inPieces(mp4(packets).subarray(0, -9), 99)), 'FormatError', /no whole index/)
    expect(readdirSync(folder)).toEqual([])
  })

  test.each([
    ['only the priming, if it is within a tick of the end', { edits: [[197, 21]] }, counting(21, 1600)],
    [
      'by the times that the samples are shifted to',
      { edits: [[190, 0]], durations: packets.map(() => 100), shifts: packets.map((_, i) => -20 * i) },
      counting(0, 1520),
    ],
    ['both ends', { edits: [[100, 21]] }, counting(21, 821)],
    [
      'nothing for a late start',
      {
        edits: [
          [500, -1],
          [200, 0],
        ],
      },
      whole,
    ],
    [
      'what lies between two edits',
      {
        edits: [
          [2, 0],
          [10, 20],
          [10, 800],
        ],
      },
      [...counting(0, 16), ...counting(20, 100), ...counting(800, 880)],
    ],
    ['a last sample that is short', { durations: packets.map((_, i) => (i < 19 ? 80 : 33)) }, counting(0, 1553)],
    [
      'the padding that only the comment states',
      { edits: [[188, 100]], userData: gapless(100, 7, 1493) },
      counting(100, 1593),
    ],
    ["what iTunes' comment states", { userData: gapless(100, 7, 1493) }, counting(100, 1593)],
  ])('trims %s', async (_, options, wanted) => {
    const bytes = mp4(packets, options)
    expect(await strictly(bytes)).toEqual(wanted)
    expect((await info(bytes)).frameCount).toBe(wanted.length)
  })

  test('any range of any edit is that part of the samples', async () => {
    const many = M.pcmPackets(200)
    const upTo = (max) => fc.integer({ min: 0, max })
    const property = fc.asyncProperty(upTo(5000), upTo(7900), async (first, start) => {
      const range = { start: start / 8000, end: (start + 100) / 8000 }
      expect(await strictly(mp4(many, { edits: [[1000, first]] }), range)).toEqual(
        counting(first + start, first + start + 100),
      )
    })
    await fc.assert(property, { numRuns: 15 })
  })

  test('a live stream gives each fragment before the next is asked for', async () => {
    let [received, behind] = [0, 0]
    async function* arriving() {
      for (const [i, piece] of M.fragmented(packets).entries()) {
        behind = Math.max(behind, 400 * (i - 1) - received)
        yield piece
      }
    }
    for await (const { frameCount } of (await open(arriving(), { live: true })).blocks(80)) received += frameCount
    expect([received, behind]).toEqual([1600, 0])
  })
})

describe('damage', () => {
  test.each([
    [
      {
        edits: [
          [50, 800],
          [50, 0],
        ],
      },
      /edit list repeats, reorders/,
    ],
    [{ userData: gapless(100, 7, 99_999) }, /iTunSMPB comment disagrees/],
  ])('a trim that cannot be followed is not made', async (options, warning) => {
    expect(samplesOf(await S.readDamaged(mp4(packets, options), warning))).toEqual(whole)
  })

  test('a truncated file gives its whole samples, and says how much is missing', async () => {
    const bytes = mp4(packets, { isIndexFirst: true }).subarray(0, -400)
    expect(samplesOf(await S.readDamaged(bytes, /truncated.*0.030 s of the 0.200 s/))).toEqual(counting(0, 1360))
    expect(samplesOf(await S.readDamaged(S.join(...M.fragmented(packets)).subarray(0, -9), /truncated/))).toEqual(
      counting(0, 1520),
    )
  })

  test.each([
    ['missing', () => [], /timestamps leave a gap/],
    ['damaged', (bytes) => bytes.slice().fill(1, 0, 30), /skipped \d+ bytes of damaged MP4/],
  ])('a %s fragment becomes silence', async (_, change, warning) => {
    const pieces = M.fragmented(packets)
    const audio = await S.readDamaged(S.join(...pieces.with(3, change(pieces[3]))), warning)
    expect(samplesOf(audio)).toEqual([...counting(0, 800), ...zeros(400), ...counting(1200, 1600)])
  })

  test('samples that share their bytes cannot make a small file long', async () => {
    const bytes = Buffer.from(mp4(packets))
    const offsets = bytes.indexOf('stco') + 12
    for (let chunk = 1; chunk < 7; chunk++) bytes.copy(bytes, offsets + 4 * chunk, offsets, offsets + 4)
    expect(samplesOf(await S.readDamaged(bytes, /index of samples is damaged/))).toEqual(counting(0, 240))
  })

  test.each([
    ['no index', mp4(packets).subarray(0, 2000), 'FormatError', /no whole index \(moov box\)/],
    ['only later fragments', S.join(...M.fragmented(packets).slice(1)), 'FormatError', /first segment/],
    ['no audio track', mp4(packets, { handler: 'vide' }), 'FormatError', /no audio track/],
    ['encryption', mp4(packets, { entry: M.sampleEntry('enca') }), 'UnsupportedError', /encrypted/],
    ['AMR', mp4(packets, { entry: M.sampleEntry('samr') }), 'UnsupportedError', /amr_nb.*ffmpeg: true/],
  ])('a file with %s is refused', (_, bytes, tag, message) => expectRejection(read(bytes), tag, message))
})

test('info describes a codec that is not built in', async () => {
  const found = await info(mp4(packets, { entry: M.sampleEntry('samr') }))
  expect(found).toMatchObject({ encoding: 'amr_nb', sampleRate: 8000, frameCount: 1600, readable: false, warnings: [] })
})

test('items, text boxes and chapters are read, and a picture is named', async () => {
  const items = [
    item('©nam', 1, Buffer.from('Ünï')),
    item('trkn', 0, [0, 0, 0, 3, 0, 12, 0, 0]),
    item('gnre', 0, [0, 18]),
    item('tmpo', 21, [0, 120]),
    item('covr', 14, zeros(99)),
    M.freeItem('MOOD', 'calm'),
  ]
  const chapters = box('chpl', words(1 << 24, 0), [2], S.be(0, 8), '\x03One', S.be(5e5, 8), '\x03Two')
  const { metadata } = await info(
    mp4(packets, { userData: [M.itemList(...items), box('©ART', [0, 2, 0, 0], 'Me'), chapters] }),
  )
  expect(metadata).toMatchObject({
    tags: { title: 'Ünï', track: '3/12', genre: 'Rock', bpm: '120', MOOD: 'calm', artist: 'Me' },
    chapters: [
      { start: 0, end: 0.05, title: 'One' },
      { start: 0.05, end: 0.2, title: 'Two' },
    ],
    extras: [{ name: 'a picture (cover art)' }],
  })
})
