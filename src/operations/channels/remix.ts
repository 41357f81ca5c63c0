import { checkOptions, checkWeights, reject } from '../../checks/arguments.js'
import { checkChannelLimit } from '../../checks/limits.js'
import { remixPlanes } from '../../dsp/planes/mixing.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { mapping, unchanged } from '../../pipeline/stages.js'
import { checkLayout, type LayoutInput } from '../../value/layout.js'
import { signalOf } from '../../value/signal.js'

/**
 * Options of `remix`.
 *
 * @category Channels
 * @api type
 */
export interface RemixOptions {
  /** The speakers of the result. Default: `'mono'` for one row, `'stereo'` for two and `'discrete'` for more. */
  readonly layout?: LayoutInput
}

/**
 * New channels as weighted sums of the old, rounded once: a row per output channel, and in it a linear weight per input
 * channel. Integer dtypes saturate. A row that only picks a channel shares its storage.
 *
 * @throws `ParameterError` if there is no row, or a row does not have one weight per channel.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [0.5]], { sampleRate: 8000 }).remix([[1, 0], [0, 1], [1, -1]]).toInterleaved() // => [1, 0.5, 0.5]
 * ```
 * @category Channels
 * @api operation
 */
export function remix<const Matrix extends readonly ArrayLike<number>[]>(
  input: Input,
  matrix: Matrix,
  options?: RemixOptions,
): Operation<{ channelCount: Matrix['length'] }> {
  if (!Array.isArray(matrix) || matrix.length === 0) reject('matrix', matrix, 'an array of one or more rows of weights')
  checkChannelLimit(matrix.length)
  const rows = Array.from(matrix, (row, i) => checkWeights(`matrix[${i}]`, row, input.channelCount, 'input channel'))
  const layout = checkLayout(checkOptions(options, ['layout']).layout, rows.length, input.layout.order)
  const output = { ...signalOf(input), layout, channelCount: rows.length }
  return mapping(output, (planes, allocate) => remixPlanes(planes, rows, input.dtype, allocate))
}

/**
 * The same samples under other speaker labels.
 *
 * @throws `MismatchError` if the layout has another number of channels.
 * @example
 * ```ts
 * silence({ frames: 1, sampleRate: 8000, channels: 4 }).withLayout('quad').layout.speakers // => ['FL', 'FR', 'BL', 'BR']
 * ```
 * @category Value
 * @api operation
 */
export function withLayout(input: Input, layout: LayoutInput): Operation {
  if (layout === undefined) reject('layout', layout, "a name such as 'stereo', or a list of speakers")
  return unchanged({ ...signalOf(input), layout: checkLayout(layout, input.channelCount, input.layout.order) })
}
