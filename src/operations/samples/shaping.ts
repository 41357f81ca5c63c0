import { checkNumber } from '../../checks/arguments.js'
import { transform, type BlockSetup } from '../../kernels/driver.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { mapping } from '../../pipeline/stages.js'
import type { Signal } from '../../value/signal.js'
import { normalize } from '../levels/normalize.js'

function shaping(input: Signal, setup: BlockSetup): Operation {
  return mapping(input, (planes, allocate) => transform(planes, input.dtype, setup, { allocate }))
}

/**
 * Holds every level between `min` and `max`, in full scale; the bounds round to the nearest value of the dtype. This
 * clipping was asked for, so it does not count as `saturated`. The bounds are ±1 by default; `-Infinity` or `Infinity`
 * leaves that side open.
 *
 * @throws `ParameterError` if `max` is below `min`.
 * @example
 * ```ts
 * AudioSamples.fromMono([-2, 0.25, 2], { sampleRate: 8000 }).clip(-1, 0.5).channelData(0) // => [-1, 0.25, 0.5]
 * ```
 * @category Samples
 * @api operation
 */
export function clip(input: Input, min: number = -1, max: number = 1): Operation {
  const least = min === -Infinity ? undefined : checkNumber('min', min)
  if (max !== Infinity) checkNumber('max', max, { min: least })
  return shaping(input, (io) => (levels, count) => io.kernels.clamp(levels, count, min, max))
}

/**
 * Subtracts from each channel its own mean. Integer dtypes saturate.
 *
 * @throws `InvariantError` if a result overflows.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 0], [0.25, 0.25]], { sampleRate: 8000 }).removeDc().toPlanar() // => [0.5, -0.5, 0, 0]
 * ```
 * @category Samples
 * @api operation
 */
export function removeDc(input: Input): Operation {
  return normalize(input, { method: 'mean', perChannel: true })
}

/**
 * The mu-law curve, sign(x) ln(1 + `mu` |x|) / ln(1 + `mu`), with `mu` 255 by default. It keeps the dtype and ±1, and
 * goes on beyond ±1. For G.711 bytes, use `toBytes({ format: 'mulaw' })`.
 *
 * @throws `ParameterError` unless `mu` is above zero.
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 0.1, -1], { sampleRate: 8000 }).muCompress().channelData(0) // ≈ [0, 0.591, -1]
 * ```
 * @category Samples
 * @api operation
 */
export function muCompress(input: Input, mu: number = 255): Operation {
  checkNumber('mu', mu, { above: 0 })
  return shaping(input, (io) => (levels, count) => io.kernels.muCompressEach(levels, count, mu))
}

/**
 * The inverse of {@link AudioSamples.muCompress}: sign(x) ((1 + `mu`)^|x| - 1) / `mu`, with `mu` 255 by default.
 *
 * @throws `ParameterError` unless `mu` is above zero. `InvariantError` if a level far beyond ±1 overflows.
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 0.591, -1], { sampleRate: 8000 }).muExpand().channelData(0) // ≈ [0, 0.100, -1]
 * ```
 * @category Samples
 * @api operation
 */
export function muExpand(input: Input, mu: number = 255): Operation {
  checkNumber('mu', mu, { above: 0 })
  return shaping(input, (io) => (levels, count) => io.kernels.muExpandEach(levels, count, mu))
}
