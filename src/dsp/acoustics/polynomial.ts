// Polynomials as lists of coefficients, lowest power first.
import { complex, minus, over, plus, times, type Complex } from '../filters/complex.js'

/** Far more than the dozen or two that distinct roots need. */
const ROOT_ROUNDS = 100
/** An imaginary part this small is rounding. */
const MAX_ROUNDING = 1e-9

/** The polynomial of the lowest degree through the points, by Newton's divided differences. */
export function interpolate(xs: readonly number[], ys: readonly number[]): number[] {
  const differences = [...ys]
  for (let order = 1; order < xs.length; order++) {
    for (let i = xs.length - 1; i >= order; i--) {
      differences[i] = (differences[i] - differences[i - 1]) / (xs[i] - xs[i - order])
    }
  }
  return differences.reduceRight<number[]>(
    (higher, difference, i) => [difference, ...higher].map((shifted, power) => shifted - xs[i] * (higher[power] ?? 0)),
    [],
  )
}

/** All the roots, by the method of Durand and Kerner. Real ones have an imaginary part of exactly 0. */
export function rootsOf(coefficients: readonly number[]): Complex[] {
  const degree = coefficients.length - 1
  const roots = [complex(1)]
  while (roots.length < degree) roots.push(times(roots[roots.length - 1], complex(0.4, 0.9)))
  for (let round = 0; round < ROOT_ROUNDS; round++) {
    roots.forEach((root, i) => {
      const value = coefficients.reduceRight((sum, next) => plus(times(sum, root), complex(next)), complex(0))
      const slope = roots.reduce(
        (product, other, j) => (j === i ? product : times(product, minus(root, other))),
        complex(coefficients[degree]),
      )
      roots[i] = minus(root, over(value, slope))
    })
  }
  return roots.map((root) => (Math.abs(root.im) < MAX_ROUNDING ? complex(root.re) : root))
}
