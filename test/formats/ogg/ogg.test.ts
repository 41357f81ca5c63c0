import { encode, info, open, read } from 'audio-samples'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { expectRejection, randomAudio } from '../../support/audio.js'
import * as S from '../codecs/support.js'

const opus = (options = {}) => S.join(...S.opusPages(options))
const vorbis = (audio, options = {}) => encode(audio, { format: 'ogg', ...options })
const lengthsOf = async (bytes) => [(await S.readStrictly(bytes)).frameCount, (await info(bytes)).frameCount]

describe('Opus', () => {
  test.each([
    [{}, 19_200 - 412],
    [{ pages: 1 }, 4800 - 412],
    [{ preSkip: 10_000 }, 9100],
    [{ origin: 2 ** 33 }, 19_200 - 412],
  ])('%j is trimmed to %i frames', async (options, length) => {
    expect(await lengthsOf(opus(options))).toEqual([length, length])
  })

  test('the pre-skip comes off the start, and the rate is 48 kHz whatever the input was', async () => {
    const [whole, trimmed] = await Promise.all([opus({ preSkip: 0, trim: 0 }), opus()].map((bytes) => read(bytes)))
    expect(trimmed.equals(whole.slice(312, 19_100))).toBe(true)
    expect(await info(opus())).toMatchObject({
      encoding: 'opus',
      sampleRate: 48_000,
      metadata: { tags: { title: 'Noise' } },
    })
  })

  test('the output gain is applied', async () => {
    const ratio = (await read(opus({ gain: -6 * 256 }))).rms() / (await read(opus())).rms()
    expect(ratio).toBeCloseTo(10 ** (-6 / 20), 5)
  })

  test.each([
    'FL FC FR',
    'FL FR BL BR',
    'FL FC FR BL BR',
    'FL FC FR BL BR LFE',
    'FL FC FR SL SR BC LFE',
    'FL FC FR SL SR BL BR LFE',
  ])('each channel of %s lands on its speaker', async (order) => {
    const speakers = order.split(' ')
    for (const speaker of speakers) {
      const mapping = [1, 1, 0, ...speakers.map((other) => (other === speaker ? 0 : 255))]
      const audio = await read(opus({ pages: 1, channels: speakers.length, mapping }))
      expect(audio.layout.speakers.filter((_, i) => audio.channel(i).peak() > 0)).toEqual([speaker])
    }
  })

  test('family 255 has no speakers, and family 3 points to ffmpeg', async () => {
    expect((await read(opus({ channels: 3, mapping: [255, 1, 0, 0, 0, 0] }))).layout.name).toBe('discrete')
    await expectRejection(read(opus({ mapping: [3, 1, 0, 0] })), 'UnsupportedError', /family 3.*ffmpeg: true/)
  })

  test('info on a long file sees what is between its two ends', async () => {
    const pages = S.opusPages({ origin: 5000 })
    const filler = new Uint8Array(1 << 20)
    const { frameCount, warnings } = await info(S.join(...pages.slice(0, -1), filler, pages.at(-1)))
    expect([frameCount, warnings]).toEqual([19_200 - 412, [expect.stringContaining('skipped 1048576 bytes')]])
    const chain = S.join(...pages.slice(0, -1), filler, pages.at(-1), ...pages.slice(0, -1), filler, pages.at(-1))
    expect((await info(chain)).frameCount).toBe(2 * (19_200 - 412))
  })

  test('more files than fit in the decoder at once take turns', async () => {
    const bytes = opus({ pages: 1, channels: 60, mapping: [255, 1, 0, ...Array(60).fill(0)] })
    const all = await Promise.all(Array.from({ length: 20 }, () => read(bytes)))
    expect(all.every((audio) => audio.equals(all[0]))).toBe(true)
  })
})

test('Opus streams that are left open give a LimitError in the end, not a hang', async () => {
  const bytes = opus({ channels: 200, mapping: [255, 1, 0, ...Array(200).fill(0)] })
  const stream = await open(bytes)
  const passes = [1, 2, 3].map(() => stream.blocks(10)[Symbol.asyncIterator]())
  for (const pass of passes) await pass.next()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const refusal = expectRejection(read(bytes), 'LimitError', /600 channels in all/)
  while (vi.getTimerCount() === 0) await new Promise(setImmediate)
  vi.runAllTimers()
  await refusal
  for (const pass of passes) await pass.return()
  expect((await read(bytes, { end: 0.01 })).frameCount).toBe(480)
})

describe('several streams', () => {
  const [first, second] = [S.opusPages(), S.opusPages({ serial: 2, gain: 256 })]
  const alternate = (a, b) => S.join(...a.flatMap((page, i) => [page, b[i] ?? []]))

  test.each([1, 2])('links of one kind are joined, the second with serial number %i', async (serial) => {
    const next = opus({ serial, pages: 2 })
    const chain = S.join(opus(), next)
    expect((await S.readStrictly(chain)).equals((await read(opus())).concat(await read(next)))).toBe(true)
    expect((await info(chain)).frameCount).toBe(28_800 - 824)
  })

  test('links that differ are refused, with the byte to split at', async () => {
    const chain = S.join(opus(), opus({ serial: 2, channels: 2 }))
    for (const call of [read, info]) await expectRejection(call(chain), 'UnsupportedError', `at byte ${opus().length},`)
  })

  test('video beside the audio is passed over', async () => {
    const video = [2, 0, 4].map((flags, sequence) =>
      S.oggPage({ flags, sequence, serial: 9, packets: [S.join('\x80theora')] }),
    )
    expect((await S.readStrictly(alternate([...video, [], [], []], first))).equals(await read(opus()))).toBe(true)
    await expectRejection(read(S.join(...video)), 'UnsupportedError', /no Vorbis, Opus or FLAC/)
  })

  test('of two audio streams the first is read, with a warning', async () => {
    expect((await S.readDamaged(alternate(first, second), /several audio streams/)).equals(await read(opus()))).toBe(
      true,
    )
  })

  test('Speex is named, with the option that reads it', async () => {
    const page = S.oggPage({ flags: 2, sequence: 0, packets: [S.join('Speex   1.2')] })
    await expectRejection(read(page), 'UnsupportedError', /Speex.*ffmpeg: true/)
  })
})

describe('Vorbis', () => {
  let pages, clean
  beforeAll(async () => {
    const bytes = await vorbis(randomAudio({ frames: 60_000, sampleRate: 44_100, amplitude: 0.3 }))
    pages = S.oggPages(bytes)
    clean = await S.readStrictly(bytes)
  })
  const granuleOf = (page) => Number(Buffer.from(page).readBigInt64LE(6))
  const shifted = (by, from = 2) =>
    pages.map((page, i) =>
      i < from ? page : S.sealed(S.join(page.subarray(0, 6), S.le(granuleOf(page) + by, 8), page.subarray(14))),
    )

  test.each([6000, 22_050, 96_000])('stereo at %i Hz comes back in place', async (sampleRate) => {
    const audio = S.sweeps({ frames: 9001, channels: 2, sampleRate })
    expect(S.closenessDb(await S.readStrictly(await vorbis(audio)), audio)).toBeGreaterThan(20)
  })

  test('a rate that the encoder lacks is refused', async () => {
    await expectRejection(vorbis(S.sweeps({ frames: 9, sampleRate: 384_000 })), 'UnsupportedError', /resample/)
  })

  test('positions that start late lose nothing, and ones that start early trim the start', async () => {
    expect(await lengthsOf(S.join(...shifted(1e6)))).toEqual([60_000, 60_000])
    expect((await S.readStrictly(S.join(...shifted(-50)))).equals(clean.slice(50))).toBe(true)
  })

  test('a jump in the positions is reported', async () => {
    expect((await S.readDamaged(S.join(...shifted(50_000, 4)), /jump by 50000/)).equals(clean)).toBe(true)
  })

  test.each([
    ['missing', () => []],
    ['damaged', () => S.flipped(pages[4], 900)],
  ])('a %s page becomes silence, and what follows stays on time', async (_, replace) => {
    const bytes = S.join(...pages.slice(0, 4), replace(), ...pages.slice(5))
    const audio = await S.readDamaged(bytes, /damaged or missing.*frames of silence/)
    const [start, end] = [granuleOf(pages[3]), granuleOf(pages[4])]
    expect([audio.frameCount, (await info(bytes)).frameCount]).toEqual([60_000, 60_000])
    expect(audio.slice(start, end - 1024).peak()).toBe(0)
    expect(audio.slice(end + 2048).equals(clean.slice(end + 2048))).toBe(true)
  })

  test('a cut gives the whole pages', async () => {
    const audio = await S.readDamaged(S.join(...pages.slice(0, 5), pages[5].subarray(0, 999)), /truncated/)
    expect(audio.equals(clean.slice(0, granuleOf(pages[4])))).toBe(true)
  })

  test('junk and repeats between pages lose nothing, and bytes after the end are not damage', async () => {
    const around = (extra) => S.join(...pages.slice(0, 4), extra, ...pages.slice(4))
    expect((await S.readDamaged(around('OggS junk'), /skipped 9 bytes/)).equals(clean)).toBe(true)
    expect((await S.readDamaged(around(pages[3]), /repeats/)).equals(clean)).toBe(true)
    expect((await S.readStrictly(S.join(...pages, S.id3v1('Song')))).equals(clean)).toBe(true)
  })

  test('damaged headers are refused', async () => {
    const quietly = (...parts) => read(S.join(...parts), { onWarning() {} })
    await expectRejection(quietly(...pages.slice(1)), 'FormatError', /first page/)
    await expectRejection(quietly(pages[0], ...pages.slice(2)), 'FormatError', /headers/)
    await expectRejection(quietly(pages[0], pages[1]), 'FormatError', /no audio/)
    await expectRejection(
      quietly(pages[0], S.sealed(pages[1].slice().fill(7, 200, 900)), ...pages.slice(2)),
      'FormatError',
      /headers/,
    )
  })
})
