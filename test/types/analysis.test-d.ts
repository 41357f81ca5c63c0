import type { AudioError, AudioSamples, Beats, FeatureMatrix, Series, Spectrogram, Spectrum, Stft } from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { Either } from 'fp-ts/lib/Either.js'
import { expectTypeOf, test } from 'vitest'

type Mono = AudioSamples<'i16', 1, 48_000>
declare const take: AudioSamples<'i16', 2, 48_000>
declare const mono: Mono

test('a spectrogram has its scale and unit in its type', () => {
  expectTypeOf(mono.spectrogram()).toEqualTypeOf<Spectrogram<'linear', 'power'>>()
  expectTypeOf(mono.melSpectrogram({ bands: 40 })).toEqualTypeOf<Spectrogram<'mel', 'power'>>()
  expectTypeOf(mono.melSpectrogram({ power: 1 })).toEqualTypeOf<Spectrogram<'mel', 'magnitude'>>()
  expectTypeOf(mono.cqt().toDb().sliceTime(1).sliceFrequency(100)).toEqualTypeOf<Spectrogram<'log', 'dB'>>()
  expectTypeOf(mono.stft().magnitude().toMel()).toEqualTypeOf<Spectrogram<'mel', 'magnitude'>>()
  expectTypeOf(mono.stft().power().toMel().toDb().mfcc()).toEqualTypeOf<FeatureMatrix<''>>()
  expectTypeOf(mono.stft().phase().row(3)).toEqualTypeOf<Series<'radians'>>()
  expectTypeOf(A.melSpectrogram()(mono)).toEqualTypeOf<Either<AudioError, Spectrogram<'mel', 'power'>>>()
  expectTypeOf(mono.spectrogram()).toExtend<Spectrogram>()
})

test('a spectrum has its unit in its type', () => {
  expectTypeOf(mono.spectrum().toDb()).toEqualTypeOf<Spectrum<'dB'>>()
  expectTypeOf(mono.psd().toDb()).toEqualTypeOf<Spectrum<'dB/Hz'>>()
})

test('audio that comes back is mono, with the dtype and rate that went in', () => {
  expectTypeOf(take.stft({ channel: 0 })).toEqualTypeOf<Stft<'i16', 48_000>>()
  expectTypeOf(
    take
      .stft({ channel: 0 })
      .mask(() => 1)
      .inverse(),
  ).toEqualTypeOf<Mono>()
  expectTypeOf(take.envelope({ channel: 'mix' })).toEqualTypeOf<Mono>()
  expectTypeOf(take.hpss({ channel: 1 }).harmonic).toEqualTypeOf<Mono>()
  expectTypeOf(A.envelope({ channel: 0 })(take)).toEqualTypeOf<Either<AudioError, Mono>>()
})

test('music results are read-only', () => {
  expectTypeOf(mono.onsets()).toEqualTypeOf<readonly number[]>()
  expectTypeOf(mono.beats()).toEqualTypeOf<Beats>()
  expectTypeOf(mono.key().mode).toEqualTypeOf<'major' | 'minor'>()
  expectTypeOf(mono.pitch({ fMin: 65, fMax: 500 }).times).toEqualTypeOf<readonly number[]>()
})

test('a step that does not suit the unit or the scale does not compile', () => {
  // @ts-expect-error it is in decibels already
  mono.melSpectrogram().toDb().toDb()
  // @ts-expect-error it is in decibels already
  mono.psd().toDb().toDb()
  // @ts-expect-error angles have no level
  mono.stft().phase().toDb()
  // @ts-expect-error bands add powers, not decibels
  mono.spectrogram().toDb().toMel()
  // @ts-expect-error it is on the mel scale already
  mono.melSpectrogram().toMel()
  // @ts-expect-error MFCCs come from mel bands
  mono.spectrogram().mfcc()
  // @ts-expect-error decibels cannot weight a mean
  mono.spectrum().toDb().centroid()
  // @ts-expect-error there is no default range
  mono.pitch({ method: 'pyin' })
})
