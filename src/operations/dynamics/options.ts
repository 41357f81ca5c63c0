import type { AudioSamples } from '../../api/audio-samples.generated.js'

/**
 * Options that `compress`, `limit`, `gate` and `expand` share. One gain serves all channels.
 *
 * @category Dynamics
 * @api type
 */
export interface DynamicsOptions {
  /**
   * The detected level, in dBFS, at the middle of the knee. Default: -20 for `compress`, -40 for `gate` and `expand`,
   * and `ceilingDb - makeupDb` for `limit`.
   */
  readonly thresholdDb?: number
  /**
   * From 1, which does nothing, to `Infinity`. `compress` and `limit` turn that many dB over the threshold into one;
   * `gate` and `expand` turn one dB under it into that many. Default: 4 for `compress`, `Infinity` for `limit`, 100 for
   * `gate` and 2 for `expand`.
   */
  readonly ratio?: number
  /** The width, in dB, of the bend around the threshold. Default: 6 for `compress` and `expand`, otherwise 0. */
  readonly kneeDb?: number
  /** A fixed gain on top, in dB. Default: 0. */
  readonly makeupDb?: number
  /**
   * The seconds in which the gain covers 63% of its response to a rise in level; for `limit`, all of it. Default: 0.01 for
   * `compress`, 0.001 for `gate`, 0.002 for `expand`, and `lookahead` for `limit`, where it may not be more than that.
   */
  readonly attack?: number
  /**
   * The seconds, after `hold`, in which the gain covers 63% of its response to a fall in level. Default: 0.1 for `compress`
   * and `expand`, otherwise 0.05.
   */
  readonly release?: number
  /**
   * The seconds, up to 10, for which the detector holds a level after it falls. Half a period of the lowest tone keeps the gain
   * from following the waveform. Default: 0.05 for `gate`, 0.02 for `expand`, otherwise 0.01.
   */
  readonly hold?: number
  /**
   * The seconds, up to 1, by which the detector runs ahead of the audio. The result is not delayed. Default: 0 for
   * `compress`, otherwise 0.005; for `limit` with an `attack`, that.
   */
  readonly lookahead?: number
  /** `'peak'` (default) follows the largest sample of any channel, and `'rms'` the RMS of all channels together. */
  readonly detector?: 'peak' | 'rms'
  /** The seconds, up to 10, that the `'rms'` detector looks back over. Default: 0.02. */
  readonly rmsWindow?: number
  /**
   * Audio for the detector to listen to instead. It needs the same sample rate and length, and may have any dtype and
   * channels. Default: the audio itself.
   */
  readonly sidechain?: AudioSamples
}

/**
 * Options of `limit`.
 *
 * @category Dynamics
 * @api type
 */
export interface LimiterOptions extends DynamicsOptions {
  /** The level, in dBFS, that no sample passes, whatever the other options are. Default: -1. */
  readonly ceilingDb?: number
}

/**
 * Options of `gate` and `expand`.
 *
 * @category Dynamics
 * @api type
 */
export interface ExpanderOptions extends DynamicsOptions {
  /** The most that the audio is turned down, in dB, from 0 to 300. Default: 80. */
  readonly rangeDb?: number
}

/**
 * One of the four processors, named by `kind`, with its options. `kind` defaults to `'compress'`.
 *
 * @category Dynamics
 * @api type
 */
export type DynamicsChoice =
  | (DynamicsOptions & {
      /** The default. */
      readonly kind?: 'compress'
    })
  | (LimiterOptions & {
      /** The limiter. */
      readonly kind: 'limit'
    })
  | (ExpanderOptions & {
      /** The gate or the expander. */
      readonly kind: 'gate' | 'expand'
    })
