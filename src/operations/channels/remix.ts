import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkOptions, checkWeights, reject } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { remixPlanes } from '../../dsp/planes/remix.js'
import { checkLayout, type LayoutInput } from '../../value/layout.js'
import { blockOf, derive } from '../../value/value.js'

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
 * @api method
 */
export function remix<
  D extends DType,
  C extends number,
  R extends number,
  const Matrix extends readonly ArrayLike<number>[],
>(audio: AudioSamples<D, C, R>, matrix: Matrix, options?: RemixOptions): AudioSamples<D, Matrix['length'], R> {
  if (!Array.isArray(matrix) || matrix.length === 0) reject('matrix', matrix, 'an array of one or more rows of weights')
  checkSize(matrix.length, audio.frameCount)
  const rows = Array.from(matrix, (row, i) => checkWeights(`matrix[${i}]`, row, audio.channelCount, 'input channel'))
  const layout = checkLayout(checkOptions(options, ['layout']).layout, rows.length, audio.layout.order)
  return derive(audio, { layout, ...remixPlanes(blockOf(audio), rows, audio.dtype) })
}
