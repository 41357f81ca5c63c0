// Files that are several files end to end.
import { AudioSamples, info, read } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { flacReader } from '../../../src/formats/flac/reader.js'
import { oggReader } from '../../../src/formats/ogg/reader.js'
import { memorySource } from '../../../src/io/reading/seekable-sources.js'
import { expectRejection } from '../../support/audio.js'
import { contextOf, flacBlock, flacOf, noise, readNoting, vorbisOf } from './parts.js'
import * as S from './support.js'

describe('FLAC files end to end', () => {
  const parts = [noise(9000), noise(100, { seed: 2 }), noise(9000, { seed: 3 })]

  test.each([
    ['nothing', ''],
    ['tags', S.join(S.id3v1('Back'), S.id3v2('Front'))],
  ])('are read whole with %s between them', async (_, between) => {
    const bytes = S.join(...(await Promise.all(parts.map(flacOf))).flatMap((file) => [file, between]))
    const { audio, warnings } = await readNoting(bytes)
    expect([audio.equals(AudioSamples.concat(parts)), warnings]).toEqual([true, ''])
    expect((await S.readStrictly(S.inPieces(bytes, 997))).equals(audio)).toBe(true)
  })

  test('each is checked against its own header', async () => {
    const [first, second] = await Promise.all(parts.map(flacOf))
    await S.readDamaged(S.join(first, S.flipped(second, 30)), /MD5/)
    const audio = await S.readDamaged(
      S.join(first.subarray(0, -9), second),
      /holds 8192.* 808 frames \(0.101 s\) are missing/,
    )
    expect(audio.equals(parts[0].slice(0, 8192).concat(parts[1]))).toBe(true)
  })

  test('an empty one in front is passed over', async () => {
    expect((await S.readStrictly(S.join(S.flacHead(), await flacOf(parts[1])))).equals(parts[1])).toBe(true)
  })

  test('a change of rate is refused, and info describes what comes before it', async () => {
    const first = await flacOf(parts[1])
    const bytes = S.join(first, await flacOf(noise(50, { sampleRate: 16_000 })))
    await expectRejection(read(bytes), 'UnsupportedError', `at byte ${first.length},`)
    expect(await info(bytes)).toMatchObject({ frameCount: 100, warnings: [expect.stringContaining('16000 Hz')] })
  })

  test('a file that outruns its header is reported before any more is decoded', async () => {
    const silent = (number) => S.flacFrame({ number, length: 65_535, subframes: [[[0, 24]]] })
    const bytes = S.join(S.flacHead({ frames: 70_000 }), ...Array.from({ length: 100 }, (_, i) => silent(i)))
    let frameCount = 0
    const seenAt = []
    const decoder = await flacReader.decode(memorySource(bytes), contextOf({ warn: () => seenAt.push(frameCount) }))
    for await (const [plane] of decoder.blocks(0, Infinity, undefined)) frameCount += plane.length
    expect(seenAt).toEqual([65_535, 6_553_500])
  })

  test('a slice that keeps the header of its original is called one', async () => {
    const bytes = S.join(S.flacHead({ frames: 256 }), flacBlock(2), flacBlock(3))
    expect((await readNoting(bytes)).warnings).toMatch(
      /128 frames \(0.016 s\) are missing, as it is a slice that begins 0.016 s/,
    )
  })
})

describe.each([
  ['FLAC', flacReader, flacOf],
  ['Vorbis', oggReader, vorbisOf],
])('%s parts that differ in channels', (_, reader, encoded) => {
  test.each([
    [[1, 2], 1],
    [[1, 2], 2],
    [[2, 1], 1],
    [[2, 1, 2], 2],
    ...(reader === flacReader ? [[[6, 1, 2], 2] as const, [[2, 6], 1] as const] : []),
  ])('%j give what each gives alone with channels: %i', async (counts, channels) => {
    const partOf = (count) => noise(3000, { channels: count }).withLayout({ 1: 'mono', 2: 'stereo', 6: '5.1' }[count])
    const files = await Promise.all(counts.map((count) => encoded(partOf(count))))
    const decoder = await reader.decode(memorySource(S.join(...files)), contextOf({ channels }))
    const { sampleRate, layout } = decoder.signal
    const blocks = []
    for await (const planes of decoder.blocks(0, Infinity, undefined)) {
      blocks.push(AudioSamples.fromChannels([...planes], { sampleRate, layout }).toChannelCount(channels))
    }
    const alone = await Promise.all(files.map((file) => read(file, { channels })))
    expect(AudioSamples.concat(blocks).equals(AudioSamples.concat(alone))).toBe(true)
    await expectRejection(read(S.join(...files)), 'UnsupportedError', /pass \{ channels: 1 \}/)
  })
})
