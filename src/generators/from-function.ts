import type { DType } from '../base/dtype.js'
import { checkFunction, reject } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { checkConstruction, type ConstructorOptions } from '../value/construction.js'
import { checkLayout } from '../value/layout.js'
import { checkChannelCount, checkSize } from '../checks/limits.js'
import { checkLength } from '../checks/time.js'
import { createAudio } from '../value/value.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { render } from '../kernels/driver.js'

/**
 * Options of {@link AudioSamples.fromFunction}. Give exactly one of `duration` and `frames`.
 *
 * @category Value
 * @api type
 */
export interface FromFunctionOptions<D extends DType = DType, C extends number = number> extends ConstructorOptions<D> {
  /** The length in seconds. */
  readonly duration?: number
  /** The length in frames. */
  readonly frames?: number
  /** Default: 1. */
  readonly channels?: C
}

/**
 * Audio from a function of time that returns levels in full scale. It is called for all of channel 0, then channel 1,
 * and so on. The dtype defaults to `'f64'`; an integer dtype rounds and saturates.
 *
 * @throws `InvariantError` if a level is not finite.
 * @example
 * ```ts
 * AudioSamples.fromFunction((seconds) => seconds, { duration: 1, sampleRate: 4 }).channelData(0) // => [0, 0.25, 0.5, 0.75]
 * ```
 * @category Constructors
 * @api static
 */
export function fromFunction<D extends DType = 'f64', C extends number = 1>(
  levelAt: (seconds: number, channel: number) => number,
  options: FromFunctionOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f64'>, FromOption<'channels', C, 1>> {
  checkFunction('the first argument', levelAt)
  const construction = checkConstruction(options, ['duration', 'frames', 'channels'])
  const { sampleRate, dtype = 'f64', layout: asked, nonFinite } = construction
  const { channels = 1 } = options
  const channelCount = checkChannelCount(channels)
  const frameCount = checkLength(options, sampleRate)
  checkSize(channelCount, frameCount)
  const layout = checkLayout(asked, channelCount, 'planar')
  const shape = { dtype, channelCount, frameCount, precision: 'f64' } as const
  const rendered = render(shape, (io) => (levels, count, start, channel) => {
    const block = io.view(levels, count)
    for (let i = 0; i < count; i++) {
      const level: unknown = levelAt((start + i) / sampleRate, channel)
      if (typeof level !== 'number') return reject(`the result at frame ${start + i}`, level, 'a number')
      block[i] = nonFinite === 'zero' && !Number.isFinite(level) ? 0 : level
    }
  })
  return createAudio({ dtype: dtype as D, sampleRate, layout, ...rendered })
}
