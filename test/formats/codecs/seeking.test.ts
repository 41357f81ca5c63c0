// Seeking, live input and the size of blocks, in FLAC and Ogg.
import { info, read } from 'audio-samples'
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { ForwardSource } from '../../../src/formats/bytes/forward-source.js'
import { crc16, crc32 } from '../../../src/formats/codecs/crc.js'
import { flacReader } from '../../../src/formats/flac/reader.js'
import { LateDecoder } from '../../../src/formats/ogg/late-decoder.js'
import { oggReader } from '../../../src/formats/ogg/reader.js'
import { memorySource } from '../../../src/io/reading/seekable-sources.js'
import { expectRejection } from '../../support/audio.js'
import { contextOf, flacBlock, granuleOf, noise, oggFlacPages, vorbisOf, withFields } from './parts.js'
import * as S from './support.js'

const quiet = { onWarning() {} }

/** Each file is a list of pieces, of which the first `headCount` hold no audio. */
const FILES = {
  FLAC: { headCount: 1, make: () => [S.flacHead(), ...Array.from({ length: 20 }, (_, i) => flacBlock(i, 600))] },
  'Ogg FLAC': { headCount: 1, make: () => oggFlacPages(20, { length: 600 }) },
  Vorbis: { headCount: 2, make: async () => S.oggPages(await vorbisOf(noise(70_000, { sampleRate: 44_100 }))) },
  Opus: { headCount: 2, make: () => S.opusPages({ pages: 14, gain: -30 * 256 }) },
}

describe.each(Object.keys(FILES))('%s', (name) => {
  const { headCount, make } = FILES[name]
  const reader = name === 'FLAC' ? flacReader : oggReader
  let pieces
  beforeAll(async () => void (pieces = await make()))

  const FAULTS = {
    none: (list) => list,
    missing: (list, at) => list.toSpliced(at, 1),
    damaged: (list, at) => list.with(at, S.flipped(list[at], 50)),
    repeated: (list, at) => list.toSpliced(at, 0, list[at]),
    junk: (list, at) => list.toSpliced(at, 0, S.noiseBytes(99)),
    chained: (list) => [...list, ...pieces],
    misplaced: (list, at) =>
      list.map((piece, i) =>
        i < at || piece[0] !== 0x4f ? piece : withFields(piece, { granule: granuleOf(piece) + 30_000 }),
      ),
  }

  test('a start gives the samples of a whole read, and info its length, whatever is wrong with the file', async () => {
    const anyFault = fc.tuple(
      fc.constantFrom(...Object.values(FAULTS)),
      fc.integer({ min: headCount, max: pieces.length - 3 }),
    )
    const property = fc.asyncProperty(fc.array(anyFault, { maxLength: 2 }), fc.nat(999), async (faults, place) => {
      const bytes = S.join(...faults.reduce((list, [fault, at]) => fault(list, at), pieces))
      const whole = await read(bytes, quiet)
      const first = Math.floor((whole.frameCount * place) / 1000)
      const rest = await read(place % 2 ? bytes : S.inPieces(bytes, 999), { ...quiet, start: first / whole.sampleRate })
      expect([rest.frameCount, (await info(bytes)).frameCount]).toEqual([whole.frameCount - first, whole.frameCount])
      const error = rest.convert('f64').subtract(whole.slice(first).convert('f64')).peak()
      expect(error).toBeLessThanOrEqual(name === 'Opus' ? 1e-4 : 0)
    })
    await fc.assert(property, { numRuns: 30, seed: 13 })
  })

  test('a start past the end gives the error that the decoded audio would', async () => {
    const bytes = S.join(...pieces, ...pieces)
    const whole = await read(bytes)
    const { message } = await (async () => whole.trim(100))().catch((error) => error)
    await expectRejection(read(bytes, { start: 100 }), 'ParameterError', message.replace(/^trim: /, ''))
  })

  test.each([1, 100, Infinity])(
    'live, in runs of %d bytes, all that has come is given before more is asked for',
    async (step) => {
      const whole = await read(S.join(...pieces))
      // Each piece ends a frame or a page, and these state how far the audio has come.
      const framesIn = (i) => (name === 'FLAC' ? 600 * i : granuleOf(pieces[i]) - (name === 'Opus' ? 312 : 0))
      const given = []
      let frameCount = 0
      const lags = []
      async function* arriving() {
        for (const [i, piece] of pieces.entries()) {
          yield* S.inPieces(piece, i < 5 ? Math.min(step, piece.length) : piece.length)
          if (i >= headCount && i < pieces.length - 1) lags.push(framesIn(i) - frameCount)
        }
      }
      const supply = arriving()
      const source = new ForwardSource({ next: () => supply.next(), cancel() {} })
      const decoder = await reader.decode(source, contextOf({ live: true }))
      for await (const [plane] of decoder.blocks(0, Infinity, undefined)) {
        frameCount += plane.length
        given.push(plane)
      }
      // A FLAC frame that trickles in is taken when the next begins.
      expect(Math.max(...lags)).toBe(name === 'FLAC' && step === 1 ? 600 : 0)
      expect(
        Buffer.concat(given.map((plane) => Buffer.from(plane.slice().buffer))).equals(
          Buffer.from(whole.channelData(0).slice().buffer),
        ),
      ).toBe(true)
    },
  )
})

test('a page that holds 190 MB of samples is given in small blocks', async () => {
  const [head, tags] = S.opusPages({ preSkip: 0, channels: 32, mapping: [255, 1, 0, ...Array(32).fill(0)] })
  const packets = Array(255).fill(Uint8Array.of(0xfb, 6))
  const bytes = S.join(head, tags, S.oggPage({ flags: 4, granule: 255 * 5760, sequence: 2, packets }))
  const decoder = await oggReader.decode(memorySource(bytes), contextOf())
  const blocks = decoder.blocks(0, Infinity, undefined)[Symbol.asyncIterator]()
  expect((await blocks.next()).value[0].length).toBe(5760)
  await blocks.return()
})

test.each([
  ['FLAC', S.join(S.flacHead(), flacBlock(0)), '\xff\xf8'],
  ['Ogg', S.join(...S.opusPages()), 'O'],
])('a search through junk in %s can be aborted', async (_, file, junk) => {
  const bytes = Buffer.concat([file, Buffer.alloc(1 << 26, junk, 'latin1')])
  await info(file)
  for (const call of [info, read])
    await expectRejection(call(bytes, { signal: AbortSignal.timeout(1) }), 'IoError', /aborted/)
})

describe('the run-up of a decoder', () => {
  /** A codec with one-second packets, whose samples count the packets since the latest pause, which is a 0. */
  async function seekPast(values, reach) {
    let decodedCount = 0
    const createDecoder = async () => {
      let state = 0
      const decode = ([[value]]) => {
        decodedCount++
        state = value === 0 ? 0 : state + 1
        return { planes: [new Float32Array(10).fill(state)], lostFrames: 0 }
      }
      return { decode, close() {} }
    }
    const codec = { signal: { sampleRate: 10 }, runUpFrames: 10, reachOf: () => reach, createDecoder }
    const decoder = new LateDecoder(codec as never, () => undefined, expect.unreachable)
    const batchOf = (value) => ({ packets: [Uint8Array.of(value)], frameCount: 10 })
    for (const value of values) decoder.pass(batchOf(value))
    const { planes } = await decoder.decode(batchOf(1))
    return { sample: planes[0][0], decodedCount }
  }

  test('is short for packets that are soon forgotten', async () => {
    expect((await seekPast(Array(600).fill(1), 'brief')).decodedCount).toBe(2)
  })

  test('reaches back to a pause for packets that linger', async () => {
    const { sample, decodedCount } = await seekPast([...Array(592).fill(1), 0, ...Array(7).fill(1)], 'lingering')
    expect(sample).toBe(8)
    expect(decodedCount).toBeLessThan(600 / 5)
  })

  test('is the whole stream if there is no pause', async () => {
    expect((await seekPast(Array(600).fill(1), 'lingering')).sample).toBe(601)
  })
})

test('the CRCs of long messages are those of the bit-by-bit definition', () => {
  const property = fc.property(fc.integer({ min: 1000, max: 3000 }), fc.nat(0xffff), (length, previous) => {
    const bytes = S.noiseBytes(length, length)
    expect(crc16(bytes, previous)).toBe(S.slowCrc(bytes, 16, 0x8005, previous))
    expect(crc32(bytes, previous * 65_535)).toBe(S.slowCrc(bytes, 32, 0x04c1_1db7, previous * 65_535))
  })
  fc.assert(property, { seed: 12 })
})
