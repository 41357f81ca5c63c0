import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'

/**
 * A stretch of a recording, with its place in it.
 *
 * @category Iteration
 * @api type
 */
export interface AudioSegment<D extends DType = DType, C extends number = number, R extends number = number> {
  /** In seconds from the beginning. */
  readonly start: number
  /** In seconds from the beginning. */
  readonly end: number
  /** The samples between the two. */
  readonly audio: AudioSamples<D, C, R>
}
