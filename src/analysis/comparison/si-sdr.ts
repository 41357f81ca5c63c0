import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { sumOfProducts, sumOfSquaredErrors } from '../../dsp/convolution/correlation.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import { checkSameLength } from '../../operations/editing/parts.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import { checkAudio } from '../../value/value.js'
import { centeredTerm } from './similarity.js'

/**
 * The scale-invariant signal-to-distortion ratio in dB (Le Roux, Wisdom, Erdogan and Hershey, 2019): the power of the
 * multiple of `reference` that fits this audio best, over that of the rest. Each channel loses its mean, and one factor
 * serves all channels. Dtypes may differ. It is Infinity where nothing is left, and -Infinity for constant audio.
 *
 * @throws `MismatchError` if sample rates, channel counts or lengths differ. `InvariantError` if the reference is
 * constant, as silence is.
 * @example
 * ```ts
 * const clean = AudioSamples.fromMono([1, -1, 1, -1], { sampleRate: 8000 })
 * clean.withSamples([[0.55, -0.45, 0.45, -0.55]]).siSdr(clean) // ≈ 20.0
 * ```
 * @category Comparison
 * @api method
 */
export function siSdr<
  D extends DType,
  C extends number,
  R extends number,
  ReferenceChannels extends number,
  ReferenceRate extends number = number,
>(
  audio: AudioSamples<D, C, R> &
    Matching<DType, C, { dtype: DType; channelCount: ReferenceChannels; sampleRate: ReferenceRate }, R>,
  reference: AudioSamples<DType, ReferenceChannels, ReferenceRate>,
): number {
  checkMatching(audio, checkAudio(reference, 'reference'), ['sampleRate', 'channelCount'], 'the reference')
  checkSameLength(audio, reference, 'the reference')
  const target = centeredTerm(reference)
  if (!target) {
    fail('InvariantError', 'the reference is constant, as silence is, so no scale fits; use a stretch with sound in it')
  }
  const estimate = centeredTerm(audio)
  if (!estimate) return -Infinity
  const power = sumOfProducts(target, target)
  const factor = sumOfProducts(estimate, target) / power
  // The rest is summed itself: as a difference of powers it would be lost to rounding in a close match.
  const rest = sumOfSquaredErrors(estimate, { ...target, zoom: target.zoom * factor })
  return dbOfPower(factor * power * factor) - dbOfPower(rest)
}
