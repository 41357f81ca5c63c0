// The A and C frequency weightings of IEC 61672-1 as digital filters.
//
// The bilinear transform forces a zero at Nyquist, and so loses 6 dB at 16 kHz at a rate of 48 kHz. Here the poles go to
// z = exp(s / rate) instead, and a few more zeros are fitted to what is left of the curve. Like the analog network, the
// filter has minimum phase, so it adds no delay.
import { acos, cos, exp, sin } from '../../kernels/math.js'
import type { Section } from '../filters/cascade.js'
import { complex, minus, modulus, over, plus, squareRoot, type Complex } from '../filters/complex.js'
import { pairIntoSections } from '../filters/pairing.js'
import { responseAt } from '../filters/response.js'
import { interpolate, rootsOf } from './polynomial.js'

/** In Hz. Each of these poles comes with a zero at 0 Hz. */
const HIGH_PASS_POLES = {
  A: [20.598997, 20.598997, 107.652649, 737.862231],
  C: [20.598997, 20.598997],
} as const
const LOW_PASS_POLES = [12_194.217, 12_194.217]
const REFERENCE_HZ = 1000
const FITTED_ZEROS = 6
/** In cycles per frame. A digital filter's curve is level at Nyquist and the standard's is not, so the fit stops short. */
const FIT_END = 0.45

type Curve = keyof typeof HIGH_PASS_POLES

const square = (x: number): number => x * x

function analogPower(curve: Curve, hz: number): number {
  const low = LOW_PASS_POLES.reduce((power, pole) => power / (1 + square(hz / pole)), 1)
  return [...HIGH_PASS_POLES[curve]].reduce((power: number, pole) => power / (1 + square(pole / hz)), low)
}

/** The zeros whose power response is in proportion to `powerAt(u)`, where u is sin²(π frequency / rate). */
function fitZeros(powerAt: (u: number) => number): Complex[] {
  const end = square(sin(Math.PI * FIT_END))
  // Chebyshev's nodes spread the error evenly.
  const count = FITTED_ZEROS + 1
  const nodes = Array.from({ length: count }, (_, i) => (end * (1 - cos((Math.PI * (i + 0.5)) / count))) / 2)
  // Reversed, its roots are the v of factors 1 - v u. Each is the power of one zero inside the unit circle.
  return rootsOf(interpolate(nodes, nodes.map(powerAt)).reverse()).map((v) => {
    const root = squareRoot(minus(complex(1), v))
    return over(minus(root, complex(1)), plus(root, complex(1)))
  })
}

export function designWeighting(curve: Curve, sampleRate: number): Section[] {
  const zerosAtDc = HIGH_PASS_POLES[curve].map(() => complex(1))
  const poles = [...HIGH_PASS_POLES[curve], ...LOW_PASS_POLES].map((hz) => exp((-2 * Math.PI * hz) / sampleRate))
  const fitted = fitZeros((u) => {
    const wanted = analogPower(curve, (sampleRate * acos(1 - 2 * u)) / (2 * Math.PI))
    const withoutPoles = poles.reduce((power, pole) => power * (square(1 - pole) + 4 * pole * u), wanted)
    return zerosAtDc.reduce((power) => power / (4 * u), withoutPoles)
  })
  const zeros = [...zerosAtDc, ...fitted]
  const paddedPoles = zeros.map((_, i) => complex(poles[i] ?? 0))
  const exactAt = Math.min(REFERENCE_HZ, sampleRate / 4)
  const wantedGain = Math.sqrt(analogPower(curve, exactAt) / analogPower(curve, REFERENCE_HZ))
  const gain = modulus(responseAt(pairIntoSections(zeros, paddedPoles, 1), exactAt / sampleRate))
  return pairIntoSections(zeros, paddedPoles, wantedGain / gain)
}
