import { DTYPES, precisionOf, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { reject, checkBoolean, checkChoice, checkNumber, checkOptions } from '../../checks/arguments.js'
import { runStage, type Stage } from '../../pipeline/stage.js'
import { planesOf, type Signal } from '../../value/value.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { measure, type Measure } from '../../dsp/levels/level-meter.js'
import { meanOf, peakOf, pooled, rmsOf, stdDevOf, type Moments } from '../../dsp/levels/moments.js'
import { percentileOfLevels } from '../../dsp/levels/percentile.js'
import { mapLevels, type LevelMap } from '../../dsp/levels/level-map.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'

/**
 * Options of `normalize`.
 *
 * @category Core
 * @api type
 */
export interface NormalizeOptions {
  /**
   * `'peak'` (default) and `'rms'` scale that statistic to the target. `'minmax'` maps the extremes onto `min` and
   * `max`. `'mean'` and `'median'` subtract that statistic. `'zscore'` gives mean 0 and standard deviation 1, and needs
   * a float dtype.
   */
  readonly method?: 'peak' | 'rms' | 'minmax' | 'mean' | 'median' | 'zscore'
  /** For `'peak'` and `'rms'`: a level above zero, in full scale. The peak's defaults to 1; the RMS has no default. */
  readonly target?: number
  /** The target in dBFS, in place of `target`. */
  readonly targetDb?: number
  /** For `'minmax'`. Default: -1. */
  readonly min?: number
  /** For `'minmax'`. Default: 1. */
  readonly max?: number
  /** Treat each channel alone, which changes their balance. Default: `false`. */
  readonly perChannel?: boolean
}

type Method = Required<NormalizeOptions>['method']

export interface Normalization {
  readonly method: Method
  readonly perChannel: boolean
  /** What the method needs to know of the audio. */
  readonly measures: readonly Measure[]
  readonly target: number
  readonly range: readonly [min: number, max: number]
}

const METHODS: Readonly<Record<Method, { keys: readonly string[]; measures: readonly Measure[] }>> = {
  peak: { keys: ['target', 'targetDb'], measures: ['extremes'] },
  rms: { keys: ['target', 'targetDb'], measures: ['squares'] },
  minmax: { keys: ['min', 'max'], measures: ['extremes'] },
  mean: { keys: [], measures: ['sum'] },
  median: { keys: [], measures: [] },
  zscore: { keys: [], measures: ['spread'] },
}
const METHOD_KEYS = ['target', 'targetDb', 'min', 'max'] as const

function checkTarget(method: Method, { target, targetDb }: NormalizeOptions): number {
  if (target !== undefined && targetDb !== undefined) fail('ParameterError', 'got both target and targetDb; give one')
  if (targetDb !== undefined) return amplitudeOfDb(checkNumber('targetDb', targetDb))
  if (typeof target === 'number' && target < 0)
    reject('target', target, `a level above 0; for decibels pass targetDb: ${target}`)
  if (target !== undefined) return checkNumber('target', target, { above: 0 })
  return method === 'rms'
    ? fail('ParameterError', "method 'rms' has no default level; pass target or targetDb, such as targetDb: -20")
    : 1
}

export function checkNormalization(input: Signal, options: NormalizeOptions | undefined): Normalization {
  const given = checkOptions(options, ['targetDb', 'target', 'method', 'perChannel', 'min', 'max'])
  const { method = 'peak', perChannel = false, min = -1, max = 1 } = given
  const { keys, measures } = METHODS[checkChoice('method', method, Object.keys(METHODS) as Method[])]
  const stray = METHOD_KEYS.find((key) => given[key] !== undefined && !keys.includes(key))
  if (stray) fail('ParameterError', `method '${method}' takes no ${stray}; leave it out or choose another method`)
  if (method === 'zscore' && !DTYPES[input.dtype].isFloat) {
    fail('MismatchError', `method 'zscore' passes ±1, which ${input.dtype} cannot hold; call convert('f32') first`)
  }
  const range = [checkNumber('min', min), checkNumber('max', max, { above: min })] as const
  return {
    method,
    measures,
    range,
    perChannel: checkBoolean('perChannel', perChannel),
    target: checkTarget(method, given),
  }
}

/** A product is faster than a quotient, and as good where it takes the peak exactly to the target. */
function scaling(size: number, target: number, dtype: DType): LevelMap {
  const round = precisionOf(dtype) === 'f32' ? Math.fround : (value: number) => value
  const factor = round(target / size)
  return round(size * factor) === round(target) ? { factor } : { divisor: size, factor: target }
}

function mapFor({ method, target, range }: Normalization, moments: Moments, dtype: DType): LevelMap {
  if (method === 'mean') return { offset: meanOf(moments) }
  const size = method === 'rms' ? rmsOf(moments) : peakOf(moments)
  if (size === 0) return {}
  if (method === 'peak' || method === 'rms') return scaling(size, target, dtype)
  if (moments.min === moments.max) {
    fail(
      'InvariantError',
      `every level is ${moments.min}, so method '${method}' would divide by zero; use method 'peak' or 'mean'`,
    )
  }
  if (method === 'zscore') return { offset: meanOf(moments), divisor: stdDevOf(moments) }
  // Without the range, rounding could carry the top one step past it.
  return { offset: moments.min, divisor: moments.max - moments.min, factor: range[1] - range[0], bias: range[0], range }
}

function mappingStage({ dtype }: Signal, maps: readonly LevelMap[]): Stage {
  // Constants that f32 would flush to zero or overflow take the wider road.
  const fitsF32 = maps.every(({ divisor = 1 }) => divisor > 1e-37 && divisor < 1e38)
  return { push: (planes) => mapLevels(planes, dtype, maps, fitsF32 ? precisionOf(dtype) : 'f64') }
}

/** The second pass, given each channel's moments from the first. Not for `'median'`. */
export function normalizeStage(input: Signal, normalization: Normalization, channels: readonly Moments[]): Stage {
  const groups = normalization.perChannel ? channels : [pooled(channels)]
  return mappingStage(
    input,
    groups.map((moments) => mapFor(normalization, moments, input.dtype)),
  )
}

/**
 * Brings the level to a standard: by default the peak to 1, with one gain for all channels. Silence comes back
 * unchanged. Integer dtypes saturate, so their +1 is the largest raw value.
 *
 * @throws `ParameterError` for an option that the method does not take. `MismatchError` for `'zscore'` on integers.
 * `InvariantError` for `'minmax'` or `'zscore'` on a constant other than zero.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0, 0.125, -0.25], { sampleRate: 8000 })
 * audio.normalize().channelData(0) // => [0, 0.5, -1]
 * audio.normalize({ targetDb: -20 }).peak() // => 0.1
 * ```
 * @category Core
 * @api method
 */
export function normalize<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: NormalizeOptions,
): AudioSamples<D, C, R> {
  const normalization = checkNormalization(audio, options)
  const planes = planesOf(audio)
  if (normalization.method !== 'median') {
    return runStage(audio, normalizeStage(audio, normalization, measure(planes, audio.dtype, normalization.measures)))
  }
  const groups = normalization.perChannel ? planes.map((plane) => [plane]) : [planes]
  return runStage(
    audio,
    mappingStage(
      audio,
      groups.map((group) => ({ offset: percentileOfLevels(group, audio.dtype, 50) })),
    ),
  )
}
