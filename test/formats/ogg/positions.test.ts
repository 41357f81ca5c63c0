// Flags, page numbers and granule positions that are wrong or unusual.
import { read } from 'audio-samples'
import { beforeAll, describe, expect, test } from 'vitest'
import { granuleOf, noise, oggFlacPages, readNoting, vorbisOf, withFields } from '../codecs/parts.js'
import * as S from '../codecs/support.js'

const MAKERS = {
  Opus: () => S.opusPages({ pages: 6 }),
  Vorbis: async () => S.oggPages(await vorbisOf(noise(70_000, { sampleRate: 44_100 }))),
  FLAC: () => oggFlacPages(7),
}

describe.each(Object.keys(MAKERS))('%s in Ogg', (codec) => {
  let pages, clean
  beforeAll(async () => {
    pages = await MAKERS[codec]()
    clean = await S.readStrictly(S.join(...pages))
  })
  /** `change` gets the page's index counted from the end, where the last is 0. */
  const changed = (change) =>
    S.join(...pages.map((page, i) => (i < 2 ? page : withFields(page, change(pages.length - 1 - i, page)))))

  test.each([
    ['an end flag on the last two pages', (i, page) => ({ flags: page[5] | (i < 2 ? 4 : 0) }), /goes on after/],
    ['an end flag on every page', (_, page) => ({ flags: page[5] | 4 }), /goes on after/],
    ['no end flag', (_, page) => ({ flags: page[5] & 3 }), /no last page/],
    ['a start flag in the middle', (i, page) => ({ flags: page[5] | (i === 2 ? 2 : 0) }), /^$/],
    ['one number on all pages', () => ({ sequence: 1 }), /do not rise/],
    ['positions that begin late', (_, page) => ({ granule: granuleOf(page) + 1e9 }), /^$/],
  ])('%s changes no sample', async (_, change, warning) => {
    const { audio, warnings } = await readNoting(changed(change))
    expect(audio.equals(clean)).toBe(true)
    expect(warnings).toMatch(warning)
  })

  test('an end flag on an empty page of its own changes nothing', async () => {
    const last = pages.at(-1)
    const serial = Buffer.from(last).readUInt32LE(14)
    const empty = S.oggPage({ flags: 4, serial, granule: granuleOf(last), sequence: pages.length, packets: [] })
    for (const flags of [0, 4]) {
      const bytes = S.join(...pages.slice(0, -1), withFields(last, { flags: (last[5] & 1) | flags }), empty)
      expect((await S.readStrictly(bytes)).equals(clean)).toBe(true)
    }
  })

  test.each([
    ['are all 0', () => 0],
    ['are a third of the truth', (_, granule) => Math.floor(granule / 3)],
    ['are thrice the truth', (_, granule) => granule * 3],
    ['are far below zero', (_, granule) => granule - 2 ** 40],
    ['restart', (i, granule) => (i < 2 ? granule - granuleOf(pages.at(-3)) : granule)],
    ['end in 0', (i, granule) => (i === 0 ? 0 : granule)],
    ['stand still at the end', (i, granule) => (i === 0 ? granuleOf(pages.at(-3)) : granule)],
  ])('positions that %s lose no audio', async (_, change) => {
    const { audio, warnings } = await readNoting(changed((i, page) => ({ granule: change(i, granuleOf(page)) })))
    expect(audio.slice(0, clean.frameCount).equals(clean)).toBe(true)
    expect(audio.frameCount - clean.frameCount).toBeLessThan(2048)
    // FLAC frames carry their own numbers.
    expect(warnings).toMatch(codec === 'FLAC' ? /^$/ : /Ogg position/)
    expect(warnings.split('\n').length).toBeLessThan(3)
  })

  test('pages that are sent again are read once', async () => {
    const bytes = S.join(...pages.slice(0, 6), ...pages.slice(3))
    expect((await S.readDamaged(bytes, /repeats/)).equals(clean)).toBe(true)
  })

  test('a chain with one serial number is read whole, though a link has no end flag', async () => {
    const { audio } = await readNoting(
      S.join(
        changed((_, page) => ({ flags: page[5] & 3 })),
        ...pages,
        ...pages,
      ),
    )
    expect(audio.equals(clean.concat(clean).concat(clean))).toBe(true)
  })

  test('a link of video and a link that breaks off in its headers do not end a chain', async () => {
    const video = [2, 4].map((flags, sequence) =>
      S.oggPage({ flags, sequence, serial: 9, packets: [S.join('\x80theora')] }),
    )
    const { audio, warnings } = await readNoting(S.join(...pages, ...video, ...pages, pages[0]))
    expect(audio.equals(clean.concat(clean))).toBe(true)
    expect(warnings).toMatch(/no known audio; its 70 bytes were left out/)
  })

  test('what is left out at the end is counted', async () => {
    await S.readDamaged(S.join(...pages.slice(0, -1), pages.at(-1).subarray(0, 40)), /left out, 40 bytes/)
    await S.readDamaged(S.join(...pages, 'RIFF'.repeat(500)), /2000 bytes after the end/)
  })
})

describe('Opus', () => {
  const pages = S.opusPages()

  // ffmpeg copies whole pages and moves the positions, so that 0 is the time that was asked for.
  test.each([100, 3000, 7000, 14_000])('positions moved back by %i frames trim the start by that much', async (by) => {
    const slice = await S.readStrictly(S.join(...S.opusPages({ origin: -by })))
    expect(slice.equals((await read(S.join(...pages))).slice(by))).toBe(true)
  })

  test('a single page with a position of 0 is not called empty', async () => {
    const [head, tags, only] = S.opusPages({ pages: 1 })
    const { audio, warnings } = await readNoting(S.join(head, tags, withFields(only, { granule: 0 })))
    expect([audio.frameCount, warnings]).toEqual([4800 - 312, expect.stringMatching(/4800 frames \(0.100 s\) short/)])
  })

  test('audio that was dropped before the pages were numbered is reported', async () => {
    const bytes = S.join(
      ...pages.slice(0, 3),
      ...pages.slice(4).map((page, i) => withFields(page, { sequence: 3 + i })),
    )
    expect((await S.readDamaged(bytes, /jump by 4800 frames/)).frameCount).toBe(3 * 4800 - 412)
  })

  test('a recording that joins a broadcast gets no silence in front', async () => {
    const late = S.opusPages({ pages: 9 }).filter((_, i) => i < 2 || i >= 7)
    expect((await S.readDamaged(S.join(...late), /first pages of audio are missing/)).frameCount).toBe(4 * 4800 - 412)
  })

  test('a link whose first page is lost is not decoded as part of the link before', async () => {
    const lost = S.join(...pages.slice(1))
    const audio = await S.readDamaged(S.join(...pages, lost), new RegExp(`first page is lost.* ${lost.length} bytes`))
    expect(audio.frameCount).toBe(4 * 4800 - 412)
  })

  test('a packet that libopus refuses becomes silence in its own place', async () => {
    // Two frames of equal size cannot share an odd number of bytes.
    const packets = [
      S.join([0xf8], S.noiseBytes(12)),
      S.join([0xf9], S.noiseBytes(11)),
      S.join([0xf8], S.noiseBytes(12, 2)),
    ]
    const [head, tags] = S.opusPages({ preSkip: 0 })
    const { audio, warnings } = await readNoting(
      S.join(head, tags, S.oggPage({ flags: 4, granule: 3840, sequence: 2, packets })),
    )
    expect(warnings).toMatch(/1920 frames of silence/)
    expect([audio.slice(0, 960), audio.slice(960, 2880), audio.slice(2880)].map((part) => part.peak() > 0)).toEqual([
      true,
      false,
      true,
    ])
  })
})
