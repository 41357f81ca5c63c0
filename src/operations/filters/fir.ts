import { fail } from '../../base/errors.js'
import { checkInteger, checkNumbers, checkOptions, checkSampleRate, reject } from '../../checks/arguments.js'
import { checkWindow, weightsOf, type WindowFunction } from '../../checks/window.js'
import { firLatency } from '../../dsp/convolution/fir.js'
import { createFirProcessor } from '../../dsp/convolution/index.js'
import { windowedSinc } from '../../dsp/filters/windowed-sinc.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { blockByBlock } from '../../pipeline/stages.js'
import { checkBand, type FilterBand } from './band.js'

/**
 * Options of `designFir`. The gain at each cutoff is a half, or -6.02 dB.
 *
 * @category Filters
 * @api type
 */
export type FirSpecification = FilterBand & {
  /** How many taps, up to 2^24. More give a steeper edge. A high-pass or band-stop needs an odd number. */
  readonly taps: number
  /** The rate of the audio to be filtered, in Hz. */
  readonly sampleRate: number
  /** Trades the edge's steepness against the stop band's depth. Default: `'hamming'`, about 53 dB. */
  readonly window?: WindowFunction
}

const MAX_DESIGNED_TAPS = 1 << 24

export function checkTaps(name: string, taps: unknown): Float64Array<ArrayBuffer> {
  const checked = checkNumbers(name, taps)
  return checked.length > 0 ? checked : reject(name, taps, 'an array of at least one number')
}

/**
 * The taps of a linear-phase filter by the window method, as `scipy.signal.firwin`, with a gain of 1 in the first pass
 * band. They delay by (taps - 1) / 2 frames in `fir`; an odd number of them in `convolve` with `mode: 'same'` does not.
 *
 * @throws `ParameterError` if a cutoff is not between 0 Hz and Nyquist, or a high-pass or band-stop has an even number
 * of taps. `MismatchError` if a window of your own has another length. `LimitError` past 2^24 taps.
 * @example
 * ```ts
 * const taps = designFir({ type: 'lowpass', taps: 3, cutoff: 2000, sampleRate: 8000 })
 * taps[1] // ≈ 0.908
 * ```
 * @category Filters
 * @api function
 */
export function designFir(options: FirSpecification): Float64Array<ArrayBuffer> {
  const { window = 'hamming', ...given } = checkOptions(options, ['type', 'cutoff', 'taps', 'sampleRate', 'window'])
  const band = checkBand(given, checkSampleRate(given.sampleRate))
  const tapCount = checkInteger('taps', given.taps, { min: 1 })
  if (tapCount > MAX_DESIGNED_TAPS) fail('LimitError', `taps is ${tapCount}, past the limit of 2^24; use fewer`)
  if (tapCount % 2 === 0 && (band.type === 'highpass' || band.type === 'bandstop')) {
    reject('taps', tapCount, `odd for a ${band.type}, since an even number passes nothing at Nyquist`)
  }
  const taps = windowedSinc(band, weightsOf(checkWindow(window), tapCount, 'symmetric'))
  if (taps.every(Number.isFinite)) return taps
  const fix = 'use more, or another window'
  return fail('ParameterError', `this window leaves ${tapCount} taps no gain in the pass band; ${fix}`)
}

/**
 * Runs a finite impulse response over each channel, as `scipy.signal.lfilter(taps, 1, x)`: from rest, with the taps'
 * delay, and of the input's length. More than 64 taps go through the FFT. Integer dtypes saturate.
 *
 * A stream holds back a block, or up to several times the filter's length, before it gives output.
 *
 * @throws `ParameterError` unless `taps` is an array or typed array of at least one finite number.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0, 0, 1], { sampleRate: 8000 }).fir([0.5, 0.25]).channelData(0) // => [0.5, 0.25, 0, 0.5]
 * ```
 * @category Filters
 * @api operation
 */
export function fir(input: Input, taps: ArrayLike<number>): Operation {
  const { dtype, channelCount, sampleRate } = input
  const checked = checkTaps('taps', taps)
  return {
    output: input,
    latency: firLatency(checked.length, dtype) / sampleRate,
    start: () => blockByBlock(createFirProcessor([{ plane: checked, dtype: 'f64' }], dtype, channelCount)),
  }
}
