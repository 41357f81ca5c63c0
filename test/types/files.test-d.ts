import {
  AudioSamples,
  createWriter,
  decodeWav,
  encode,
  read,
  write,
  type AudioError,
  type AudioWriter,
  type WriteResult,
} from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { expectTypeOf, test } from 'vitest'

declare const bytes: Uint8Array
declare const stereo: AudioSamples<'i16', 2>

test('options narrow what read gives, and nothing else does', async () => {
  expectTypeOf(await read('a.wav')).toEqualTypeOf<AudioSamples>()
  expectTypeOf(await read('a.wav', { dtype: 'f32', channels: 1, sampleRate: 16000 })).toEqualTypeOf<
    AudioSamples<'f32', 1, 16000>
  >()
  expectTypeOf(decodeWav(bytes, { dtype: 'i16' })).toEqualTypeOf<AudioSamples<'i16'>>()
  expectTypeOf(A.read('a.wav', { channels: 2 })).toEqualTypeOf<
    TaskEither<AudioError, AudioSamples<AudioSamples['dtype'], 2>>
  >()
  // @ts-expect-error: the file may hold any dtype
  const wished: AudioSamples<'f32'> = await read('a.wav')
  void wished
})

test('a plain read result needs no cast', async () => {
  const take = await read('a.wav')
  expectTypeOf(stereo.mix(take)).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(await write('b.wav', take.toMidSide())).toEqualTypeOf<WriteResult>()
  expectTypeOf(A.write('b.wav')(take)).toEqualTypeOf<TaskEither<AudioError, WriteResult>>()
  // @ts-expect-error: there is no path to tell the format
  void encode(take, {})
})

test('a writer takes only audio that may match', async () => {
  const options = { sampleRate: 8000, channels: 2, dtype: 'i16' } as const
  await using writer = await createWriter('a.wav', options)
  expectTypeOf(A.createWriter('a.wav', options)).toEqualTypeOf<TaskEither<AudioError, AudioWriter<'i16', 2>>>()
  await writer.append(stereo)
  await writer.append(await read('b.wav'))
  // @ts-expect-error: f32 is not i16
  await writer.append(stereo.convert('f32'))
  // @ts-expect-error: one channel is not two
  await writer.append(stereo.toMono())
})

test('the byte format gives the dtype', () => {
  const options = { channels: 2, sampleRate: 8000 } as const
  expectTypeOf(AudioSamples.fromBytes(bytes, { ...options, format: 's8' })).toEqualTypeOf<AudioSamples<'u8', 2>>()
  expectTypeOf(AudioSamples.fromBytes(bytes, { ...options, format: 'mulaw' }).dtype).toEqualTypeOf<'i16'>()
  expectTypeOf(AudioSamples.fromBytes(bytes, { ...options, format: 'u24be-low' }).dtype).toEqualTypeOf<'i24'>()
  expectTypeOf(AudioSamples.fromBytes(bytes, { ...options, format: 's32le' }).dtype).toEqualTypeOf<'i32'>()
  expectTypeOf(AudioSamples.fromBytes(bytes, { ...options, format: 'f32be' }).dtype).toEqualTypeOf<'f32'>()
})
