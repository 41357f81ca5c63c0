/** The Kaiser window at `x` from -1 to 1, not normalised: the series of the Bessel function I0. */
export function kaiserAt(x: number, beta: number): number {
  const quarterSquare = (beta * beta * (1 - x * x)) / 4
  let sum = 1
  for (let k = 1, term = 1; term > sum * 1e-17; k++) {
    term *= quarterSquare / (k * k)
    sum += term
  }
  return sum
}
