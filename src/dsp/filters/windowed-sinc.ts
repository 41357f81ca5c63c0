import { cos, sin } from '../../kernels/math.js'
import type { Band } from './band.js'

/** The ranges that pass, in cycles per frame. */
function passBands({ type, edges: [low, high] }: Band): number[][] {
  if (type === 'lowpass') return [[0, low]]
  if (type === 'highpass') return [[low, 0.5]]
  return type === 'bandpass'
    ? [[low, high]]
    : [
        [0, low],
        [high, 0.5],
      ]
}

/** The ideal low-pass's response at `delay` frames from its middle. */
const sinc = (edge: number, delay: number): number =>
  delay === 0 ? 2 * edge : sin(2 * Math.PI * edge * delay) / (Math.PI * delay)

/** SciPy's `firwin`: a tap per weight of the window, scaled for a gain of 1 in the first pass band. */
export function windowedSinc(band: Band, window: Float64Array): Float64Array<ArrayBuffer> {
  const bands = passBands(band)
  const delayOf = (index: number): number => index - (window.length - 1) / 2
  const taps = window.map(
    (weight, i) => weight * bands.reduce((sum, [from, to]) => sum + sinc(to, delayOf(i)) - sinc(from, delayOf(i)), 0),
  )
  const [from, to] = bands[0]
  const reference = from === 0 ? 0 : to === 0.5 ? 0.5 : (from + to) / 2
  const gain = taps.reduce((sum, tap, i) => sum + tap * cos(2 * Math.PI * reference * delayOf(i)), 0)
  return taps.map((tap) => tap / gain)
}
