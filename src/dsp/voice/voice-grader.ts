// The method 'voice'.
import type { DType } from '../../base/dtype.js'
import { voiceFeatures } from './features.js'
import { graded, type Grader } from './grades.js'
import { unpackWeights, VoiceNetwork, type Weights } from './network.js'
import { VOICE_WEIGHTS } from './weights.js'

/** The log odds at which the evidence becomes weak, and strong. */
const LIMITS = [0, 1.5] as const

let fitted: Weights | undefined

/** Cross-validation gives other `weights`. */
export function voiceGrader(
  { dtype, sampleRate }: { readonly dtype: DType; readonly sampleRate: number },
  take: (grade: number) => void,
  weights: Weights = (fitted ??= unpackWeights(VOICE_WEIGHTS)),
): Grader {
  const network = new VoiceNetwork(weights, (score) => take(graded(score, LIMITS)))
  const features = voiceFeatures(dtype, sampleRate, (row) => network.add(row))
  return {
    push(block) {
      features.push(block)
      network.flush()
    },
    finish() {
      features.finish()
      network.finish()
    },
  }
}
