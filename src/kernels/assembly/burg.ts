// Linear prediction by Burg's method, and the roots of its polynomial. All values are f64.
import { bytesOf, sumOfF64Lanes } from './lib/vector'

const MAX_ROUNDS = 200
/** The square of a step that is small enough to stop at. The next would be about its cube. */
const SETTLED: f64 = 1e-16

/** The reflection coefficient that makes the two errors least, or NaN if there is no error left. */
function reflectionOf(forward: usize, backward: usize, count: i32): f64 {
  let products = f64x2.splat(0)
  let squares = products
  for (let at: usize = 0, end = bytesOf<f64>(count & ~1); at < end; at += 16) {
    const ahead = v128.load(forward + at)
    const behind = v128.load(backward + at)
    products = f64x2.add(products, f64x2.mul(ahead, behind))
    squares = f64x2.add(squares, f64x2.add(f64x2.mul(ahead, ahead), f64x2.mul(behind, behind)))
  }
  const ahead = count & 1 ? load<f64>(forward + bytesOf<f64>(count - 1)) : 0
  const behind = count & 1 ? load<f64>(backward + bytesOf<f64>(count - 1)) : 0
  return (-2 * (sumOfF64Lanes(products) + ahead * behind)) / (sumOfF64Lanes(squares) + ahead * ahead + behind * behind)
}

/**
 * Writes 1, a1, a2 … of the prediction error filter, and returns its degree, which is at most `order`. `forward` and
 * `backward` both come with the `count` levels, more than `order`, and are overwritten up to one value past their ends.
 */
export function burgPolynomial(forward: usize, backward: usize, count: i32, order: i32, polynomial: usize): i32 {
  store<f64>(polynomial, 1)
  let degree = 0
  for (let stage = 1; stage <= order; stage++) {
    forward += 8
    const reflection = reflectionOf(forward, backward, count - stage)
    if (isNaN(reflection)) break
    if (reflection != 0) degree = stage
    store<f64>(polynomial + bytesOf<f64>(stage), 0)
    for (let low = polynomial, high = polynomial + bytesOf<f64>(stage); low <= high; low += 8, high -= 8) {
      const first = load<f64>(low)
      const second = load<f64>(high)
      store<f64>(low, first + reflection * second)
      store<f64>(high, second + reflection * first)
    }
    const reflections = f64x2.splat(reflection)
    for (let at: usize = 0, end = bytesOf<f64>(count - stage); at < end; at += 16) {
      const ahead = v128.load(forward + at)
      const behind = v128.load(backward + at)
      v128.store(forward + at, f64x2.add(ahead, f64x2.mul(reflections, behind)))
      v128.store(backward + at, f64x2.add(behind, f64x2.mul(reflections, ahead)))
    }
  }
  return degree
}

/** Moves the root at byte offset `own` by one step of Aberth's method, and returns the square of the step's length. */
function refineRoot(polynomial: usize, end: usize, re: usize, im: usize, own: usize): f64 {
  const x = load<f64>(re + own)
  const y = load<f64>(im + own)
  let valueRe: f64 = 1
  let valueIm: f64 = 0
  let slopeRe: f64 = 0
  let slopeIm: f64 = 0
  let pushRe: f64 = 0
  let pushIm: f64 = 0
  for (let at: usize = 0; at < end; at += 8) {
    const nextSlopeRe = slopeRe * x - slopeIm * y + valueRe
    slopeIm = slopeRe * y + slopeIm * x + valueIm
    slopeRe = nextSlopeRe
    const nextValueRe = valueRe * x - valueIm * y + load<f64>(polynomial + at, 8)
    valueIm = valueRe * y + valueIm * x
    valueRe = nextValueRe
    if (at == own) continue
    // The other roots push this one away, so that no two settle in one place.
    const apartRe = x - load<f64>(re + at)
    const apartIm = y - load<f64>(im + at)
    const nearness = 1 / (apartRe * apartRe + apartIm * apartIm)
    pushRe += apartRe * nearness
    pushIm -= apartIm * nearness
  }
  const divisorRe = slopeRe - (valueRe * pushRe - valueIm * pushIm)
  const divisorIm = slopeIm - (valueRe * pushIm + valueIm * pushRe)
  const size = divisorRe * divisorRe + divisorIm * divisorIm
  if (!(size > 0)) return 0
  const stepRe = (valueRe * divisorRe + valueIm * divisorIm) / size
  const stepIm = (valueIm * divisorRe - valueRe * divisorIm) / size
  store<f64>(re + own, x - stepRe)
  store<f64>(im + own, y - stepIm)
  return stepRe * stepRe + stepIm * stepIm
}

/** Writes the angles, from -π to π, of the roots of z^degree + a1 z^(degree - 1) + …. `spare` has room for as many. */
export function rootAngles(polynomial: usize, degree: i32, angles: usize, spare: usize): void {
  const end = bytesOf<f64>(degree)
  for (let root = 0; root < degree; root++) {
    // Guesses that mirror each other in the real axis could never part to become two real roots.
    const angle = (2 * Math.PI * (<f64>root + 0.35)) / <f64>degree
    store<f64>(angles + bytesOf<f64>(root), 0.9 * Math.cos(angle))
    store<f64>(spare + bytesOf<f64>(root), 0.9 * Math.sin(angle))
  }
  for (let round = 0, longest: f64 = 1; round < MAX_ROUNDS && longest > SETTLED; round++) {
    longest = 0
    for (let at: usize = 0; at < end; at += 8) longest = max(longest, refineRoot(polynomial, end, angles, spare, at))
  }
  for (let at: usize = 0; at < end; at += 8) {
    store<f64>(angles + at, Math.atan2(load<f64>(spare + at), load<f64>(angles + at)))
  }
}
