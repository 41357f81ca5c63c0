import { AudioSamples, chirp, hzToMel, pinkNoise, sine, square } from 'audio-samples'
import type { AudioError, AudioJson, AudioTransferable } from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { Either } from 'fp-ts/lib/Either.js'
import { expectTypeOf, test } from 'vitest'

const size = { frames: 4, sampleRate: 8000 }
declare const audio: AudioSamples<'i16', 2, 8000>

test('generators infer the dtype and the channel count', () => {
  expectTypeOf(square({ ...size, frequency: 1 })).toEqualTypeOf<AudioSamples<'f32', 1>>()
  expectTypeOf(pinkNoise({ ...size, seed: 1, dtype: 'u8', channels: 2 })).toEqualTypeOf<AudioSamples<'u8', 2>>()
  expectTypeOf(A.chirp({ ...size, from: 1, to: 2 })).toEqualTypeOf<Either<AudioError, AudioSamples<'f32', 1>>>()
  // @ts-expect-error noise needs a seed
  pinkNoise(size)
  // @ts-expect-error a sine has no harmonics to limit
  sine({ ...size, frequency: 1, bandLimited: false })
  // @ts-expect-error there is no such sweep
  chirp({ ...size, from: 1, to: 2, method: 'quadratic' })
})

test('units are plain in the main entry and an Either in /fp', () => {
  expectTypeOf(hzToMel(1)).toEqualTypeOf<number>()
  expectTypeOf(A.midiToNote(60)).toEqualTypeOf<Either<AudioError, string>>()
})

test('readers know only what they were told', () => {
  expectTypeOf(audio.toJSON()).toEqualTypeOf<AudioJson>()
  expectTypeOf(AudioSamples.fromJSON('')).toEqualTypeOf<AudioSamples>()
  expectTypeOf(AudioSamples.fromCsv('')).toEqualTypeOf<AudioSamples<'f64'>>()
  expectTypeOf(AudioSamples.fromCsv('', { dtype: 'i16' })).toEqualTypeOf<AudioSamples<'i16'>>()
  expectTypeOf(AudioSamples.fromNpy(audio.toNpy(), { sampleRate: 1 })).toEqualTypeOf<AudioSamples>()
  expectTypeOf(AudioSamples.fromNpy(audio.toNpy(), { sampleRate: 1, dtype: 'i24' })).toEqualTypeOf<
    AudioSamples<'i24'>
  >()
  expectTypeOf(A.toCsv()(audio)).toEqualTypeOf<Either<AudioError, string>>()
})

test('a message keeps the type of its audio, and its buffers are a transfer list', () => {
  const message = audio.toTransferable()
  expectTypeOf(message).toEqualTypeOf<AudioTransferable<'i16', 2, 8000>>()
  expectTypeOf(AudioSamples.fromTransferable(message)).toEqualTypeOf<AudioSamples<'i16', 2, 8000>>()
  expectTypeOf(message.buffers).toExtend<Transferable[]>()
})
