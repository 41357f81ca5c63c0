import { encode, encodeWav, info, read } from 'audio-samples'
import assert from 'node:assert/strict'
import { test } from 'vitest'
import { randomAudio } from '../support/audio.js'
import {
  aifc,
  aiff,
  aiffChunk,
  be,
  bytesOf,
  chunk,
  comm,
  fmt,
  fmtBody,
  id3,
  inPieces,
  le,
  riff,
  ssnd,
  w64,
  w64Chunk,
  wav,
} from '../support/chunks.js'
import { fuzz, FUZZ_TIMEOUT } from '../support/fuzz.js'
import { au, caf, cafChunk, cafData, cafInfo, cafPositions, sphere } from '../support/plain-files.js'

const clip = randomAudio({ frames: 7, channels: 2 })
const noise = randomAudio({ frames: 136, dtype: 'u8' }).toBytes()
const metadata = {
  tags: { title: 'Tï', composer: 'C' },
  cues: [{ frame: 1, label: 'L', note: 'N', length: 2 }],
  sampler: { rootNote: 60, loops: [{ start: 1, end: 5 }] },
}
const onWarning = () => {}
const outcome = (reading) => reading.catch((error) => error)

/** Beyond not crashing: a stream agrees with bytes, `info` agrees with `read`, and its metadata can be written. */
async function parse(bytes) {
  const header = await outcome(info(bytes))
  if (header instanceof Error && header.cause) throw header
  const streamed = await outcome(read(inPieces(bytes, 131), { onWarning }))
  if (streamed instanceof Error && streamed.cause) throw streamed
  const audio = await read(bytes, { onWarning }).catch((error) => {
    assert.equal(streamed._tag, error._tag)
    throw error
  })
  // Only the layout of an AIFF or CAF file may come too late for a stream.
  assert.ok(streamed.withLayout(audio.layout).equals(audio), 'a stream gives other samples')
  assert.deepEqual([header.frameCount, header.dtype], [audio.frameCount, audio.dtype])
  if (Object.keys(header.metadata).length > 0)
    assert.doesNotThrow(() => encodeWav(clip, { metadata: header.metadata, onWarning }))
  return audio
}

const FORMATS = [
  { channels: 2 },
  { bits: 8 },
  { bits: 24, align: 4 },
  { bits: 32, valid: 24, mask: 3, channels: 2 },
  { bits: 64 },
  { tag: 7, bits: 8 },
  { tag: 0x11, bits: 4, channels: 2, align: 32, extra: le(2, 2, 25) },
  {
    tag: 2,
    bits: 4,
    align: 32,
    extra: le(2, 32, 52, 7, 256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232),
  },
]
const WAV_WORDS = [
  'RIFF',
  'RIFX',
  'RF64',
  'fmt ',
  'data',
  'fact',
  'ds64',
  'LIST',
  'INFO',
  'adtl',
  'cue ',
  'smpl',
  'inst',
  'bext',
  'id3 ',
  'ID3\x03',
  'TAG',
  'APETAGEX',
]
const options = { timeout: FUZZ_TIMEOUT }

test('a damaged WAV file gives valid audio or an AudioError', options, async () => {
  const seeds = [
    ...FORMATS.map((format) => wav(format, noise, chunk('fact', le(4, 100)))),
    encodeWav(clip, { metadata: { ...metadata, bext: { description: 'D', loudnessValue: -23 }, ixml: '<a/>' } }),
    encodeWav(clip, { metadata }),
    await encode(clip, { format: 'rf64', dtype: 'f64' }),
    riff([fmt({ int: be, bits: 24 }), chunk('data', noise, { int: be })], { magic: 'RIFX', int: be }),
    bytesOf(id3([['TIT2', '\x01\xff\xfeT\0']]), riff([chunk('data', noise), fmt()])),
    riff([fmt(), chunk('data', noise, { size: 0 }), chunk('id3 ', id3([['COMM', '\0eng\0C']]))]),
  ]
  await fuzz({ seeds, parse, words: WAV_WORDS })
})

test('a damaged W64 file gives valid audio or an AudioError', options, async () => {
  const seeds = FORMATS.map((format) =>
    w64(
      w64Chunk('fmt ', fmtBody(format)),
      w64Chunk('fact', le(8, 100)),
      w64Chunk('data', noise.subarray(1)),
      w64Chunk('bext', noise),
    ),
  )
  await fuzz({ seeds, parse, words: WAV_WORDS })
})

test('a damaged AIFF file gives valid audio or an AudioError', options, async () => {
  const seeds = [
    await encode(clip.withLayout(['FR', 'FL']), { format: 'aiff', metadata, onWarning }),
    await encode(clip, { format: 'aiff', dtype: 'i24' }),
    aiff([
      ssnd(noise, { offset: 4, blockSize: 8 }),
      comm({ frames: 66 }),
      aiffChunk('CHAN', be(4, (100 << 16) | 1, 0, 0)),
    ]),
    ...['ima4', 'sowt', 'ulaw', 'raw '].map((type) => aifc([comm({ type, channels: 2, frames: 2 }), ssnd(noise)])),
  ]
  const words = [
    'COMM',
    'SSND',
    'MARK',
    'COMT',
    'INST',
    'CHAN',
    'ID3 ',
    'ANNO',
    'AIFC',
    'fl32',
    'fl64',
    'ima4',
    'in24',
    'alaw',
  ]
  await fuzz({ seeds, parse, words })
})

test('a damaged CAF file gives valid audio or an AudioError', options, async () => {
  const seeds = [
    caf({ channels: 2 }, cafChunk('chan', be(4, (101 << 16) | 2, 0, 0)), cafInfo('title', 'T'), cafData(noise, -1)),
    caf({ bits: 24, packetBytes: 4, flags: 2 }, cafData(noise), cafInfo('year', '1')),
    caf({ id: 'ulaw', bits: 8 }, ...cafPositions, cafData(noise)),
    caf({ bits: 64 }, cafData(noise), ...cafPositions, cafChunk('pakt', be(8, 0, 17, 0))),
  ]
  const words = ['caff\0\x01\0\0desc', ...'desc data chan info mark regn strg inst pakt free lpcm alaw alac'.split(' ')]
  await fuzz({ seeds, parse, words })
})

test('a damaged AU file gives valid audio or an AudioError', options, async () => {
  const seeds = [
    ...[1, 2, 3, 5, 27].map((encoding) => au(noise, { encoding, channels: 2, note: 'Title=T\nWords\0' })),
    au(noise, { size: -1 }),
    au(noise, { isLittle: true }),
    bytesOf(au(noise), au(noise)),
  ]
  await fuzz({ seeds, parse, words: ['.snd', 'dns.', 'TAG', 'APETAGEX', '=', '\n'] })
})

test('a damaged SPHERE file gives valid audio or an AudioError', options, async () => {
  const fields = [{}, { sample_count: undefined, note: 'a\nb' }, { sample_n_bytes: 1, sample_coding: 'ulaw' }]
  const seeds = fields.map((stated) => sphere(noise, stated, { size: 192 }))
  const words = ['NIST_1A\n', 'end_head', ' -i ', ' -r ', ' -s9 ', '\n', ';', '0', '9', '.', '-', '1e99', 'ajkg', '10']
  await fuzz({ seeds, parse, words })
})

test('a damaged WAV file of MP3 gives valid audio or an AudioError', options, async () => {
  const mp3 = await encode(randomAudio({ frames: 2000, sampleRate: 8000 }), { format: 'mp3', bitrate: 32 })
  const format = fmt({ tag: 0x55, bits: 0, align: 1, extra: le(2, 12, 1, 2, 0, 288, 1, 1105) })
  const seeds = [mp3, mp3.subarray(288)].map((bytes) =>
    riff([format, chunk('fact', le(4, 2000)), chunk('data', bytes)]),
  )
  await fuzz({ seeds: [...seeds, bytesOf(...seeds)], parse, words: WAV_WORDS, runs: 200, maxGrowth: 256 })
})
