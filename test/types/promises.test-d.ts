// What the types promise across families.
import { AudioSamples, createWriter, open, read, type Spectrogram, type Step } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { pipe } from 'fp-ts/lib/function.js'
import { expectTypeOf, test } from 'vitest'

declare const stereo: AudioSamples<'i16', 2>
declare const mono: AudioSamples<'i16', 1>
declare const floats: AudioSamples<'f32', 2>
declare const wide: AudioSamples
declare const unknown: unknown

test('every call on two values refuses a mismatch that the types prove, and takes a wide value', () => {
  // @ts-expect-error dtypes
  stereo.subtract(floats)
  // @ts-expect-error channel counts
  stereo.overlay(mono)
  // @ts-expect-error dtypes
  stereo.insert(floats, { at: 0 })
  // @ts-expect-error channel counts
  pipe(stereo, A.snrDb(mono))
  // @ts-expect-error dtypes
  pipe(stereo, A.crossCorrelation(floats))
  // @ts-expect-error dtypes, in a list
  A.stack([stereo, floats])
  // @ts-expect-error channel counts, in a list
  AudioSamples.concat([stereo, mono])
  // @ts-expect-error stereo only
  pipe(mono, A.balance(0))
  // @ts-expect-error stereo only
  mono.swapChannels()
  expectTypeOf(stereo.subtract(wide).overlay(wide).alignTo(wide)).toEqualTypeOf<AudioSamples<'i16', 2>>()
  expectTypeOf(wide.toMidSide()).toEqualTypeOf<AudioSamples<typeof wide.dtype, 2>>()
})

test('reading options, AudioSamples.is and toDb narrow', async () => {
  const options = { dtype: 'f32', channels: 1, sampleRate: 16_000 } as const
  expectTypeOf(await read('a.wav', options)).toEqualTypeOf<AudioSamples<'f32', 1, 16_000>>()
  expectTypeOf(await (await open('a.wav', options)).collect()).toEqualTypeOf<AudioSamples<'f32', 1, 16_000>>()
  if (AudioSamples.is(unknown)) expectTypeOf(unknown).toEqualTypeOf<AudioSamples>()
  expectTypeOf(mono.melSpectrogram().toDb()).toEqualTypeOf<Spectrogram<'mel', 'dB'>>()
  // @ts-expect-error decibels already
  mono.melSpectrogram().toDb().toDb()
  const writer = await createWriter('a.wav', { sampleRate: 8000, channels: 2, dtype: 'i16' })
  // @ts-expect-error dtypes
  await writer.append(floats)
})

test('one Step serves every call that takes a step', () => {
  const quieter: Step<AudioSamples<'i16', 1>, AudioSamples<'i16', 1>> = A.gain(-6)
  expectTypeOf(mono.pipe(quieter).onRange(0, 1, quieter).mapWindows(8, 4, quieter)).toEqualTypeOf<typeof mono>()
  expectTypeOf(stereo.onChannels([0], quieter).mapChannels(quieter)).toEqualTypeOf<typeof stereo>()
})
