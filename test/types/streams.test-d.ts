import { open, type AudioError, type AudioSamples, type AudioStream, type Stats } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { expectTypeOf, test } from 'vitest'

declare const floats: AudioStream<'f32', 2>
declare const integers: AudioSamples<'i16', 2>

test('options and operations narrow a stream as they do a value', async () => {
  expectTypeOf(await open('take.wav')).toEqualTypeOf<AudioStream>()
  const stream = (await open('take.wav', { dtype: 'f32' })).toMono().resample(16_000).normalize()
  expectTypeOf(await stream.mapBlocks(A.gain(1)).collect()).toEqualTypeOf<AudioSamples<'f32', 1, 16_000>>()
  expectTypeOf(floats.mix(await open('take.wav'))).toEqualTypeOf<AudioStream<'f32', 2>>()
  // @ts-expect-error dtypes
  floats.concat(integers)
  // @ts-expect-error channel counts
  floats.mix(stream)
})

test('running a stream in /fp gives a TaskEither', () => {
  const job = pipe(A.open('take.wav'), TE.flatMapEither(A.Stream.gain(-3)), TE.flatMap(A.Stream.stats()))
  expectTypeOf(job).toEqualTypeOf<TE.TaskEither<AudioError, Stats>>()
})
