// The extra passes that compute a real FFT from a complex one.
import { add, mul, productIm, productRe, sub } from './lib/complex'
import { evenLanes, oddLanes, reversed, storeZipped } from './lib/lanes'
import { bytesOf, vectorBytesOf } from './lib/vector'

/** Deinterleaves `count` pairs into `re` and `im`. */
export function fftUnzip<T>(pairs: usize, re: usize, im: usize, count: i32): void {
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    const low = v128.load(pairs + 2 * at)
    const high = v128.load(pairs + 2 * at, 16)
    v128.store(re + at, evenLanes<T>(low, high))
    v128.store(im + at, oddLanes<T>(low, high))
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>()) {
    store<T>(re + at, load<T>(pairs + 2 * at))
    store<T>(im + at, load<T>(pairs + 2 * at, sizeof<T>()))
  }
}

export function fftZip<T>(re: usize, im: usize, pairs: usize, count: i32): void {
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    storeZipped<T>(pairs + 2 * at, v128.load(re + at), v128.load(im + at))
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>()) {
    store<T>(pairs + 2 * at, load<T>(re + at))
    store<T>(pairs + 2 * at, load<T>(im + at), sizeof<T>())
  }
}

/**
 * Converts between the complex FFT of `half` sample pairs and the `half` + 1 bins of the real FFT, in either direction
 * and optionally in place. The roots of unity have period 2 × `half`, and there are `half` / 2 + 4 of them. The inverse
 * divides by the sample count.
 */
export function fftUntangle<T>(
  re: usize,
  im: usize,
  toRe: usize,
  toIm: usize,
  half: i32,
  rootsRe: usize,
  rootsIm: usize,
  inverse: bool,
): void {
  const end = bytesOf<T>(half)
  const scale = <T>(inverse ? 0.5 / <f64>half : 0.5)
  const sign = <T>(inverse ? 1 : -1)
  const first = load<T>(re)
  const second = load<T>(inverse ? re + end : im)
  if (inverse) {
    store<T>(toRe, (first + second) * scale)
    store<T>(toIm, (first - second) * scale)
  } else {
    store<T>(toRe, first + second)
    store<T>(toRe + end, first - second)
    store<T>(toIm, 0)
    store<T>(toIm + end, 0)
  }
  const scales = v128.splat<T>(scale)
  const signs = v128.splat<T>(sign)
  let low: usize = sizeof<T>()
  for (; low * 2 + 16 <= end + sizeof<T>(); low += 16) {
    const high = end + sizeof<T>() - 16 - low
    const aRe = mul<T>(v128.load(re + low), scales)
    const aIm = mul<T>(v128.load(im + low), scales)
    const bRe = mul<T>(reversed<T>(v128.load(re + high)), scales)
    const bIm = mul<T>(reversed<T>(v128.load(im + high)), scales)
    const wRe = v128.load(rootsIm + low)
    const wIm = mul<T>(v128.load(rootsRe + low), signs)
    const evenRe = add<T>(aRe, bRe)
    const evenIm = sub<T>(aIm, bIm)
    const oddRe = productRe<T>(sub<T>(aRe, bRe), add<T>(aIm, bIm), wRe, wIm)
    const oddIm = productIm<T>(sub<T>(aRe, bRe), add<T>(aIm, bIm), wRe, wIm)
    v128.store(toRe + low, add<T>(evenRe, oddRe))
    v128.store(toIm + low, add<T>(evenIm, oddIm))
    v128.store(toRe + high, reversed<T>(sub<T>(evenRe, oddRe)))
    v128.store(toIm + high, reversed<T>(sub<T>(oddIm, evenIm)))
  }
  for (; low * 2 <= end; low += sizeof<T>()) {
    const high = end - low
    const aRe = load<T>(re + low) * scale
    const aIm = load<T>(im + low) * scale
    const bRe = load<T>(re + high) * scale
    const bIm = load<T>(im + high) * scale
    const wRe = load<T>(rootsIm + low)
    const wIm = load<T>(rootsRe + low) * sign
    const oddRe = (aRe - bRe) * wRe - (aIm + bIm) * wIm
    const oddIm = (aRe - bRe) * wIm + (aIm + bIm) * wRe
    store<T>(toRe + low, aRe + bRe + oddRe)
    store<T>(toIm + low, aIm - bIm + oddIm)
    store<T>(toRe + high, aRe + bRe - oddRe)
    store<T>(toIm + high, oddIm - (aIm - bIm))
  }
}

/** The Hartley transform of an odd number of samples from their bins, times `scale`. It is its own inverse. */
export function fftHartley<T>(re: usize, im: usize, target: usize, size: i32, scale: T): void {
  const end = bytesOf<T>(size)
  store<T>(target, load<T>(re) * scale)
  for (let at: usize = sizeof<T>(); at * 2 < end; at += sizeof<T>()) {
    const real = load<T>(re + at)
    const imaginary = load<T>(im + at)
    store<T>(target + at, (real - imaginary) * scale)
    store<T>(target + end - at, (real + imaginary) * scale)
  }
}
