import type {
  AudioError,
  AudioSamples,
  AudioStream,
  FeatureMatrix,
  PitchTrack,
  Series,
  TimeRegion,
} from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { Either } from 'fp-ts/lib/Either.js'
import { expectTypeOf, test } from 'vitest'

type Take = AudioSamples<'i16', 1, 16_000>
type Live = AudioStream<'i16', 1, 16_000>
declare const take: Take
declare const live: Live
declare const noise: AudioSamples<'f32', 1>

test('speech analyses have their own results, on values and streams', () => {
  expectTypeOf(take.kaldiFbank({ bands: 80 })).toEqualTypeOf<FeatureMatrix<''>>()
  expectTypeOf(live.kaldiMfcc()).toEqualTypeOf<Promise<FeatureMatrix<''>>>()
  expectTypeOf(take.formants().row(0)).toEqualTypeOf<Series<'Hz'>>()
  expectTypeOf(take.pitchTrack({ fMin: 60, fMax: 400 }).probability).toEqualTypeOf<Series<''>>()
  expectTypeOf(A.pitchTrack({ fMin: 60, fMax: 400 })(take)).toEqualTypeOf<Either<AudioError, PitchTrack>>()
  expectTypeOf(live.silentRegions()).toEqualTypeOf<Promise<readonly TimeRegion[]>>()
  expectTypeOf(live.clippedRegions()).toEqualTypeOf<Promise<readonly TimeRegion[]>>()
  // @ts-expect-error The range is required.
  take.pitchTrack({ fMin: 60 })
})

test('the operations keep dtype, channels and rate', () => {
  expectTypeOf(take.denoise({ noise }).trimSilence({ topDb: 30 })).toEqualTypeOf<Take>()
  expectTypeOf(take.addNoise({ noise, snrDb: 10, seed: 1 })).toEqualTypeOf<Take>()
  expectTypeOf(live.denoise({ noise }).timeStretch(2).pitchShift(1)).toEqualTypeOf<Live>()
})
