// The way back from spectra to audio.
import { fail } from '../../base/errors.js'
import { namedLayout } from '../../value/layout.js'
import { createAudio } from '../../value/value.js'
import type { DType } from '../../base/dtype.js'
import { coversEveryFrame, type Synthesis } from '../../dsp/spectral/inverse.js'
import type { Framing } from '../../dsp/spectral/framing.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { Rendered } from '../../kernels/driver.js'
import type { Origin } from '../data.js'

export function originOf(audio: AudioSamples, { hop, start, count }: Framing, weights: Float64Array): Origin {
  const { dtype, frameCount, sampleRate, layout, saturated } = audio
  return { dtype, sampleRate, layout, saturated, synthesis: { weights, hop, start, count, dtype, frameCount } }
}

export function checkInvertible(synthesis: Synthesis): Synthesis {
  const { weights, hop, count } = synthesis
  if (count === 1 || coversEveryFrame(weights, hop)) return synthesis
  const problem = `windows ${hop} frames apart give no weight to some of the frames between them, so those are lost`
  return fail('ParameterError', `${problem}; use a hop of at most half the window`)
}

/** One channel that was made from an analysis of `source`. */
export function monoFrom<D extends DType, R extends number>(
  source: Omit<Origin, 'synthesis'>,
  { planes, saturated }: Rendered,
): AudioSamples<D, 1, R> {
  const layout = namedLayout('mono', source.layout.order)
  return createAudio({
    dtype: source.dtype as D,
    sampleRate: source.sampleRate,
    layout,
    planes,
    saturated: source.saturated + saturated,
  })
}
