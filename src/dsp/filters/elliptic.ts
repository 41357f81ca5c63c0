// The elliptic prototype, with Jacobi's functions by Landen's transformation.
import { asinh, cos, cosh, exp, sin, sinh } from '../../kernels/math.js'
import { complex, over, plus, scaled, times, type Complex } from './complex.js'
import { allRoots, conjugatePairs, epsilonOf, rippledGainAtDc, type Prototype } from './prototype.js'

/** An elliptic modulus k and sqrt(1 - k²). Both are stored, since either may be too near 1 to derive the other. */
interface Modulus {
  readonly k: number
  readonly complement: number
}

/** Far more iterations than any positive modulus needs. It ends the loops if the modulus has underflowed. */
const MAX_STEPS = 10_000

/** Ever smaller moduli, down to one for which Jacobi's functions are circular. */
function landenSequence({ k, complement }: Modulus): number[] {
  const moduli = []
  while (k > 1e-40 && moduli.length < MAX_STEPS) {
    k = (k * k) / ((1 + complement) * (1 + complement))
    complement = (2 * Math.sqrt(complement)) / (1 + complement)
    moduli.push(k)
  }
  return moduli
}

/** The complete integral K, in units of π / 2. */
const quarterPeriod = (modulus: Modulus): number => landenSequence(modulus).reduce((product, k) => product * (1 + k), 1)

/** Solves the degree equation: the nome of the result is the `order`th root of the given modulus's. */
function selectivityOf(order: number, discrimination: Modulus): Modulus {
  const swapped = { k: discrimination.complement, complement: discrimination.k }
  const nome = exp((-Math.PI * quarterPeriod(swapped)) / quarterPeriod(discrimination) / order)
  let [k, complement] = [1, 1]
  for (let odd = nome, step = 0; odd > 1e-18 && step < MAX_STEPS; odd *= nome * nome, step++) {
    k *= (1 + odd * nome) / (1 + odd)
    complement *= (1 - odd) / (1 + odd)
  }
  const fourth = (x: number): number => x * x * (x * x)
  return { k: 4 * Math.sqrt(nome) * fourth(k), complement: fourth(complement) }
}

/** cd((u - iv) K) for the modulus whose Landen sequence is given. */
function jacobiCd(u: number, v: number, moduli: readonly number[]): Complex {
  const [x, y] = [(u * Math.PI) / 2, (v * Math.PI) / 2]
  return moduli.reduceRight(
    (w, k) => over(scaled(w, 1 + k), plus(complex(1), scaled(times(w, w), k))),
    complex(cos(x) * cosh(y), sin(x) * sinh(y)),
  )
}

/** The v for which sn(ivK) is i × `height`. */
function inverseImaginarySn(height: number, modulus: Modulus): number {
  let previous = modulus.k
  for (const k of landenSequence(modulus)) {
    height *= 2 / ((1 + k) * (1 + Math.sqrt(1 + height * previous * height * previous)))
    previous = k
  }
  return (2 * asinh(height)) / Math.PI
}

/** `attenuationDb` is greater than `rippleDb`. */
export function elliptic(order: number, rippleDb: number, attenuationDb: number): Prototype {
  const epsilon = epsilonOf(rippleDb)
  const ratio = epsilon / epsilonOf(attenuationDb)
  const discrimination = { k: ratio, complement: Math.sqrt((1 - ratio) * (1 + ratio)) }
  const selectivity = selectivityOf(order, discrimination)
  const moduli = landenSequence(selectivity)
  const damping = inverseImaginarySn(1 / epsilon, discrimination) / order
  return {
    zeros: conjugatePairs(order, (u) => complex(0, 1 / (selectivity.k * jacobiCd(u, 0, moduli).re))),
    poles: allRoots(order, (u) => times(complex(0, 1), jacobiCd(u, damping, moduli))),
    gainAtDc: rippledGainAtDc(order, epsilon),
  }
}
