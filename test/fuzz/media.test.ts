import { AudioError, encode, info, read } from 'audio-samples'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import * as S from '../formats/codecs/support.js'
import * as M from '../formats/media/support.js'
import { fuzz, FUZZ_TIMEOUT } from '../support/fuzz.js'

const { box, element, matroska, mp4, trackEntry } = M
// A timestamp can stand for a long silence, so the bound is on memory and not on the ratio.
const limits = { maxGrowth: Infinity, runs: 400 }
const options = { timeout: FUZZ_TIMEOUT }

let printers
beforeEach(() => void (printers = ['log', 'warn', 'error'].map((name) => vi.spyOn(console, name))))
afterEach(() => {
  const printed = printers.flatMap((printer) => printer.mock.calls)
  vi.restoreAllMocks()
  expect(printed).toEqual([])
})

/** What can be read has the length that `info` gives, and metadata that a write takes. */
async function parse(bytes) {
  const described = await info(bytes.length % 4 ? bytes : S.inPieces(bytes, 50))
  if (!Number.isSafeInteger(described.frameCount) || described.frameCount < 0) throw new Error('an impossible length')
  if (!described.readable) return undefined
  const audio = await read(bytes, { onWarning() {} })
  if (bytes.length % 4 && audio.frameCount !== described.frameCount) throw new Error('info and read disagree')
  await encode(S.sweeps({ frames: 1 }), { format: 'wav', metadata: described.metadata, onWarning() {} }).catch(
    (cause) => {
      throw new Error(`the metadata cannot be written: ${cause instanceof AudioError ? cause.message : cause}`)
    },
  )
  return audio
}

const pcm = M.pcmPackets(10, 8)
const [opusHead, , ...opus] = M.oggPackets(S.join(...S.opusPages({ pages: 2 })))
const flac = [0, 1, 2].map((number) => S.flacFrame({ number, length: 2, subframes: [S.verbatim([1, 2], 16)] }))
const aac = [1, 2, 3, 4, 5].map((number) => M.withSbr([0, number, 0xe0]))
const cookie = S.join(M.words(4096), [0, 16, 40, 10, 14, 3, 0, 0], M.words(0, 0, 8000))

test('damaged Matroska gives audio or an AudioError', options, async () => {
  const mp3 = S.mp3Frames(
    await encode(S.sweeps({ frames: 3000, sampleRate: 48_000 }), { format: 'mp3', bitrate: 32 }),
    32,
  )
  const tags = element(0x1254c367, element(0x7373, element(0x67c8, element(0x45a3, 'TITLE'), element(0x4487, 'Seed'))))
  const chapters = element(0x1043a770, element(0x45b9, element(0xb6, M.uint(0x91, 1), M.uint(0x92, 9))))
  const attachments = element(0x1941a469, element(0x61a7, element(0x466e, 'a.png')))
  const laced = M.block(S.join([2], M.xiphSizes(pcm.slice(0, 3)), ...pcm.slice(0, 3)), 0, { flags: 2, padding: 1e5 })
  const coded = (codec, header, packets, step) =>
    matroska(M.clustersOf(packets, { step, wrap: M.unsized }), {
      tracks: [trackEntry({ codec, header })],
      wrap: M.unsized,
    })
  const seeds = [
    matroska([attachments, ...M.clustersOf(pcm, { step: 1 }), tags, chapters], { duration: 10 }),
    matroska([M.cluster(0, [laced])]),
    coded('A_OPUS', opusHead, opus, 20),
    coded('A_FLAC', S.flacHead(), flac, 0),
    coded('A_MPEG/L3', undefined, mp3, 24),
    coded('A_AAC/MPEG4/LC', undefined, aac, 128),
    coded('A_ALAC', cookie, [M.zeros(9)], 0),
  ]
  await fuzz({
    ...limits,
    seeds,
    parse,
    words: ['\x1fC\xb6u', '\x1aE\xdf\xa3', '\xa3\xff', '\xa0', '\xec\x88', '\x6d\x80'],
  })
})

test('damaged MP4 gives audio or an AudioError', options, async () => {
  const userData = [
    M.itemList(M.item('©nam', 1, 'Seed'), M.item('trkn', 0, M.zeros(8)), M.freeItem('iTunSMPB', ' 0 8 8 40')),
    box('chpl', M.words(0), [1], M.zeros(8), '\x01A'),
  ]
  const durations = pcm.map(() => 8)
  const opusEntry = M.sampleEntry('Opus', box('dOps', [0, 1, 1, 56], M.zeros(7)))
  const seeds = [
    mp4(pcm, { durations, userData, isIndexFirst: true }),
    mp4(pcm, {
      durations,
      edits: [
        [2, 3],
        [3, 40],
      ],
    }),
    S.join(...M.fragmented(pcm)),
    mp4(opus, { entry: opusEntry, timescale: 48_000, durations: opus.map(() => 960), isIndexFirst: true }),
    mp4(flac, {
      entry: M.sampleEntry('fLaC', box('dfLa', M.words(0), S.flacHead().subarray(4))),
      durations: [2, 2, 2],
    }),
    mp4(aac, { entry: M.aacEntry([0x15, 0x80, 0x05, 0x84, 0, 0, 0x20, 0]), durations: aac.map(() => 1024) }),
  ]
  await fuzz({
    ...limits,
    seeds,
    parse,
    words: ['moov', 'moof', 'mdat', 'ftyp', 'co64', 'stz2', 'lpcm', 'in24', 'chan', 'mvex'],
  })
})

test('damaged ADTS gives a description or an AudioError', options, async () => {
  const frames = S.join(...aac.map((packet) => M.adts(packet)))
  const program = M.adts([0xa0, 0xb0, 0x80, 0, 0x04, 0, 0], { channels: 0 })
  const seeds = [
    frames,
    S.join(S.id3v2('Seed'), frames, S.apeTag({ Title: 'Seed' }, false), S.id3v1('Seed')),
    S.join(program, program),
  ]
  await fuzz({ ...limits, seeds, parse, words: ['\xff\xf1', '\xff\xf0', 'TAG', 'ID3\x04\0', 'APETAGEX'] })
})
