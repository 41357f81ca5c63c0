import type { Section } from './cascade.js'
import { complex, conjugate, minus, modulus, times, type Complex } from './complex.js'

type Cost = (root: Complex) => number

/** The real roots and one of each conjugate pair. A root at the origin makes an odd count even. */
function folded(roots: readonly Complex[]): Complex[] {
  const even = roots.length % 2 === 1 ? [...roots, complex(0)] : roots
  const sorted = even.toSorted((a, b) => a.re - b.re)
  return [...sorted.filter(({ im }) => im > 0), ...sorted.filter(({ im }) => im === 0)]
}

function takeCheapest(roots: Complex[], cost: Cost): Complex {
  const costs = roots.map(cost)
  // Roots ruined by rounding become NaN, which the stability check then rejects.
  return roots.splice(costs.indexOf(Math.min(...costs)), 1).at(0) ?? complex(NaN, NaN)
}

/** Removes the lowest-cost root together with its conjugate or, if it is real, with the next lowest-cost real root. */
function takePair(roots: Complex[], cost: Cost): [Complex, Complex] {
  const first = takeCheapest(roots, cost)
  if (first.im !== 0) return [first, conjugate(first)]
  return [first, takeCheapest(roots, (root) => (root.im === 0 ? cost(root) : Infinity))]
}

/** Adding zero turns -0 into 0. */
function quadratic([a, b]: readonly Complex[], gain: number): [number, number, number] {
  return [gain, -(a.re + b.re) * gain + 0, times(a, b).re * gain + 0]
}

/**
 * Groups equal numbers of zeros and poles into sections, as SciPy's `zpk2sos` does: the poles nearest the unit circle
 * get the zeros nearest to them and come last, and the first section carries the gain.
 */
export function pairIntoSections(zeros: readonly Complex[], poles: readonly Complex[], gain: number): Section[] {
  const [freeZeros, freePoles] = [folded(zeros), folded(poles)]
  const sections: Section[] = []
  for (let index = Math.ceil(poles.length / 2) - 1; index >= 0; index--) {
    const polePair = takePair(freePoles, (pole) => Math.abs(1 - modulus(pole)))
    const zeroPair = takePair(freeZeros, (zero) => modulus(minus(zero, polePair[0])))
    sections.unshift([...quadratic(zeroPair, index === 0 ? gain : 1), ...quadratic(polePair, 1)])
  }
  return sections
}
