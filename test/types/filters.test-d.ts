import { designFilter, designFir, eqResponse } from 'audio-samples'
import type { AudioError, AudioSamples, FilterDesign, FrequencyResponse, Series, TimeRegion } from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { Either } from 'fp-ts/lib/Either.js'
import { expectTypeOf, test } from 'vitest'

type Stereo = AudioSamples<'i16', 2, 16000>
declare const stereo: Stereo
declare const mono: AudioSamples<'f32', 1>
declare const unknown: AudioSamples

test('filters and augmentation keep the type of their input', () => {
  const design = designFilter({ family: 'bessel', type: 'bandpass', cutoff: [1, 2], sampleRate: 16_000 })
  expectTypeOf(design).toEqualTypeOf<FilterDesign>()
  expectTypeOf(stereo.filter(design).filter({ ...design, zeroPhase: true })).toEqualTypeOf<Stereo>()
  expectTypeOf(stereo.lowpass(1).highpass(1).bandpass(1, 2).bandstop(1, 2)).toEqualTypeOf<Stereo>()
  expectTypeOf(stereo.fir(designFir({ type: 'lowpass', cutoff: 1, taps: 9, sampleRate: 8 }))).toEqualTypeOf<Stereo>()
  expectTypeOf(stereo.equalize([{ type: 'notch', frequency: 50 }]).threeBandEq({})).toEqualTypeOf<Stereo>()
  expectTypeOf(stereo.addNoise({ snrDb: 1, seed: 1 }).randomGain({ seed: 1 })).toEqualTypeOf<Stereo>()
  expectTypeOf(stereo.timeStretch(2).pitchShift(2)).toEqualTypeOf<Stereo>()
  expectTypeOf(A.lowpass(1)(stereo)).toEqualTypeOf<Either<AudioError, Stereo>>()
})

test('results have their own types', () => {
  expectTypeOf(eqResponse([], { frequencies: [1], sampleRate: 8 })).toEqualTypeOf<FrequencyResponse>()
  expectTypeOf(stereo.voiceActivity()).toEqualTypeOf<Series<''>>()
  expectTypeOf(stereo.speechRegions()).toEqualTypeOf<readonly TimeRegion[]>()
})

test('an impulse response has one channel or as many as the audio', () => {
  expectTypeOf(stereo.convolve(mono).convolve(stereo).convolve(unknown).convolve([1])).toEqualTypeOf<Stereo>()
  expectTypeOf(unknown.convolve(stereo)).toEqualTypeOf<AudioSamples>()
  expectTypeOf(A.convolve(mono)(stereo)).toEqualTypeOf<Either<AudioError, Stereo>>()
  // @ts-expect-error two channels cannot serve one
  mono.convolve(stereo)
  // @ts-expect-error nor in the other style
  A.convolve(stereo)(mono)
})

test('options that do not fit together do not compile', () => {
  // @ts-expect-error a band needs two cutoffs
  stereo.filter({ type: 'bandpass', cutoff: 1 })
  // @ts-expect-error an elliptic filter needs its attenuation
  stereo.filter({ family: 'elliptic', type: 'lowpass', cutoff: 1, rippleDb: 1 })
  // @ts-expect-error a Butterworth filter has no ripple
  stereo.filter({ family: 'butterworth', type: 'lowpass', cutoff: 1, rippleDb: 1 })
  // @ts-expect-error a peak needs its gain
  stereo.equalize([{ type: 'peak', frequency: 1 }])
  // @ts-expect-error anything random needs a seed
  stereo.addNoise({ snrDb: 1 })
})
