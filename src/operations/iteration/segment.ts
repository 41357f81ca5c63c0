import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'

/**
 * A stretch of audio, with its place in the whole.
 *
 * @category Streams
 * @api type
 */
export interface AudioSegment<D extends DType = DType, C extends number = number, R extends number = number> {
  /** Where it starts, in seconds from the beginning of the whole. */
  readonly start: number
  /** Where it has ended, in seconds from the beginning of the whole. */
  readonly end: number
  /** Its samples, which stay valid when the next segment is asked for. */
  readonly audio: AudioSamples<D, C, R>
}
