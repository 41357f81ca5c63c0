import { AnalysisResult, frequenciesOf, timesOf } from './result.js'

/**
 * A complex short-time Fourier transform, unscaled. Its shape is `[bins, windows]`.
 *
 * @category Analysis
 * @api value
 */
export class Stft extends AnalysisResult<'complex'> {
  /** The centre of each window, in seconds from the start of the audio. */
  get times(): readonly number[] {
    return timesOf(this) as readonly number[]
  }

  /** The centre of each bin, in Hz. */
  get frequencies(): readonly number[] {
    return frequenciesOf(this) as readonly number[]
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Stft'
  }
}
