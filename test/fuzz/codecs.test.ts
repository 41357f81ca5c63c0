import { AudioError, encode, info, read } from 'audio-samples'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { crc32 } from '../../src/formats/codecs/crc.js'
import { pageLength, parsePage } from '../../src/formats/ogg/pages.js'
import * as S from '../formats/codecs/support.js'
import { fuzz, FUZZ_TIMEOUT } from '../support/fuzz.js'

const metadata = { tags: { title: 'Seed' } }
// A few bytes can stand for a long silence, so the bound is on memory and not on the ratio.
const limits = { maxGrowth: Infinity, runs: 300 }
const options = { timeout: FUZZ_TIMEOUT }

async function parse(bytes) {
  await info(bytes).catch((error) => {
    if (!(error instanceof AudioError) || error.cause) throw error
  })
  return read(bytes, { onWarning() {} })
}

/** Most changes would otherwise stop at a page's CRC, so seven inputs in eight get theirs made right. */
function resealOgg(bytes) {
  const copy = Buffer.from(bytes)
  for (let at = copy.at(-1) % 8 ? copy.indexOf('OggS') : -1; at >= 0; at = copy.indexOf('OggS', at + 1)) {
    const page = parsePage(copy, at)
    if (page) copy.writeUInt32LE(crc32(copy.fill(0, at + 22, at + 26).subarray(at, at + pageLength(page))), at + 22)
  }
  return copy
}

let printers
beforeEach(() => void (printers = ['log', 'warn', 'error'].map((name) => vi.spyOn(console, name))))
afterEach(() => {
  const printed = printers.flatMap((printer) => printer.mock.calls)
  vi.restoreAllMocks()
  expect(printed).toEqual([])
})

const flacSeed = (dtype, channels) =>
  encode(S.sweeps({ frames: 150, channels }).convert(dtype), { format: 'flac', metadata })

test('damaged FLAC gives audio or an AudioError', options, async () => {
  const blocks = [0, 1, 2].map((number) => S.flacFrame({ number, length: 2, subframes: [S.verbatim([1, 2], 12)] }))
  const seeds = [
    await flacSeed('i16', 2),
    await flacSeed('i32', 1),
    await flacSeed('u8', 3),
    S.join(S.flacHead({ bits: 12 }), ...blocks),
  ]
  // Half of the time the last frame's CRC is made right, so that its changed contents are used.
  function resealed(bytes) {
    const start = Buffer.from(bytes).lastIndexOf(Buffer.of(0xff, 0xf8))
    if (start < 0 || bytes.length % 2) return bytes
    return S.join(bytes.subarray(0, -2), S.be(S.slowCrc(bytes.subarray(start, -2), 16, 0x8005), 2))
  }
  await fuzz({ ...limits, seeds, words: ['fLaC', '\xff\xf8', '\xff\xf9'], parse: (bytes) => parse(resealed(bytes)) })
})

test('damaged MP3 gives audio or an AudioError', options, async () => {
  const seed = (sampleRate, channels) =>
    encode(S.sweeps({ frames: 1500, channels, sampleRate }), { format: 'mp3', bitrate: 32, metadata })
  const seeds = [await seed(48_000, 2), S.join(await seed(16_000, 1), S.apeTag({ Title: 'Seed' }), S.id3v1('Seed'))]
  seeds.push(seeds[0].slice(-400))
  await fuzz({
    ...limits,
    seeds,
    parse,
    words: ['\xff\xfb', '\xff\xfd', '\xff\xfe', 'Xing', 'VBRI', 'TAG', 'ID3\x04', 'APETAGEX', 'LYRICSBEGIN'],
  })
})

async function oggSeeds() {
  const flac = await flacSeed('i16', 1)
  const flacPages = [S.join('\x7fFLAC\x01\0\0\x01', flac.subarray(0, 42)), flac.subarray(42)].map((packet, i) =>
    S.oggPage({ flags: 2 << i, sequence: i, packets: [packet] }),
  )
  const vorbis = (sampleRate, channels) =>
    encode(S.sweeps({ frames: 3000, channels, sampleRate }), { format: 'ogg', quality: 0, metadata })
  const seeds = [
    S.opusPages({ pages: 3 }),
    S.opusPages({ pages: 1, channels: 3, mapping: [1, 1, 0, 0, 255, 0] }),
    [...S.opusPages({ pages: 1 }), ...S.opusPages({ pages: 1, serial: 2 })],
    flacPages,
  ].map((pages) => S.join(...pages))
  return {
    seeds: [...seeds, await vorbis(8000, 1), await vorbis(44_100, 2)],
    words: ['OggS\0', 'OpusHead', '\x01vorbis', '\x7fFLAC'],
  }
}

// On a small file, info runs all of our Ogg code and none of the packages', many times as fast.
test('the pages, packets and headers of damaged Ogg give a description or an AudioError', options, async () => {
  async function describe(bytes) {
    const { frameCount, sampleRate } = await info(resealOgg(bytes))
    if (!Number.isSafeInteger(frameCount) || frameCount < 0 || !(sampleRate > 0))
      throw new Error('an impossible description')
  }
  await fuzz({ ...(await oggSeeds()), runs: 1000, parse: describe })
})

test('damaged Ogg gives audio or an AudioError', options, async () => {
  await fuzz({ ...limits, ...(await oggSeeds()), parse: (bytes) => parse(resealOgg(bytes)) })
})
