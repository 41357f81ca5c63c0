import { counted } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkNumbers, checkOptions, reject } from '../../core/arguments.js'
import { checkLayout, type LayoutInput } from '../../core/layout.js'
import { checkSize } from '../../core/limits.js'
import { derive, planesOf } from '../../core/value.js'
import { remixPlanes } from '../../dsp/remix.js'
import type { AudioSamples } from '../../fluent/audio-samples.generated.js'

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

function checkRow(row: unknown, name: string, channelCount: number): Float64Array {
  const weights = checkNumbers(name, row)
  if (weights.length === channelCount) return weights
  const counts = `${counted(weights.length, 'weight')} for ${counted(channelCount, 'channel')}`
  return fail('ParameterError', `${name} has ${counts}; give a row per output channel, with a weight per input channel`)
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
  const rows = Array.from(matrix, (row, i) => checkRow(row, `matrix[${i}]`, audio.channelCount))
  const layout = checkLayout(checkOptions(options, ['layout']).layout, rows.length, audio.layout.order)
  return derive(audio, { layout, ...remixPlanes(planesOf(audio), rows, audio.dtype) })
}
