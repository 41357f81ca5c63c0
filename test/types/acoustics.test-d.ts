import type { AudioError, AudioSamples, AudioStream, Distortion, Series, SoundLevel, Spectrum } from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { Either } from 'fp-ts/lib/Either.js'
import { expectTypeOf, test } from 'vitest'

type Take = AudioSamples<'i16', 2, 48_000>
declare const take: Take
declare const mono: AudioSamples<'f32', 1, 48_000>
declare const stream: AudioStream<'i16', 1>

test('audio that comes back keeps its type', () => {
  expectTypeOf(take.frequencyWeight('A')).toEqualTypeOf<Take>()
  expectTypeOf(take.deconvolve(mono)).toEqualTypeOf<Take>()
  // @ts-expect-error: a stereo excitation needs a stereo recording
  mono.deconvolve(take)
  // @ts-expect-error: the channel counts differ
  take.siSdr(mono)
  // @ts-expect-error: there is no such curve
  take.frequencyWeight('B')
})

test('results have their units, and a time may be missing', () => {
  expectTypeOf(mono.soundLevel().levels).toEqualTypeOf<Series<'dB'>>()
  expectTypeOf(mono.octaveBands()).toEqualTypeOf<Spectrum<'dB'>>()
  expectTypeOf(mono.crossSpectrum(mono).magnitude).toEqualTypeOf<Spectrum<'power/Hz'>>()
  expectTypeOf(mono.transferFunction(take).magnitude).toEqualTypeOf<Spectrum<'amplitude'>>()
  expectTypeOf(mono.reverberation().t30).toEqualTypeOf<number | undefined>()
  expectTypeOf(A.soundLevel()(mono)).toEqualTypeOf<Either<AudioError, SoundLevel>>()
})

test('the meters work on streams', () => {
  expectTypeOf(stream.soundLevel()).toEqualTypeOf<Promise<SoundLevel>>()
  expectTypeOf(stream.calibrationDb(94)).toEqualTypeOf<Promise<number>>()
  expectTypeOf(stream.distortion()).toEqualTypeOf<Promise<Distortion>>()
})
