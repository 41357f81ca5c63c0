// The way back from spectra to audio.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { WindowGrid } from '../../dsp/spectral/framing.js'
import { coversEveryFrame, type Synthesis } from '../../dsp/spectral/inverse.js'
import type { Rendered } from '../../kernels/driver.js'
import { namedLayout } from '../../value/layout.js'
import type { Clipping } from '../../value/saturation.js'
import type { Signal } from '../../value/signal.js'
import { createAudio } from '../../value/value.js'
import type { Origin } from '../data.js'

export function originOf(
  audio: Signal & { readonly frameCount: number },
  clipping: Clipping | undefined,
  { hop, start, countFor }: WindowGrid,
  weights: Float64Array,
): Origin {
  const { dtype, frameCount, sampleRate, layout } = audio
  const synthesis = { weights, hop, start, count: countFor(frameCount), dtype, frameCount }
  return { dtype, sampleRate, layout, clipping, synthesis }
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
  const { dtype, sampleRate } = source
  const layout = namedLayout('mono', source.layout.order)
  return createAudio({ dtype: dtype as D, sampleRate, layout, planes, saturated, inherited: [source.clipping] })
}
