// Beyond low orders, the roots of a Bessel polynomial cannot be computed accurately from its coefficients. Its
// differential equation gives a well-conditioned system instead: at each root x, the sum of 1 / (x - y) over the other
// roots y is 1 + order / x.
import { exp, log } from '../../kernels/math.js'
import { complex, minus, modulus, over, plus, reciprocal, scaled, times, type Complex } from './complex.js'
import { allRoots, type Prototype } from './prototype.js'

const MAX_NEWTON_STEPS = 50

/** A cache by order. It needs no size limit, since there are few orders. */
let prototypes: Map<number, Prototype> | undefined

/** Gauss-Jordan elimination of rows that end in their right-hand side. */
function solve(rows: Complex[][]): Complex[] {
  for (let column = 0; column < rows.length; column++) {
    let best = column
    for (let i = column; i < rows.length; i++) if (modulus(rows[i][column]) > modulus(rows[best][column])) best = i
    const pivot = rows[best].map((value) => over(value, rows[best][column]))
    rows[best] = rows[column]
    rows = rows.map((row, i) => (i === column ? pivot : row.map((x, j) => minus(x, times(row[column], pivot[j])))))
  }
  return rows.map((row) => row[rows.length])
}

/** One root's equation: its derivative by each root, then its residual. */
function newtonRow(roots: readonly Complex[], index: number): Complex[] {
  const inverse = reciprocal(roots[index])
  let residual = minus(complex(-1), scaled(inverse, roots.length))
  let ownSlope = scaled(times(inverse, inverse), roots.length)
  const slopes = roots.map((other, i) => {
    const term = i === index ? complex(0) : reciprocal(minus(roots[index], other))
    residual = plus(residual, term)
    ownSlope = minus(ownSlope, times(term, term))
    return times(term, term)
  })
  return [...slopes.with(index, ownSlope), residual]
}

/** The roots, top first. Newton's method starts from a rough fit of the arc that they approach at high orders. */
function besselRoots(order: number): Complex[] {
  let roots = Array.from({ length: order }, (_, i) => {
    const height = (order - 1 - 2 * i) / order
    return scaled(
      complex(-0.663 * Math.sqrt(1 - height * height), height * (0.87 + 0.1 * height * height)),
      order + 0.5,
    )
  })
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const corrections = solve(roots.map((_, i, all) => newtonRow(all, i)))
    roots = roots.map((root, i) => minus(root, corrections[i]))
    if (corrections.every((correction) => modulus(correction) < 1e-12 * order)) break
  }
  return roots
}

function design(order: number): Prototype {
  const roots = besselRoots(order)
  const meanModulus = exp(roots.reduce((sum, root) => sum + log(modulus(root)), 0) / order)
  const poles = allRoots(order, (position) => scaled(roots[Math.round((position * order - 1) / 2)], 1 / meanModulus))
  return { zeros: [], poles, gainAtDc: 1 }
}

/** Scaled as SciPy's `norm='phase'`: far above the cutoff it meets the Butterworth filter of its order. */
export function bessel(order: number): Prototype {
  prototypes ??= new Map()
  const prototype = prototypes.get(order) ?? design(order)
  prototypes.set(order, prototype)
  return prototype
}
