// From an analog prototype to a digital filter: a change of band, then the bilinear transform s = (z - 1) / (z + 1).
import { tan } from '../../kernels/math.js'
import type { Band } from './band.js'
import type { Section } from './cascade.js'
import { complex, minus, modulus, over, plus, reciprocal, scaled, squareRoot, times, type Complex } from './complex.js'
import { pairIntoSections } from './pairing.js'
import type { Prototype } from './prototype.js'

interface BandChange {
  /** Maps a root of the prototype to its roots in the s plane. */
  readonly move: (root: Complex) => Complex[]
  /** Where each of the prototype's zeros at infinity lands in the z plane. */
  readonly infinity: readonly Complex[]
  /** The prototype's s that goes to z = ∞, where the digital filter's response is its leading coefficient. */
  readonly leading: number
}

const bilinear = (s: Complex): Complex => over(plus(complex(1), s), minus(complex(1), s))

/** The two numbers with this mean and product. The smaller comes by division, as a difference would lose its digits. */
function split(mean: Complex, product: number): Complex[] {
  const offset = squareRoot(minus(times(mean, mean), complex(product)))
  const [sum, difference] = [plus(mean, offset), minus(mean, offset)]
  const larger = modulus(sum) >= modulus(difference) ? sum : difference
  return [larger, over(complex(product), larger)]
}

function bandChangeOf({ type, edges }: Band): BandChange {
  const [low, high] = edges.map((edge) => tan(Math.PI * edge))
  if (type === 'lowpass') return { move: (root) => [scaled(root, low)], infinity: [complex(-1)], leading: 1 / low }
  if (type === 'highpass') return { move: (root) => [over(complex(low), root)], infinity: [complex(1)], leading: low }
  const width = high - low
  const product = low * high
  const widen = (root: Complex): Complex[] => split(scaled(root, width / 2), product)
  if (type === 'bandpass') return { move: widen, infinity: [complex(1), complex(-1)], leading: (1 + product) / width }
  return {
    move: (root) => widen(reciprocal(root)),
    infinity: [1, -1].map((sign) => bilinear(complex(0, sign * Math.sqrt(product)))),
    leading: width / (1 + product),
  }
}

function gainAt(s: number, { zeros, poles, gainAtDc }: Prototype): number {
  const factor = (root: Complex): number => modulus(minus(root, complex(s))) / modulus(root)
  return poles.reduce((gain, pole, i) => (gain * (i < zeros.length ? factor(zeros[i]) : 1)) / factor(pole), gainAtDc)
}

/** The sections of SciPy's `iirfilter`. */
export function digitize(prototype: Prototype, band: Band): Section[] {
  const { move, infinity, leading } = bandChangeOf(band)
  const [zeros, poles] = [prototype.zeros, prototype.poles].map((roots) => roots.flatMap(move).map(bilinear))
  while (zeros.length < poles.length) zeros.push(...infinity)
  return pairIntoSections(zeros, poles, gainAt(leading, prototype))
}
