import { encode, info, open, read, write } from 'audio-samples'
import fc from 'fast-check'
import { join as joinPath } from 'node:path'
import { describe, expect, test } from 'vitest'
import { expectRejection, temporaryFolder } from '../../support/audio.js'
import * as S from '../codecs/support.js'
import * as M from './support.js'

const { block, cluster, counting, element, matroska, samplesOf, trackEntry, uint, zeros } = M
const packets = M.pcmPackets(20)
const clusters = M.clustersOf(packets)
const whole = counting(0, 1600)
const strictly = async (source, options) => samplesOf(await S.readStrictly(source, options))
const atTimes = (times) =>
  matroska([
    cluster(
      0,
      times.map((time, i) => block(packets[i], time)),
    ),
  ])

describe('sound files', () => {
  test.each([
    ['with sizes', element],
    ['with none, as a recorder writes', M.unsized],
  ])('%s give their samples from bytes and from a pipe, and info agrees', async (_, wrap) => {
    const bytes = matroska(M.clustersOf(packets, { wrap }), { wrap })
    for (const source of [bytes, new Blob([bytes]), S.inPieces(bytes, 7)]) expect(await strictly(source)).toEqual(whole)
    const described = { format: 'webm', encoding: 'pcm', bitDepth: 16, frameCount: 1600, readable: true, warnings: [] }
    expect(await info(bytes)).toMatchObject(described)
  })

  test.each([
    ['Xiph', 2, M.xiphSizes],
    ['fixed', 4, () => []],
    ['EBML', 6, () => [0x40, 160, 0x5f, 0xff]],
  ])('%s lacing is split', async (_, flags, sizesOf) => {
    const three = packets.slice(0, 3)
    expect(
      await strictly(matroska([cluster(0, [block(S.join([2], sizesOf(three), ...three), 0, { flags })])])),
    ).toEqual(counting(0, 240))
  })

  test('CodecDelay and DiscardPadding are trimmed, at either end of a block', async () => {
    const blocks = [
      block(packets[0], 0),
      block(packets[1], 10, { padding: -500_000 }),
      block(packets[2], 20, { padding: 1e6 }),
    ]
    const bytes = matroska([cluster(0, blocks)], { tracks: [trackEntry({ more: [uint(0x56aa, 2e6)] })] })
    expect(await strictly(bytes)).toEqual([...counting(16, 80), ...counting(84, 232)])
    expect((await info(bytes)).frameCount).toBe(212)
  })

  test('stripped header bytes are put back', async () => {
    const stripping = element(0x6d80, element(0x6240, element(0x5034, uint(0x4254, 3), element(0x4255, [7]))))
    expect(
      await strictly(matroska([cluster(0, [block([1, 2, 0], 0)])], { tracks: [trackEntry({ more: [stripping] })] })),
    ).toEqual([263, 2])
  })

  test('of several tracks the default audio is read, which even strict mode only mentions', async () => {
    const tracks = [trackEntry({ number: 3, type: 1 }), trackEntry({ number: 2, more: [uint(0x88, 0)] }), trackEntry()]
    const blocks = [
      block(S.noiseBytes(999), 0, { track: 3, padding: 0 }),
      block(packets[5], 0, { track: 2 }),
      block(packets[0], 0),
    ]
    const { audio, warnings } = await M.readNoting(matroska([cluster(0, blocks)], { tracks }), { strict: true })
    expect([samplesOf(audio), warnings]).toEqual([
      counting(0, 80),
      [expect.stringMatching(/2 audio tracks; only number 2/)],
    ])
  })

  test("a late start and a recorder's jitter change nothing", async () => {
    expect(await strictly(atTimes([900, 913, 917, 990, 991, 992]))).toEqual(counting(0, 480))
  })

  test('recordings end to end are each trimmed, and joined', async () => {
    const part = matroska(clusters, { wrap: M.unsized, tracks: [trackEntry({ more: [uint(0x56aa, 1e6)] })] })
    expect(await strictly(S.join(part, part))).toEqual([...whole.slice(8), ...whole.slice(8)])
    const stereo = matroska(clusters.slice(0, 1), { tracks: [trackEntry({ channels: 2 })] })
    await expectRejection(read(S.join(part, stereo)), 'UnsupportedError', /changes from 1 channel.*to 2 channels/)
  })

  test('a live stream gives each packet before the next is asked for', async () => {
    let [received, behind] = [0, 0]
    async function* arriving() {
      yield matroska([cluster(0, [], M.unsized)], { wrap: M.unsized })
      for (const [i, packet] of packets.entries()) {
        behind = Math.max(behind, 80 * i - received)
        yield block(packet, 10 * i)
      }
    }
    for await (const { frameCount } of (await open(arriving(), { live: true })).blocks(80)) received += frameCount
    expect([received, behind]).toEqual([1600, 0])
  })

  test('maxSamples and signal stop a read', async () => {
    await expectRejection(read(matroska(clusters), { maxSamples: 1599 }), 'LimitError', /maxSamples/)
    const controller = new AbortController()
    async function* stalling() {
      yield matroska(clusters, { wrap: M.unsized })
      controller.abort()
      await new Promise(() => {})
    }
    await expectRejection(read(stalling(), { signal: controller.signal }), 'IoError', /aborted/)
  })
})

describe('codecs give what they give in their own files, whole and in ranges', () => {
  const sweep = S.sweeps({ frames: 3 * 48_000, channels: 2, sampleRate: 48_000 })
  const cases = {
    async Opus() {
      const file = S.join(...S.opusPages({ pages: 40, trim: 0 }))
      const [header, , ...audio] = M.oggPackets(file)
      return [file, matroska(M.clustersOf(audio, { step: 20 }), { tracks: [trackEntry({ codec: 'A_OPUS', header })] })]
    },
    async MP3() {
      const frames = S.mp3Frames(await encode(sweep, { format: 'mp3', bitrate: 64 }), 64).slice(1)
      return [
        S.join(...frames),
        matroska(M.clustersOf(frames, { step: 24 }), { tracks: [trackEntry({ codec: 'A_MPEG/L3' })] }),
      ]
    },
    async Vorbis() {
      const file = await encode(sweep, { format: 'ogg' })
      const all = M.oggPackets(file)
      const header = S.join([2], M.xiphSizes(all.slice(0, 3)), ...all.slice(0, 3))
      const audio = all.slice(3)
      const blocks = [block(S.join([audio.length - 1], M.xiphSizes(audio), ...audio), 0, { flags: 2 })]
      return [file, matroska([cluster(0, blocks)], { tracks: [trackEntry({ codec: 'A_VORBIS', header })] })]
    },
    async FLAC() {
      const frame = (_, number) =>
        S.flacFrame({ number, length: 80, subframes: [S.verbatim(counting(80 * number, 80 * number + 80), 16)] })
      const [header, frames] = [S.flacHead(), Array.from({ length: 100 }, frame)]
      return [
        S.join(header, ...frames),
        matroska(M.clustersOf(frames), { tracks: [trackEntry({ codec: 'A_FLAC', header })] }),
      ]
    },
  }

  test.each(Object.keys(cases))('%s', async (name) => {
    const [own, bytes] = await cases[name]()
    const [wanted, got] = [await read(own), await S.readStrictly(bytes)]
    // Only Ogg marks the padding of this Vorbis.
    expect((name === 'Vorbis' ? got.trim(0, wanted.duration) : got).equals(wanted)).toBe(true)
    expect((await info(bytes)).frameCount).toBe(got.frameCount)
    const property = fc.asyncProperty(fc.integer({ min: 1, max: got.frameCount - 200 }), async (frame) => {
      const [start, end] = [frame / got.sampleRate, (frame + 200) / got.sampleRate]
      expect(S.closenessDb(await S.readStrictly(bytes, { start, end }), got.trim(start, end))).toBeGreaterThan(
        name === 'Opus' ? 80 : 999,
      )
    })
    await fc.assert(property, { numRuns: 8 })
  })
})

describe('damage', () => {
  test('a gap in the timestamps becomes silence', async () => {
    const audio = await S.readDamaged(atTimes([0, 10, 520]), /leave a gap at 0.020 s; 4000 frames of silence/)
    expect(samplesOf(audio)).toEqual([...counting(0, 160), ...zeros(4000), ...counting(160, 240)])
  })

  test('so does one missing packet, where the timestamps are exact', async () => {
    const audio = await S.readDamaged(atTimes([0, 10, 20, 30, 40, 50, 60, 70, 90]), /80 frames of silence/)
    expect(samplesOf(audio)).toEqual([...counting(0, 640), ...zeros(80), ...counting(640, 720)])
  })

  test('timestamps that go back lose nothing', async () => {
    expect(samplesOf(await S.readDamaged(atTimes([900, 910, 0]), /go back by 7360 frames/))).toEqual(counting(0, 240))
  })

  test('a damaged cluster becomes silence of its length, from a pipe too', async () => {
    const bytes = matroska(clusters.with(1, clusters[1].slice().fill(0, 0, 20)))
    const wanted = [...counting(0, 400), ...zeros(400), ...counting(800, 1600)]
    expect(
      samplesOf(await S.readDamaged(bytes, /skipped \d+ bytes of damaged.* 0.050 s; 400 frames of silence/)),
    ).toEqual(wanted)
    expect(samplesOf((await M.readNoting(S.inPieces(bytes, 99))).audio)).toEqual(wanted)
    expect((await info(bytes)).frameCount).toBe(1600)
  })

  test.each([
    [{ duration: 200 }, /truncated; the audio up to 0.190 s.*0.010 s of the 0.200 s/],
    [{ wrap: M.unsized }, /truncated; the audio up to 0.190 s.*does not show how much/],
  ])('a truncated file gives its whole packets', async (options, warning) => {
    expect(samplesOf(await S.readDamaged(matroska(clusters, options).subarray(0, -9), warning))).toEqual(
      counting(0, 1520),
    )
  })

  const encrypted = element(0x6d80, element(0x6240, uint(0x5033, 1)))
  test.each([
    ['no audio track', matroska([], { tracks: [trackEntry({ type: 1 })] }), 'FormatError', /no audio track/],
    ['no packets', matroska([]), 'FormatError', /headers and no audio/],
    ['half a header', matroska([]).subarray(0, 40), 'FormatError', /no valid list of tracks/],
    [
      'encryption',
      matroska(clusters, { tracks: [trackEntry({ more: [encrypted] })] }),
      'UnsupportedError',
      /encrypted/,
    ],
    ['AC-3', matroska(clusters, { tracks: [trackEntry({ codec: 'A_AC3' })] }), 'UnsupportedError', /ac3.*ffmpeg: true/],
  ])('a file with %s is refused', (_, bytes, tag, message) => expectRejection(read(bytes), tag, message))
})

describe('the ffmpeg option, with no ffmpeg', () => {
  const missing = () => ({ ffmpeg: joinPath(temporaryFolder(), 'ffmpeg') })

  test('leaves the file to the built-in reader, even from a pipe', async () => {
    expect(await strictly(S.inPieces(matroska(clusters), 99), missing())).toEqual(whole)
  })

  test('says that it is missing where it is needed', async () => {
    const bytes = matroska(clusters, { tracks: [trackEntry({ codec: 'A_AC3' })] })
    await expectRejection(read(bytes, missing()), 'IoError', /not found; install ffmpeg.*ac3/)
  })
})

test('tags and chapters after the audio are read, and a write names the picture', async () => {
  const field = (name, text) => element(0x67c8, element(0x45a3, name), element(0x4487, text))
  const tag = (level, ...fields) => element(0x7373, element(0x63c0, uint(0x68ca, level)), ...fields)
  const chapter = (start, title) => element(0xb6, uint(0x91, start), element(0x80, element(0x85, title)))
  const bytes = matroska([
    element(
      0x1941a469,
      element(0x61a7, element(0x466e, 'cover.png'), element(0x4660, 'image/png'), element(0x465c, zeros(2000))),
    ),
    ...clusters,
    element(
      0x1254c367,
      tag(50, field('TITLE', 'Album')),
      tag(30, field('TITLE', 'Song'), field('PART_NUMBER', '3'), field('DURATION', '1')),
    ),
    element(0x1043a770, element(0x45b9, chapter(0, 'One'), chapter(5e7, 'Two'))),
  ])
  const { metadata } = await info(S.inPieces(bytes, 99))
  expect(metadata.tags).toEqual({ album: 'Album', title: 'Song', track: '3' })
  expect(metadata.chapters).toEqual([
    { start: 0, end: 0.05, title: 'One' },
    { start: 0.05, end: 0.2, title: 'Two' },
  ])
  const warnings = []
  await write(joinPath(temporaryFolder(), 'a.flac'), await read(bytes), {
    metadata,
    onWarning: (text) => warnings.push(text),
  })
  expect(warnings).toEqual([expect.stringMatching(/a picture.*cover.png/)])
})
