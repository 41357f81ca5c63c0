// What a call needs of its audio, for the compiler. Each is `unknown` unless the types prove that the call will fail.
// Then it is a sentence, which no audio is, so the compile error names the fix.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { DType } from '../base/dtype.js'

/**
 * `unknown` where a value could be both `A` and `B`, and otherwise `never`. Unlike a conditional type it is also
 * `unknown` while either is a type parameter, so generic functions compile.
 *
 * @category Compile-time checks
 * @api type
 */
export type Overlapping<A extends PropertyKey, B extends PropertyKey> = { [Key in A & B]: unknown }[A & B]

/**
 * `unknown` where a value of dtype `D` with `C` channels at `R` Hz may match `Other`. Where the types prove that it
 * does not, a type that nothing has, which makes the call a compile error that names the fix.
 *
 * @category Compile-time checks
 * @api type
 */
export type Matching<
  D extends DType,
  C extends number,
  Other extends Pick<AudioSamples, 'dtype' | 'channelCount'>,
  R extends number = number,
> = NoInfer<
  | (Overlapping<D, Other['dtype']> &
      Overlapping<C, Other['channelCount']> &
      Overlapping<R, (Other & Pick<AudioSamples, 'sampleRate'>)['sampleRate']>)
  | ([D & Other['dtype']] extends [never]
      ? 'the dtypes differ: call convert() on one'
      : [C & Other['channelCount']] extends [never]
        ? 'the channel counts differ: call toChannelCount() on one'
        : 'the sample rates differ: call resample() on one')
>

/**
 * {@link Matching} for every value of a list. With `Channels` set to `false`, channel counts are not compared.
 *
 * @category Compile-time checks
 * @api type
 */
export type AllMatching<
  List,
  Channels extends boolean = true,
  D extends DType = DType,
  C extends number = number,
  R extends number = number,
> = List extends readonly [infer First extends Pick<AudioSamples, 'dtype' | 'channelCount'>, ...infer Rest]
  ? Matching<D, C, First, R> &
      (Rest extends readonly []
        ? unknown
        : AllMatching<
            Rest,
            Channels,
            D & First['dtype'],
            Channels extends true ? C & First['channelCount'] : number,
            R & (First & Pick<AudioSamples, 'sampleRate'>)['sampleRate']
          >)
  : List extends readonly []
    ? 'the list is empty'
    : unknown

/**
 * `unknown` where audio with `C` channels may have `Needed` of them, and a compile error where it cannot.
 *
 * @category Compile-time checks
 * @api type
 */
export type NeedsChannels<C extends number, Needed extends number> = NoInfer<
  Overlapping<C, Needed> | `this call needs ${Needed} channels`
>

/**
 * `unknown` where audio at `R` Hz may be at `Needed` Hz, and a compile error where it cannot.
 *
 * @category Compile-time checks
 * @api type
 */
export type NeedsRate<R extends number, Needed extends number> = NoInfer<
  Overlapping<R, Needed> | `this call needs ${Needed} Hz: call resample() first`
>

/**
 * `unknown` where audio with `C` channels may be mono, or `'channel'` is among the `Keys` of an analysis's options.
 *
 * @category Compile-time checks
 * @api type
 */
export type OneChannel<C extends number, Keys extends PropertyKey> = NoInfer<
  | Overlapping<C, 1>
  | Overlapping<Keys, 'channel'>
  | "analysis reads one channel: pass { channel: 0 } or { channel: 'mix' }, or call toMono() first"
>
