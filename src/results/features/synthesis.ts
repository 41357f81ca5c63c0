// The way back from spectra to audio.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkInteger, checkOptions, checkSeed } from '../../checks/arguments.js'
import { collectColumns } from '../../dsp/spectral/collect.js'
import { storedColumns } from '../../dsp/spectral/columns.js'
import type { WindowGrid } from '../../dsp/spectral/framing.js'
import { griffinLim } from '../../dsp/spectral/griffin-lim.js'
import { coversEveryFrame, type Synthesis } from '../../dsp/spectral/inverse.js'
import { binsOfBands } from '../../dsp/spectral/mel-inverse.js'
import { withExponent } from '../../dsp/spectral/stft.js'
import type { Rendered } from '../../kernels/driver.js'
import { namedLayout } from '../../value/layout.js'
import type { Clipping } from '../../value/saturation.js'
import type { Signal } from '../../value/signal.js'
import { createAudio } from '../../value/value.js'
import type { Origin, SpectrogramData } from '../data.js'
import { checkStrengths } from './spectra.js'

/**
 * Options of {@link Spectrogram.toAudio}.
 *
 * @category Analysis
 * @api type
 */
export interface ToAudioOptions {
  /** Any whole number. It picks the phases that the search starts from. */
  readonly seed: number
  /** How many rounds refine the phases, from 0 to 10,000. Each costs a transform and its inverse. Default 32. */
  readonly iterations?: number
}

const MAX_ITERATIONS = 10_000

export function originOf(
  audio: Signal & { readonly frameCount: number },
  clipping: Clipping | undefined,
  { hop, start, countFor, padMode }: WindowGrid,
  weights: Float64Array,
): Origin {
  const { dtype, frameCount, sampleRate, layout } = audio
  const synthesis = { weights, hop, start, count: countFor(frameCount), dtype, frameCount }
  return { dtype, sampleRate, layout, clipping, synthesis, padMode }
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

export function audioOfSpectrogram(data: SpectrogramData, options: ToAudioOptions): AudioSamples<DType, 1> {
  const { iterations = 32, seed } = checkOptions(options, ['iterations', 'seed'])
  const { name, values, rows, origin } = data
  if (!origin || (rows.fftSize === undefined && !rows.mel)) {
    const fix = origin
      ? 'use the result from before sliceFrequency(), and zero rows with map()'
      : 'start from spectrogram() or melSpectrogram()'
    fail('MismatchError', `every bin of an FFT or every mel band is needed, and this ${name} has other rows; ${fix}`)
  }
  const exponent = checkStrengths(data)
  const search = {
    iterations: checkInteger('iterations', iterations, { min: 0, max: MAX_ITERATIONS }),
    seed: checkSeed(seed),
    padMode: origin.padMode,
  }
  const synthesis = checkInvertible(origin.synthesis)
  const stored = storedColumns(values, rows.count)
  const magnitudes = withExponent(rows.mel ? binsOfBands(stored, rows.mel) : stored, exponent, 1)
  // Every round reads them, so what is costly is computed once.
  const kept = rows.mel ? storedColumns(collectColumns(magnitudes), magnitudes.length) : magnitudes
  return monoFrom(origin, griffinLim(kept, synthesis, search))
}
