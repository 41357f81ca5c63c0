import { AudioSamples, AudioStream, createProcessor, open, read, sine } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure, expectRejection, randomAudio } from '../support/audio.js'

const audio = randomAudio({ frames: 20_000, channels: 2, dtype: 'i16', amplitude: 0.5 })
const raw = { format: 's16le', channels: 2, sampleRate: 8000 }

async function* split(bytes, sizes) {
  for (let at = 0, i = 0; at < bytes.length; i++) yield bytes.subarray(at, (at += sizes[i % sizes.length]))
}

async function listOf(items) {
  const list = []
  for await (const item of items) list.push(item)
  return list
}

describe('a stream of values', () => {
  test('an array runs again, and a generator once', async () => {
    const again = await open([...audio.chunks(777)])
    for (let run = 0; run < 2; run++) expect(await again.collect()).toEqual(audio)
    const once = await open([...audio.chunks(777)].values())
    expect(await once.peak()).toBe(audio.peak())
    await expectRejection(once.peak(), 'UnsupportedError', /once/)
  })

  test('blocks of another format, and no blocks, are refused', async () => {
    const mixed = await open([audio, audio.toMono()].values())
    await expectRejection(mixed.collect(), 'MismatchError', /channel/)
    await expectRejection(open([].values()), 'InvariantError')
  })

  test('a source that runs once may be used twice in one run', async () => {
    const once = await open([...audio.chunks(777)].values())
    expect(await once.mix(once.lowpass(500)).collect()).toEqual(audio.mix(audio.lowpass(500)))
  })
})

describe('raw PCM', () => {
  test('pieces may split a sample', async () => {
    const short = audio.take(300)
    const sizes = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1, maxLength: 4 })
    await fc.assert(
      fc.asyncProperty(sizes, async (pieces) => {
        expect((await read(split(short.toBytes(), pieces), { raw })).equals(short)).toBe(true)
      }),
    )
  })

  test('a last frame that is cut short is left out with a warning', async () => {
    const warnings = []
    const got = await read(audio.toBytes().subarray(0, -1), { raw, onWarning: (text) => warnings.push(text) })
    expect(got.equals(audio.take(19_999))).toBe(true)
    expect(warnings).toEqual([expect.stringMatching(/3 of its 4 bytes/)])
  })

  test('each piece comes out before the next is asked for', async () => {
    let sent = 0
    async function* microphone() {
      for (const piece of audio.chunks(160)) yield ((sent += 160), piece.toBytes())
    }
    let received = 0
    for await (const block of (await open(microphone(), { raw })).blocks(160)) {
      expect(sent - (received += block.frameCount)).toBe(0)
    }
    expect(received).toBe(audio.frameCount)
  })
})

describe('measure', () => {
  test('feeds all from one pass, each with its own operations', async () => {
    const once = await open([...audio.chunks(1250)].values())
    const results = await once.measure({
      stats: (s) => s.stats(),
      start: (s) => s.take(10).collect(),
      highs: (s) => s.highpass(2000).rms(),
      task: A.Stream.peak(),
    })
    expect(results).toEqual({
      stats: audio.stats(),
      start: audio.take(10),
      highs: audio.highpass(2000).rms(),
      task: audio.peak(),
    })
  })

  test('the first failure stops the others, even while the source is stalled', async () => {
    async function* stalled() {
      yield audio
      await new Promise(() => {})
    }
    const failing = (s) => s.map(() => NaN).peak()
    await expectRejection((await open(stalled())).measure({ a: (s) => s.rms(), b: failing }), 'InvariantError')
    await expectRejection(audio.toStream().measure({ a: (s) => s.normalize().rms() }), 'UnsupportedError', /twice/)
    await expectRejection(audio.toStream().measure({}), 'ParameterError', /functions/)
  })
})

test('segments start every hop until one reaches the end, with true times', async () => {
  const lengths = fc.record({
    frames: fc.integer({ min: 1, max: 60 }),
    size: fc.integer({ min: 1, max: 20 }),
    lap: fc.nat(19),
  })
  await fc.assert(
    fc.asyncProperty(lengths, async ({ frames, size, lap }) => {
      const [clip, overlap] = [audio.take(frames), lap % size]
      const wanted = []
      for (let start = 0; wanted.at(-1)?.end !== frames / 8000; start += size - overlap) {
        const end = Math.min(frames, start + size)
        wanted.push({ start: start / 8000, end: end / 8000, audio: clip.slice(start, end) })
      }
      const args = [size / 8000, { overlap: overlap / 8000 }]
      expect([...clip.segments(...args)]).toEqual(wanted)
      expect(await listOf((await open([...clip.chunks(7)].values())).segments(...args))).toEqual(wanted)
    }),
  )
})

test('lists of streams join and mix as lists of values do', async () => {
  const clips = [audio, audio.reverse().take(9000), audio.negate()]
  const streams = clips.map((clip) => clip.toStream())
  const [joining, mixing] = [{ crossfade: 0.1 }, { length: 'longest', weights: [1, 2, 3] }]
  expect(await AudioStream.concat(streams, joining).collect()).toEqual(AudioSamples.concat(clips, joining))
  expect(await A.Stream.mixAll(streams, mixing).right.collect()).toEqual(AudioSamples.mix(clips, mixing))
  expect((await AudioStream.concat(Array(5000).fill(audio.take(2).toStream())).collect()).frameCount).toBe(10_000)
  expectFailure(() => AudioStream.mix([]), 'ParameterError', /at least one/)
  expectFailure(() => AudioStream.mix([streams[0], audio]), 'ParameterError', /streams\[1\].*toStream/)
  expectFailure(() => AudioStream.concat([streams[0], streams[0].toMono()]), 'MismatchError', /streams\[1\]/)
})

test("a callback's error has the same tag on a value, on a stream and in a processor", async () => {
  const failing = (input) => input.map(() => JSON.parse('{'))
  expectFailure(() => failing(audio), 'ParameterError', /callback/)
  await expectRejection(failing(audio.toStream()).peak(), 'ParameterError', /callback/)
  const processor = createProcessor({ sampleRate: 8000, channels: 2, dtype: 'i16' }, failing)
  expectFailure(() => processor.push(audio), 'ParameterError', /callback/)
  expectFailure(() => processor.push(audio), 'ParameterError', /has failed/)
})

test('a processor stays usable after a piece in the wrong format, and ends with flush', () => {
  const processor = createProcessor({ sampleRate: 8000, channels: 2, dtype: 'i16' }, (input) => input.gain(-6))
  expectFailure(() => processor.push(audio.convert('f32')), 'MismatchError', /convert\('i16'\)/)
  expect(processor.push(audio).equals(audio.gain(-6))).toBe(true)
  expect([processor.latency, processor.flush()]).toEqual([0, undefined])
  expectFailure(() => processor.push(audio), 'ParameterError', /flushed/)
})

describe.each([
  [48_000, 16_000],
  [44_100, 16_000],
  [8000, 48_000],
  [44_100, 48_000],
  [48_000, 8000],
  [47_999, 16_001],
])('the live resampler from %i to %i Hz', (from, to) => {
  const nyquist = Math.min(from, to) / 2
  const tone = (frequency, sampleRate) => sine({ frequency, sampleRate, duration: 0.3, dtype: 'f64' })
  const resampled = (frequency) => tone(frequency, from).resample(to, { quality: 'live' }).trim(0.1, 0.2)

  test('holds back at most 20 ms', () => {
    const build = (input) => input.resample(to, { quality: 'live' })
    const processor = createProcessor({ sampleRate: from, channels: 1, dtype: 'f64' }, build)
    expect(processor.latency).toBeLessThanOrEqual(0.02)
    let behind = 0
    for (const piece of tone(440, from).chunks(37)) {
      behind += piece.duration - (processor.push(piece)?.duration ?? 0)
      expect(behind).toBeLessThanOrEqual(processor.latency + 1e-9)
    }
  })

  test.each([0.05, 0.5, 0.85])('passes %f of the band within 0.1 dB, and adds nothing above -100 dB', (part) => {
    const [got, wanted] = [resampled(part * nyquist), tone(part * nyquist, to).trim(0.1, 0.2)]
    const gain = got.multiply(wanted).mean() / wanted.multiply(wanted).mean()
    expect(Math.abs(20 * Math.log10(gain))).toBeLessThan(0.1)
    expect(got.subtract(wanted.scale(gain)).peak()).toBeLessThan(1e-5)
  })

  test.runIf(to < from).each([1.001, 1.1, 1.9])('leaves under -100 dB of a tone at %f times the band', (part) => {
    expect(resampled(part * nyquist).peak()).toBeLessThan(1e-5)
  })
})
