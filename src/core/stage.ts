import type { DType } from '../base/dtype.js'
import type { AudioSamples } from '../fluent/audio-samples.generated.js'
import type { BlockProcessor } from '../kernels/driver.js'
import { derive, planesOf, type Signal } from './value.js'

/**
 * One run of an operation that has state, its arguments already checked. A value goes through in one push and a stream
 * in many, so the two cannot disagree. Making one must be cheap: a stream makes one to check arguments, and one a pass.
 */
export interface Stage extends BlockProcessor {
  /** How the output differs from the input. */
  readonly changes?: Partial<Pick<Signal, 'dtype' | 'sampleRate' | 'layout'>>
}

export function runStage<D extends DType, C extends number, R extends number>(
  audio: AudioSamples,
  stage: Stage,
): AudioSamples<D, C, R> {
  return derive(audio, { ...stage.changes, ...stage.push(planesOf(audio), true) })
}
