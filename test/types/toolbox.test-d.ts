import { AudioSamples, type AudioError, type DType } from 'audio-samples'
import * as A from 'audio-samples/fp'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { ReadonlyNonEmptyArray } from 'fp-ts/lib/ReadonlyNonEmptyArray.js'
import { expectTypeOf, test } from 'vitest'

type Audio<C extends number, D extends DType = 'f32'> = AudioSamples<D, C, 8000>
type Result<A> = E.Either<AudioError, A>

declare const mono: Audio<1>
declare const stereo: Audio<2>
declare const surround: Audio<6>
declare const integers: Audio<2, 'i16'>
declare const wide: AudioSamples
declare const indices: number[]

test('channel counts narrow', () => {
  expectTypeOf(surround.channel(0)).toEqualTypeOf<Audio<1>>()
  expectTypeOf(surround.toStereo()).toEqualTypeOf<Audio<2>>()
  expectTypeOf(mono.toChannelCount(6)).toEqualTypeOf<Audio<6>>()
  expectTypeOf(mono.pan(0)).toEqualTypeOf<Audio<2>>()
  expectTypeOf(surround.selectChannels([0, 1])).toEqualTypeOf<Audio<2>>()
  expectTypeOf(surround.selectChannels(indices)).toEqualTypeOf<Audio<number>>()
  expectTypeOf(mono.remix([[1], [2], [3]])).toEqualTypeOf<Audio<3>>()
  expectTypeOf(wide.toMidSide()).toEqualTypeOf<AudioSamples<DType, 2>>()
  expectTypeOf(A.selectChannels([0, 1])(surround)).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(pipe(mono, A.remix([[1], [2]]), E.flatMap(A.balance(0)))).toEqualTypeOf<Result<Audio<2>>>()
})

test('stack adds up the counts that are known', () => {
  expectTypeOf(AudioSamples.stack([mono, mono])).toEqualTypeOf<Audio<2>>()
  expectTypeOf(A.stack([stereo, surround, mono])).toEqualTypeOf<Result<Audio<9>>>()
  expectTypeOf(AudioSamples.stack([mono, wide])).toEqualTypeOf<Audio<number>>()
  expectTypeOf(AudioSamples.stack([mono, mono.toChannelCount(1000)])).toEqualTypeOf<Audio<number>>()
  expectTypeOf(AudioSamples.stack([mono, mono as Audio<1 | 2>])).toEqualTypeOf<Audio<number>>()
  expectTypeOf(AudioSamples.stack(stereo.splitChannels())).toEqualTypeOf<Audio<number>>()
})

test('lists that cannot be empty say so, and go back in', () => {
  expectTypeOf(stereo.split(1)).toEqualTypeOf<ReadonlyNonEmptyArray<Audio<2>>>()
  expectTypeOf(A.splitChannels()(stereo)).toEqualTypeOf<ReadonlyNonEmptyArray<Audio<1>>>()
  expectTypeOf(stereo.splitOnSilence()).toEqualTypeOf<readonly Audio<2>[]>()
  expectTypeOf(AudioSamples.concat(stereo.split(1))).toEqualTypeOf<Audio<2>>()
  expectTypeOf(pipe(stereo, A.split(1), E.flatMap(A.concatAll))).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(A.frames()(stereo)).toEqualTypeOf<Iterable<number[]>>()
  expectTypeOf(A.windows(4, 2)(stereo)).toEqualTypeOf<Result<Iterable<Audio<2>>>>()
})

test('map keeps the dtype unless one is named', () => {
  expectTypeOf(integers.map(Math.abs)).toEqualTypeOf<Audio<2, 'i16'>>()
  expectTypeOf(integers.map(Math.abs, { dtype: 'f32' })).toEqualTypeOf<Audio<2>>()
  expectTypeOf(pipe(integers, A.map(Math.abs))).toEqualTypeOf<Result<Audio<2, 'i16'>>>()
  expectTypeOf(integers.reduce((sum, level) => sum + level, 0)).toEqualTypeOf<number>()
})

test('steps may be in either style, and see the type of their part', () => {
  const wideStep = (audio: AudioSamples): AudioSamples => audio
  const results = [
    stereo.onRange(0, 1, (part) => part.swapChannels()),
    stereo.onRange(0, 1, A.gain(-6)),
    stereo.onRange(0, 1, wideStep),
    stereo.onChannels([0], A.gain(-6)),
    stereo.mapWindows(4, 2, A.reverse()),
  ] as const
  for (const result of results) expectTypeOf(result).toEqualTypeOf<Audio<2>>()
  surround.onChannels([0, 1], (part) => (expectTypeOf(part).toEqualTypeOf<Audio<2>>(), part))
  expectTypeOf(stereo.mapChannels(A.gain(-6))).toEqualTypeOf<Audio<2>>()
  expectTypeOf(stereo.mapChannels((part) => part.convert('i16'))).toEqualTypeOf<Audio<2, 'i16'>>()
  expectTypeOf(
    pipe(
      stereo,
      A.onRange(0, 1, (part) => part.reverse()),
    ),
  ).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(pipe(stereo, A.onRange(0, 1, A.gain(-6)))).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(pipe(stereo, A.onChannels([0], A.gain(-6)))).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(pipe(stereo, A.mapChannels(A.gain(-6)))).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(stereo.pipe(A.mapWindows(4, 2, A.gain(-6)))).toEqualTypeOf<Audio<2>>()
  expectTypeOf(A.onRange(0, 1, A.gain(-6))(stereo)).toEqualTypeOf<Result<Audio<2>>>()
})

test('proven mismatches do not compile', () => {
  // @ts-expect-error the dtypes differ
  stereo.concat(integers)
  // @ts-expect-error the channel counts differ
  AudioSamples.concat([stereo, stereo, mono])
  // @ts-expect-error the dtypes differ
  A.stack([mono, integers])
  // @ts-expect-error the list is empty
  A.concatAll([])
  // @ts-expect-error the channel counts differ
  stereo.overlay(mono)
  // @ts-expect-error the channel counts differ
  stereo.multiply(mono)
  // @ts-expect-error the dtypes differ
  pipe(stereo, A.add(integers))
  // @ts-expect-error the dtypes differ
  stereo.snrDb(integers)
  // @ts-expect-error the channel counts differ
  stereo.delayTo(mono)
  // @ts-expect-error the step changes the dtype
  stereo.onRange(0, 1, (part) => part.convert('i16'))
  // @ts-expect-error the step changes the channel count
  stereo.onChannels([0], A.toStereo())
  // @ts-expect-error the step must give mono
  stereo.mapChannels((part) => part.toStereo())
})

test('stereo-only calls do not compile on other counts', () => {
  // @ts-expect-error mono
  mono.toMidSide()
  // @ts-expect-error mono
  A.fromMidSide()(mono)
  // @ts-expect-error mono
  mono.balance(0)
  // @ts-expect-error mono
  mono.swapChannels()
  // @ts-expect-error six channels
  surround.pan(0)
})

test('wide types, numbers and arrays compile', () => {
  expectTypeOf(stereo.concat(wide).add(wide).add(1).add([1]).add(new Float32Array(1))).toEqualTypeOf<Audio<2>>()
  expectTypeOf(pipe(stereo, A.multiply(2))).toEqualTypeOf<Result<Audio<2>>>()
  expectTypeOf(wide.swapChannels().insert(mono, { at: 0 }).alignTo(integers)).toEqualTypeOf<AudioSamples>()
})
