import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkBoolean, checkOptions } from '../../checks/arguments.js'
import { checkWindow, weightsOf, type WindowFunction } from '../../checks/window.js'
import { taper } from '../../dsp/windows/taper.js'
import { windowWeight } from '../../dsp/windows/windows.js'
import { apply } from '../../pipeline/on-values.js'
import { blockOf, derive } from '../../value/value.js'
import { combining } from './arithmetic.js'

/**
 * Options of `applyWindow`.
 *
 * @category Samples
 * @api type
 */
export interface ApplyWindowOptions {
  /** Makes a named window periodic, as spectral analysis has it. Default: `false`, so that both ends are alike. */
  readonly periodic?: boolean
}

/** Named windows up to this length are cached. Longer ones are computed block by block. */
const MAX_KEPT_FRAMES = 1 << 18

/**
 * Multiplies every channel by a window function that spans the whole length, or by your own weights, one per frame. A
 * named window is symmetric, as `scipy.signal.get_window(name, frames, fftbins=False)`, and 1 over a single frame.
 *
 * @throws `MismatchError` unless there is one weight per frame.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 1, 1, 1, 1], { sampleRate: 8000 }).applyWindow('hann').channelData(0) // ≈ [0, 0.500, 1, 0.500, 0]
 * ```
 * @category Samples
 * @api method
 */
export function applyWindow<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  window: WindowFunction,
  options?: ApplyWindowOptions,
): AudioSamples<D, C, R> {
  const checked = checkWindow(window)
  const { periodic = false } = checkOptions(options, ['periodic'])
  const symmetry = checkBoolean('periodic', periodic) ? 'periodic' : 'symmetric'
  if (checked instanceof Float64Array || audio.frameCount <= MAX_KEPT_FRAMES) {
    return apply(audio, (input) => combining(input, 'multiply', weightsOf(checked, audio.frameCount, symmetry)))
  }
  return derive(audio, taper(blockOf(audio), audio.dtype, windowWeight(checked, audio.frameCount, symmetry)))
}
