import { FeatureMatrix, Series, Spectrum } from 'audio-samples'
import type { AnalysisResult, AudioError, AudioSamples, DType, SeriesPeak, Spectrogram } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { flatMap, type Either } from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { expectTypeOf, test } from 'vitest'

type F32 = Float32Array<ArrayBuffer>
type Floats = F32 | Float64Array<ArrayBuffer>
declare const clip: AudioSamples<'f32', 1, 16_000>
declare const unknownClip: AudioSamples
const pressure = Series.from([1], { step: 1, unit: 'Pa' })

test("a user's result has its unit in its type", () => {
  expectTypeOf(pressure).toEqualTypeOf<Series<'Pa'>>()
  expectTypeOf(Spectrum.from([1], { frequencies: [1] })).toEqualTypeOf<Spectrum<''>>()
  expectTypeOf(FeatureMatrix.from([[1]], { times: [0], unit: 'dB' }).overTime('max')).toEqualTypeOf<Spectrum<'dB'>>()
  expectTypeOf(pressure.map(Math.abs).shiftTime(1)).toEqualTypeOf<Series<'Pa'>>()
  expectTypeOf(pressure.map(Math.abs, { unit: 'power' }).toDb()).toEqualTypeOf<Series<'dB'>>()
  expectTypeOf(unknownClip.melSpectrogram().map(Math.sqrt, { unit: 'magnitude' })).toEqualTypeOf<
    Spectrogram<'mel', 'magnitude'>
  >()
  expectTypeOf(unknownClip.spectrogram().standardize().unit).toEqualTypeOf<''>()
  expectTypeOf(unknownClip.spectrogram().standardize({ variance: false }).unit).toEqualTypeOf<'power'>()
  expectTypeOf(Spectrum.fromJSON({}).toDb().unit).toEqualTypeOf<'dB' | 'dB/Hz'>()
})

test('what does not suit the unit or the axes does not compile', () => {
  // @ts-expect-error pascals are not known to be amplitudes
  pressure.toDb()
  // @ts-expect-error the unit is not given
  const wrong: Series<'Hz'> = Series.from([1], { step: 1 })
  // @ts-expect-error the times are missing
  Series.from([1], { unit: wrong.unit })
  // @ts-expect-error either times or a step
  Series.from([1], { times: [0], step: 1 })
  // @ts-expect-error decibels are not magnitudes
  clip.spectrogram().toDb().toAudio({ seed: 1 })
  // @ts-expect-error a constant-Q transform has no inverse here
  clip.cqt().toAudio({ seed: 1 })
  // @ts-expect-error anything random needs a seed
  clip.spectrogram().toAudio({})
})

test('a shape is a tuple', () => {
  expectTypeOf(pressure.shape).toEqualTypeOf<readonly [number]>()
  expectTypeOf(clip.mfcc().shape).toEqualTypeOf<readonly [number, number]>()
  expectTypeOf(clip.fft().shape).toEqualTypeOf<readonly [number, number]>()
})

test('the array of an f32 result needs no cast', () => {
  expectTypeOf(clip.melSpectrogram().toDb().delta().standardize().toArray({ order: 'time' })).toEqualTypeOf<F32>()
  expectTypeOf(clip.whisperLogMel().row(0).toArray()).toEqualTypeOf<F32>()
  expectTypeOf(clip.stft().toArray()).toEqualTypeOf<F32>()
  expectTypeOf(clip.fft().power().overTime('sum').toDb().toArray()).toEqualTypeOf<F32>()
  expectTypeOf(Series.from(new Float32Array(1), { step: 1 }).toArray()).toEqualTypeOf<F32>()
  expectTypeOf(unknownClip.mfcc().toArray()).toEqualTypeOf<Floats>()
  expectTypeOf(pressure.toArray()).toEqualTypeOf<Floats>()
})

test('code that never names the precision is not bound by it', () => {
  const smooth = (series: Series<'amplitude'>): Series<'amplitude'> => series
  let levels = clip.rmsSeries()
  levels = smooth(levels)
  const all = [clip.mfcc()]
  all.push(unknownClip.mfcc(), clip.convert('f64').mfcc())
  const centroid = <D extends DType>(audio: AudioSamples<D>): Series<'Hz'> => audio.spectralCentroid()
  const values = <D extends DType>(audio: AudioSamples<D>): Floats => audio.mfcc().toArray()
  const inDb = <U extends 'amplitude' | 'power/Hz'>(spectrum: Spectrum<U>): Spectrum => spectrum.toDb()
  expectTypeOf([levels, centroid(clip), inDb(clip.spectrum()), ...all]).toExtend<AnalysisResult[]>()
  const readOnly: Readonly<Series> = levels
  expectTypeOf(readOnly.toArray()).toEqualTypeOf<Floats>()
  expectTypeOf([clip.mfcc(), unknownClip.psd()].map((result) => result.toArray())).toExtend<Floats[]>()
  expectTypeOf(values(clip)).toEqualTypeOf<Floats>()
  expectTypeOf(clip.melSpectrogram<1>({ power: 1 }).unit).toEqualTypeOf<'magnitude'>()
})

test('the data-last forms keep the types', () => {
  const { Results } = A
  type Or<Result> = Either<AudioError, Result>
  expectTypeOf(Results.Series.from([1], { step: 1, unit: 'Pa' })).toEqualTypeOf<Or<Series<'Pa'>>>()
  expectTypeOf(Results.Series.peaks()(pressure)).toEqualTypeOf<Or<readonly SeriesPeak[]>>()
  expectTypeOf(Results.Series.map(Math.abs)(pressure)).toEqualTypeOf<Or<Series<'Pa'>>>()
  expectTypeOf(Results.Series.mean()(pressure)).toEqualTypeOf<number>()
  expectTypeOf(Results.Spectrum.toDb()(unknownClip.psd())).toEqualTypeOf<Or<Spectrum<'dB/Hz'>>>()
  expectTypeOf(Results.Spectrogram.toDb()(clip.melSpectrogram())).toEqualTypeOf<Or<Spectrogram<'mel', 'dB', 'f32'>>>()
  expectTypeOf(Results.Spectrogram.toArray()(clip.melSpectrogram())).toEqualTypeOf<Or<F32>>()
  const level = pipe(
    A.spectrogram()(clip),
    flatMap(Results.Spectrogram.toMel()),
    flatMap(Results.Spectrogram.overRows('sum')),
    flatMap(Results.Series.toDb()),
  )
  expectTypeOf(level).toEqualTypeOf<Or<Series<'dB', 'f32'>>>()
  // @ts-expect-error pascals are not known to be amplitudes
  Results.Series.toDb()(pressure)
})
