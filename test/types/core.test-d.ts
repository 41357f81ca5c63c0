import { AudioSamples, read, sine, type AudioError, type DType } from 'audio-samples'
import * as A from 'audio-samples/fp'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Option } from 'fp-ts/lib/Option.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { expectTypeOf, test } from 'vitest'

declare const stereo: AudioSamples<'i16', 2>
declare const mono: AudioSamples<'i16', 1>
declare const floats: AudioSamples<'f32', 2>
declare const wide: AudioSamples
const sampleRate = 8000

test('constructors infer the dtype and the channel count, and leave the rate wide', () => {
  const samples = new Int16Array(2)
  expectTypeOf(AudioSamples.fromMono(samples, { sampleRate })).toEqualTypeOf<AudioSamples<'i16', 1>>()
  expectTypeOf(AudioSamples.fromMono([1], { sampleRate })).toEqualTypeOf<AudioSamples<'f64', 1>>()
  expectTypeOf(AudioSamples.fromMono(new Int32Array(1), { sampleRate, dtype: 'i24' })).toEqualTypeOf<
    AudioSamples<'i24', 1>
  >()
  expectTypeOf(AudioSamples.fromMono(samples as ArrayLike<number>, { sampleRate })).toEqualTypeOf<
    AudioSamples<DType, 1>
  >()
  expectTypeOf(AudioSamples.fromChannels([samples, samples], { sampleRate })).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(AudioSamples.fromChannels([samples].concat([]), { sampleRate })).toEqualTypeOf<AudioSamples<'i16'>>()
  expectTypeOf(AudioSamples.fromInterleaved(samples, { sampleRate, channels: 2 })).toEqualTypeOf<
    AudioSamples<'i16', 2>
  >()
  expectTypeOf(
    AudioSamples.fromFrames(
      [
        [1, 2],
        [3, 4],
      ],
      { sampleRate },
    ),
  ).toEqualTypeOf<AudioSamples<'f64', 2>>()
  expectTypeOf(sine({ frequency: 1, duration: 1, sampleRate })).toEqualTypeOf<AudioSamples<'f32', 1>>()
  expectTypeOf(stereo.withSamples([new Float32Array(1), new Float32Array(1)])).toEqualTypeOf<AudioSamples<'f32', 2>>()
  expectTypeOf(stereo.channelData(0)).toEqualTypeOf<Int16Array<ArrayBuffer>>()
  // @ts-expect-error The wanted type must not talk the constructor into a dtype.
  const wrong: AudioSamples<'f32'> = AudioSamples.fromMono(samples, { sampleRate })
  void wrong
})

test('the type survives a chain of methods', () => {
  const chained = stereo.trim(0, 1).normalize().fadeIn(0.1).mix(stereo).gain(-3)
  expectTypeOf(chained).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(chained.convert('f32').toMono().resample(16_000)).toEqualTypeOf<AudioSamples<'f32', 1, 16_000>>()
  expectTypeOf(stereo.pipe(A.gain(1), (audio) => audio.toMono(), A.fadeOut(1))).toEqualTypeOf<AudioSamples<'i16', 1>>()
})

test('the type survives a data-last pipe', () => {
  const piped = pipe(stereo, A.trim(0, 1), E.flatMap(A.normalize()), E.flatMap(A.mix(stereo)), E.map(A.copy()))
  expectTypeOf(piped).toEqualTypeOf<E.Either<AudioError, AudioSamples<'i16', 2>>>()
  expectTypeOf(pipe(piped, E.flatMap(A.resample(16_000)))).toEqualTypeOf<
    E.Either<AudioError, AudioSamples<'i16', 2, 16_000>>
  >()
  expectTypeOf(pipe(stereo, A.rms())).toEqualTypeOf<number>()
  expectTypeOf(pipe(stereo, A.at(0))).toEqualTypeOf<Option<number>>()
})

test('a mismatch that the types prove does not compile', () => {
  // @ts-expect-error dtypes
  stereo.mix(floats)
  // @ts-expect-error channel counts
  stereo.mix(mono)
  // @ts-expect-error dtypes, in a list
  AudioSamples.mix([stereo, wide, floats])
  // @ts-expect-error channel counts, in a list
  A.mixAll([stereo, mono])
  // @ts-expect-error an empty list
  A.mixAll([])
  // @ts-expect-error dtypes, data-last
  pipe(stereo, A.mix(floats))
  // @ts-expect-error dtypes, data-last, in an Either
  pipe(E.right(stereo), E.flatMap(A.mix(floats)))
  // @ts-expect-error an unknown option
  stereo.normalize({ targetDB: -1 })
})

test('a plain read result needs no cast', async () => {
  const take = await read('take.wav')
  expectTypeOf(take).toEqualTypeOf<AudioSamples>()
  expectTypeOf(stereo.mix(take)).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(take.mix(stereo)).toEqualTypeOf<AudioSamples>()
  expectTypeOf(AudioSamples.mix([stereo, take])).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(AudioSamples.mix([stereo].concat([]))).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(pipe(A.read('take.wav'), TE.flatMapEither(A.trim(2, 30)), TE.map(A.rms()))).toEqualTypeOf<
    TE.TaskEither<AudioError, number>
  >()
})

test('guards narrow', () => {
  if (wide.hasDType('f32') && wide.isStereo() && wide.hasSampleRate(48_000)) {
    expectTypeOf(wide.gain(1)).toEqualTypeOf<AudioSamples<'f32', 2, 48_000>>()
  }
  if (A.isMono()(wide)) expectTypeOf(wide.channelCount).toEqualTypeOf<1>()
  if (!stereo.isMono()) expectTypeOf(stereo).toEqualTypeOf<AudioSamples<'i16', 2>>()
})
