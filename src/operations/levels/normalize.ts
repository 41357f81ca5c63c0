import { DTYPES, precisionOf, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkBoolean, checkChoice, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { mapChange, rounderFor, type LevelMap } from '../../dsp/levels/level-map.js'
import { LevelMeter, type Measure } from '../../dsp/levels/level-meter.js'
import { meanOf, peakOf, pooled, rmsOf, stdDevOf, type Moments } from '../../dsp/levels/moments.js'
import { percentileOfLevels } from '../../dsp/levels/percentile.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { changing, inTwoPasses, wholeClip } from '../../pipeline/stages.js'
import type { Signal } from '../../value/signal.js'
import { blockOf } from '../../value/value.js'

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

interface Normalization {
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

function checkNormalization(input: Signal, options: NormalizeOptions | undefined): Normalization {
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
  const round = rounderFor(precisionOf(dtype))
  const factor = round(target / size)
  return round(size * factor) === round(target) ? { factor } : { divisor: size, factor: target }
}

function mapFor({ method, target, range }: Normalization, moments: Moments, dtype: DType): LevelMap {
  if (method === 'mean') return { offset: meanOf(moments) }
  const size = method === 'rms' ? rmsOf(moments) : peakOf(moments)
  if (size === 0) return {}
  if (method === 'peak' || method === 'rms') return scaling(size, target, dtype)
  if (moments.min === moments.max) {
    const fix = "use method 'peak' or 'mean'"
    fail('InvariantError', `every level is ${moments.min}, so method '${method}' would divide by zero; ${fix}`)
  }
  if (method === 'zscore') return { offset: meanOf(moments), divisor: stdDevOf(moments) }
  // Without the range, rounding could carry the top one step past it.
  return { offset: moments.min, divisor: moments.max - moments.min, factor: range[1] - range[0], bias: range[0], range }
}

function mappingLevels(input: Signal, maps: readonly LevelMap[]): Operation {
  // Use f64 when a constant would underflow or overflow in f32.
  const fitsF32 = maps.every(({ divisor = 1 }) => divisor > 1e-37 && divisor < 1e38)
  return changing(input, ...maps.map((map) => mapChange(map, input.dtype, fitsF32 ? undefined : 'f64')))
}

/**
 * Brings the level to a standard: by default the peak to 1, with one gain for all channels. Silence comes back
 * unchanged. Integer dtypes saturate, so their +1 is the largest raw value. A stream reads its source twice.
 *
 * @throws `ParameterError` for an option that the method does not take. `MismatchError` for `'zscore'` on integers.
 * `InvariantError` for `'minmax'` or `'zscore'` on a constant other than zero. On a stream, `UnsupportedError` for
 * `'median'`, and for a source that can be read only once.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0, 0.125, -0.25], { sampleRate: 8000 })
 * audio.normalize().channelData(0) // => [0, 0.5, -1]
 * audio.normalize({ targetDb: -20 }).peak() // => 0.1
 * ```
 * @category Core
 * @api operation
 */
export function normalize(input: Input, options?: NormalizeOptions): Operation {
  const { dtype, channelCount } = input
  const normalization = checkNormalization(input, options)
  const { method, measures, perChannel } = normalization
  if (method === 'median') {
    const why = "a median needs every sample at once; use method 'mean', or call collect() first"
    const planes = blockOf(wholeClip(input, why))
    const groups = perChannel ? planes.map((plane) => [plane]) : [planes]
    const maps = groups.map((group) => ({ offset: percentileOfLevels(group, dtype, 50) }))
    return mappingLevels(input, maps)
  }
  const createMeter = (): LevelMeter => new LevelMeter(dtype, channelCount, measures)
  return inTwoPasses(input, createMeter, (channels) => {
    const maps = (perChannel ? channels : [pooled(channels)]).map((moments) => mapFor(normalization, moments, dtype))
    return mappingLevels(input, maps)
  })
}
