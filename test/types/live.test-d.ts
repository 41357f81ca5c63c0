import { AudioStream, createProcessor, open, play, type AudioSamples } from 'audio-samples'
import { expectTypeOf, test } from 'vitest'

const format = { sampleRate: 48_000, channels: 1, dtype: 'f32' } as const
declare const tone: AudioSamples<'f32', 1, 48_000>
const stream = tone.toStream()

test('streams of values keep their format', async () => {
  expectTypeOf(stream).toEqualTypeOf<AudioStream<'f32', 1, 48_000>>()
  expectTypeOf(await open([tone], format)).toEqualTypeOf<AudioStream<'f32', 1, 48_000>>()
  expectTypeOf(AudioStream.concat([stream, stream])).toEqualTypeOf<AudioStream<'f32', 1, 48_000>>()
  // @ts-expect-error The dtypes differ.
  AudioStream.mix([stream, stream.convert('i16')])
  expectTypeOf(play(stream)).toEqualTypeOf<Promise<void>>()
})

test("a processor's output has the format that its chain ends in", () => {
  const processor = createProcessor(format, (input) => input.resample(16_000).convert('i16'))
  expectTypeOf(processor.push(tone)).toEqualTypeOf<AudioSamples<'i16', 1, 16_000> | undefined>()
  // @ts-expect-error The channel counts differ.
  processor.push(tone.toStereo())
})

test('measure gives each result under its key', async () => {
  const results = await stream.measure({ peak: (s) => s.peak(), start: (s) => s.take(1).collect() })
  expectTypeOf(results).toEqualTypeOf<{ readonly peak: number; readonly start: AudioSamples<'f32', 1, 48_000> }>()
})

test('encode needs a format', () => {
  expectTypeOf(stream.encode({ format: 'wav' })).toEqualTypeOf<ReadableStream<Uint8Array<ArrayBuffer>>>()
  // @ts-expect-error There is no path to tell it.
  stream.encode({})
})
