// An option that may be absent does not narrow, and a call that must fail does not compile.
import { AudioSamples, AudioStream, createProcessor, decodeWav, open, read, Series, sine } from 'audio-samples'
import type { DType, FeatureMatrix, ReadOptions, Spectrogram, StftOptions } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { pipe } from 'fp-ts/lib/function.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { expectTypeOf, test } from 'vitest'

declare const flag: boolean
declare const mono16: AudioSamples<'f32', 1, 16000>
declare const mono48: AudioSamples<'f32', 1, 48000>
declare const stereo: AudioSamples<'f32', 2, 48000>
declare const stream: AudioStream<'f32', 2, 48000>
declare const wide: AudioSamples
const tone = { frequency: 440, duration: 1, sampleRate: 8000 }

test('an option that is surely there narrows', async () => {
  const clip = await read('a.wav', { dtype: 'f32', channels: 1, sampleRate: 16_000, onWarning: (text) => text.length })
  expectTypeOf(clip).toEqualTypeOf<AudioSamples<'f32', 1, 16000>>()
  expectTypeOf(await read('a.wav', { sampleRate: flag ? 8000 : 16_000 })).toEqualTypeOf<
    AudioSamples<DType, number, 8000 | 16000>
  >()
  expectTypeOf(await read<'f32', 1>('a.wav', { dtype: 'f32', channels: 1 })).toEqualTypeOf<AudioSamples<'f32', 1>>()
  expectTypeOf(stereo.spectrogram<1>({ power: 1, channel: 0 }).unit).toEqualTypeOf<'magnitude'>()
  expectTypeOf(stereo.spectrogram<2>({ channel: 0 }).unit).toEqualTypeOf<'power'>()
  expectTypeOf<Awaited<ReturnType<typeof read<'f32', 1, 16000>>>>().toEqualTypeOf<typeof mono16>()
  expectTypeOf(mono16.spectrogram().unit).toEqualTypeOf<'power'>()
  // @ts-expect-error A misspelt option is still caught.
  await read('a.wav', { dtype: 'f32', samplerate: 8000 })
  // @ts-expect-error The same.
  stereo.stft({ channel: 0, hopSize: 1 })
})

test('an option that may be absent does not', async () => {
  const optional: { dtype?: 'f32'; channels: 1; sampleRate?: 16000 } = { channels: 1 }
  expectTypeOf(await read('a.wav', { sampleRate: flag ? 16_000 : undefined })).toEqualTypeOf<AudioSamples>()
  expectTypeOf(await read('a.wav', optional)).toEqualTypeOf<AudioSamples<DType, 1>>()
  expectTypeOf(await read('a.wav', flag ? { sampleRate: 16_000 } : {})).toEqualTypeOf<AudioSamples>()
  expectTypeOf(await read('a.wav', flag ? { sampleRate: 16_000 } : undefined)).toEqualTypeOf<AudioSamples>()
  expectTypeOf(await read('a.wav', { ...(flag && { sampleRate: 16_000 as const }) })).toEqualTypeOf<AudioSamples>()
  expectTypeOf(await read('a.wav', {} as ReadOptions<'f32', 1, 8000>)).toEqualTypeOf<AudioSamples>()
  expectTypeOf(await open('a.wav', optional)).toEqualTypeOf<AudioStream<DType, 1>>()
  expectTypeOf(decodeWav(new Uint8Array(), optional)).toEqualTypeOf<AudioSamples<DType, 1>>()
  expectTypeOf(A.read('a.wav', optional)).toEqualTypeOf<TaskEither<A.AudioError, AudioSamples<DType, 1>>>()
})

test('where the absent option has a default, the type is either', () => {
  const dtype = flag ? 'i16' : undefined
  expectTypeOf(sine({ ...tone, dtype, channels: flag ? 2 : undefined })).toEqualTypeOf<
    AudioSamples<'i16' | 'f32', 1 | 2>
  >()
  expectTypeOf(AudioSamples.fromMono(new Float32Array(1), { sampleRate: 1, dtype }).dtype).toEqualTypeOf<
    'i16' | 'f32'
  >()
  expectTypeOf(AudioSamples.fromCsv('', { dtype }).dtype).toEqualTypeOf<'i16' | 'f64'>()
  expectTypeOf(mono16.map((level) => level, { dtype }).dtype).toEqualTypeOf<'i16' | 'f32'>()
  expectTypeOf(mono16.withSamples([[0]], { dtype }).dtype).toEqualTypeOf<'i16' | 'f64'>()
  expectTypeOf(mono16.spectrogram({ power: flag ? 1 : undefined }).unit).toEqualTypeOf<'magnitude' | 'power'>()
  expectTypeOf(Series.from([1], { step: 1, unit: flag ? 'Pa' : undefined }).unit).toEqualTypeOf<'Pa' | ''>()
  expectTypeOf(mono16.rmsSeries().map((value) => value, { unit: flag ? 'Pa' : undefined }).unit).toEqualTypeOf<
    'Pa' | 'amplitude'
  >()
  expectTypeOf(mono16.spectrogram().standardize({ variance: flag ? false : undefined }).unit).toEqualTypeOf<
    'power' | ''
  >()
})

test('two literal rates do not combine', () => {
  // @ts-expect-error The rates differ.
  mono16.mix(mono48)
  // @ts-expect-error The rates differ.
  AudioSamples.concat([mono16, wide, mono48])
  // @ts-expect-error The rates differ.
  AudioSamples.stack([mono16, mono48])
  // @ts-expect-error The rates differ.
  pipe(mono16, A.overlay(mono48))
  // @ts-expect-error The rates differ.
  stream.convolve(mono16)
  // @ts-expect-error The rates differ.
  mono16.coherence(mono48)
  // @ts-expect-error The rates differ.
  mono16.siSdr(mono48)
  // @ts-expect-error The step changes the rate.
  mono16.onRange(0, 1, (part) => part.resample(8000))
  // @ts-expect-error The rates differ.
  createProcessor({ sampleRate: 48_000, channels: 1, dtype: 'f32' }, (input) => input).push(mono16)
  expectTypeOf(mono16.mix(mono48.resample(16_000)).mix(sine(tone)).mix(wide)).toEqualTypeOf<typeof mono16>()
  expectTypeOf(wide.mix(mono16)).toEqualTypeOf<AudioSamples>()
})

test('whisperLogMel needs 16 kHz', () => {
  // @ts-expect-error It is at 48 kHz.
  mono48.whisperLogMel()
  // @ts-expect-error It is at 48 kHz.
  pipe(mono48, A.whisperLogMel())
  // @ts-expect-error It is at 48 kHz.
  void stream.toMono().whisperLogMel()
  // @ts-expect-error It is stereo.
  stereo.resample(16_000).whisperLogMel()
  expectTypeOf(mono16.whisperLogMel()).toEqualTypeOf<FeatureMatrix<'', 'f32'>>()
  expectTypeOf(wide.whisperLogMel()).toEqualTypeOf<FeatureMatrix<''>>()
})

test('analysis of known stereo needs a channel', () => {
  // @ts-expect-error No channel.
  stereo.melSpectrogram()
  // @ts-expect-error No channel.
  stereo.melSpectrogram({ bands: 80, power: 1 })
  // @ts-expect-error No channel.
  stereo.pitch({ fMin: 80, fMax: 400 })
  // @ts-expect-error No channel.
  void stream.psd({ onProgress: () => {} })
  // @ts-expect-error No channel.
  pipe(stereo, A.key())
  // @ts-expect-error No channel.
  pipe(stream, A.Stream.mfcc({ hop: 1 }))
  // @ts-expect-error No channel.
  stereo.spectrogram({})
  const parsed = JSON.parse('{}')
  expectTypeOf(stereo.mfcc({ ...parsed, channel: 0 })).toEqualTypeOf(stereo.mfcc(parsed))
  expectTypeOf(stereo.melSpectrogram(parsed)).toExtend<Spectrogram<'mel'>>()
  expectTypeOf(pipe(stereo, A.key(parsed))).toEqualTypeOf(pipe(wide, A.key()))
  expectTypeOf(mono16[flag ? 'mfcc' : 'whisperLogMel']()).toEqualTypeOf<FeatureMatrix<'', 'f32'>>()
  const options: StftOptions = {}
  expectTypeOf(stereo.stft(options)).toEqualTypeOf(stereo.stft({ channel: 'mix' }))
  expectTypeOf(stream.psd({ channel: 0, onProgress: ({ fraction }) => fraction })).resolves.toEqualTypeOf(
    stereo.toMono().psd(),
  )
  expectTypeOf(pipe(stereo, A.key({ channel: 1 }))).toEqualTypeOf(pipe(wide, A.key()))
  expectTypeOf(sine({ ...tone, channels: flag ? 1 : 2 }).key()).toEqualTypeOf(wide.key())
  expectTypeOf((flag ? mono16 : mono48).spectrogram({ power: 1 })).toEqualTypeOf<
    Spectrogram<'linear', 'magnitude', 'f32'>
  >()
  expectTypeOf((flag ? mono16 : stereo).key({ channel: 0 })).toEqualTypeOf(wide.key())
})

test('generic functions compile, and keep their type parameters', () => {
  const load = <D extends DType, R extends number>(dtype: D, sampleRate: R): Promise<AudioSamples<D, 1, R>> =>
    read('a.wav', { dtype, sampleRate, channels: 1 })
  const make = <D extends DType>(dtype: D): AudioSamples<D, 1> => sine({ ...tone, dtype })
  function analyse<D extends DType, C extends number, R extends number>(
    a: AudioSamples<D, C, R>,
    b: AudioSamples<D, C, R>,
  ): AudioSamples<D, C, R> {
    a.melSpectrogram().toDb()
    a.whisperLogMel()
    pipe(a, A.mfcc())
    return a.mix(b).mix(mono16)
  }
  const withOptions = <Options extends StftOptions>(options: Options) => stereo.stft(options)
  const readWith = <Options extends { dtype: 'f32' }>(options: Options): Promise<AudioSamples<'f32'>> =>
    read('a.wav', options)
  expectTypeOf(load('i16', 8000)).resolves.toEqualTypeOf<AudioSamples<'i16', 1, 8000>>()
  expectTypeOf(analyse(make('u8'), make('u8'))).toEqualTypeOf<AudioSamples<'u8', 1>>()
  expectTypeOf(withOptions({})).toEqualTypeOf(stereo.toMono().stft())
  expectTypeOf(readWith({ dtype: 'f32' })).resolves.toExtend<AudioSamples>()
  expectTypeOf(stereo).toExtend<AudioSamples>()
})
