import { compressionCurve, type AudioError, type AudioSamples, type Loudness, type Series } from 'audio-samples'
import * as A from 'audio-samples/fp'
import type { Either } from 'fp-ts/lib/Either.js'
import { expectTypeOf, test } from 'vitest'

type Take = AudioSamples<'i16', 2, 48_000>
declare const take: Take
declare const voice: AudioSamples<'f32', 1>

test('the processors keep dtype, channels and rate, whatever the side chain is', () => {
  expectTypeOf(take.compress({ sidechain: voice })).toEqualTypeOf<Take>()
  expectTypeOf(take.limit({ ceilingDb: -1 })).toEqualTypeOf<Take>()
  expectTypeOf(take.gate({ rangeDb: 20 }).expand()).toEqualTypeOf<Take>()
  expectTypeOf(take.normalizeLoudness(-16, { truePeakDb: -1 })).toEqualTypeOf<Take>()
  expectTypeOf(A.compress({ ratio: 2 })(take)).toEqualTypeOf<Either<AudioError, Take>>()
})

test('measurements have their own types', () => {
  expectTypeOf(take.loudness()).toEqualTypeOf<Loudness>()
  expectTypeOf(A.loudness()(take)).toEqualTypeOf<Either<AudioError, Loudness>>()
  expectTypeOf(take.gainReduction({ kind: 'limit', ceilingDb: -3 })).toEqualTypeOf<Series<'dB'>>()
  expectTypeOf(compressionCurve([0], { kind: 'gate', rangeDb: 9 })).toEqualTypeOf<Float64Array<ArrayBuffer>>()
})

test('an option of another processor does not compile', () => {
  // @ts-expect-error only the limiter has a ceiling
  take.compress({ ceilingDb: -1 })
  // @ts-expect-error only the gate and the expander have a range
  take.gainReduction({ kind: 'limit', rangeDb: 20 })
  // @ts-expect-error there is no default target
  take.normalizeLoudness()
})
