import { isResult } from '../results/result.js'
import { run } from '../base/boundary.js'
import { checkOptions, reject } from '../checks/arguments.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkAudioOptions, FREQUENCY_KEYS, OVERLAY_KEYS, PANEL_KEYS } from './checks.js'
import { sheetOf } from './compose.js'
import { createFigure, type Figure } from './figure.js'
import type { SpectrogramFigureOptions, SpectrumFigureOptions, WaveformFigureOptions } from './options.js'
import { panelsOfValue, type AudioPicture, type AudioView } from './panels/audio-view.js'
import { spectrogramPicture, spectrumPicture } from './panels/spectral.js'
import { waveformPicture } from './panels/waveform.js'

const SPECTRAL_KEYS = [...FREQUENCY_KEYS, 'fftSize', 'window']

function audioFigure<Summary extends object>(
  audio: AudioSamples,
  options: (SpectrogramFigureOptions & WaveformFigureOptions) | undefined,
  ownKeys: readonly string[],
  pictureOf: (view: AudioView) => AudioPicture<Summary>,
): Figure {
  if (isResult(audio)) reject('audio', audio, 'an AudioSamples; draw the result of an analysis with plot()')
  const given = checkOptions(options, [...PANEL_KEYS, 'channel', 'start', 'end', ...ownKeys])
  const { chosen, frames, view } = checkAudioOptions(audio, given)
  return createFigure(sheetOf(panelsOfValue(pictureOf(view), chosen, frames), given))
}

/**
 * Levels over time, in a lane per channel. Each column of pixels spans its least and greatest sample, so a click in an
 * hour still shows. Past 64 channels, neighbours share a lane.
 *
 * Clipping is marked at the edge of the lane: samples beyond ±1, and three or more in a row at full scale. Where the
 * audio's `saturated` is above zero, one is enough. For audio in a unit with no full scale, such as pascals, pass
 * `clipping: false`.
 *
 * @throws `ParameterError` if `start` and `end` hold no frames or pass the end.
 * @example
 * ```ts
 * import { waveform } from 'audio-samples/plot'
 *
 * const loud = sine({ frequency: 5, duration: 1, sampleRate: 8000 }).gain(3)
 * waveform(loud, { title: 'Too loud' }).toSvg().includes('clipped') // => true
 * ```
 * @category Figures
 */
export function waveform(audio: AudioSamples, options?: WaveformFigureOptions): Figure {
  const keys = [...OVERLAY_KEYS, 'lines', 'clipping']
  return run('waveform', () => audioFigure(audio, options, keys, waveformPicture))
}

/**
 * Level against frequency, with a line per channel; past eight channels, one line of their greatest. Power is averaged
 * over windows that overlap by half or more. A full-scale sine reads 0 dBFS at the centre of a bin, and up to 1.42 dB less
 * between two. For one transform of the whole clip, use `plot(audio.spectrum())`.
 *
 * The window fades the two ends of the clip, so for an impulse response pass `window: 'rectangular'`.
 *
 * @throws `ParameterError` if the times or the frequencies asked for hold nothing.
 * @example
 * ```ts
 * import { spectrum } from 'audio-samples/plot'
 *
 * await spectrum(sine({ frequency: 440, duration: 1, sampleRate: 8000 }), { range: [-100, 0] }).save('tone.svg')
 * ```
 * @category Figures
 */
export function spectrum(audio: AudioSamples, options?: SpectrumFigureOptions): Figure {
  return run('spectrum', () => audioFigure(audio, options, SPECTRAL_KEYS, spectrumPicture))
}

/**
 * Level over time and frequency, in dBFS as in {@link spectrum}, with a panel per channel; past eight channels, one panel
 * of their greatest. The colours span the top 80 dB by default. Each pixel shows the greatest level in it, so a click in
 * an hour still shows, and memory does not grow with the length.
 *
 * @throws `ParameterError` if the times or the frequencies asked for hold nothing.
 * @example
 * ```ts
 * import { spectrogram } from 'audio-samples/plot'
 *
 * await spectrogram(sine({ frequency: 440, duration: 1, sampleRate: 8000 }), { scale: 'mel' }).save('tone.svg')
 * ```
 * @category Figures
 */
export function spectrogram(audio: AudioSamples, options?: SpectrogramFigureOptions): Figure {
  const keys = [...SPECTRAL_KEYS, 'colors', ...OVERLAY_KEYS, 'lines']
  return run('spectrogram', () => audioFigure(audio, options, keys, spectrogramPicture))
}
