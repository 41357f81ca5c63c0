// Arithmetic on whole spectra, held as split real and imaginary arrays.
import { add, mul, productIm, productRe } from './lib/complex'
import { bytesOf, vectorBytesOf } from './lib/vector'

function multiply<T>(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  toRe: usize,
  toIm: usize,
  count: i32,
  sign: T,
  accumulate: bool,
): void {
  const signs = v128.splat<T>(sign)
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    const xRe = v128.load(aRe + at)
    const xIm = v128.load(aIm + at)
    const yRe = v128.load(bRe + at)
    const yIm = mul<T>(v128.load(bIm + at), signs)
    const re = productRe<T>(xRe, xIm, yRe, yIm)
    const im = productIm<T>(xRe, xIm, yRe, yIm)
    v128.store(toRe + at, accumulate ? add<T>(re, v128.load(toRe + at)) : re)
    v128.store(toIm + at, accumulate ? add<T>(im, v128.load(toIm + at)) : im)
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>()) {
    const xRe = load<T>(aRe + at)
    const xIm = load<T>(aIm + at)
    const yRe = load<T>(bRe + at)
    const yIm = load<T>(bIm + at) * sign
    const re = xRe * yRe - xIm * yIm
    const im = xRe * yIm + xIm * yRe
    store<T>(toRe + at, accumulate ? re + load<T>(toRe + at) : re)
    store<T>(toIm + at, accumulate ? im + load<T>(toIm + at) : im)
  }
}

/** to = a × b, for convolution. The target may be either source. */
export function complexMultiply<T>(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  toRe: usize,
  toIm: usize,
  count: i32,
): void {
  multiply<T>(aRe, aIm, bRe, bIm, toRe, toIm, count, <T>1, false)
}

/** to = a × conj(b), for correlation. The target may be either source. */
export function complexMultiplyConjugate<T>(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  toRe: usize,
  toIm: usize,
  count: i32,
): void {
  multiply<T>(aRe, aIm, bRe, bIm, toRe, toIm, count, <T>-1, false)
}

/** to += a × b, for partitioned convolution. */
export function complexMultiplyAdd<T>(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  toRe: usize,
  toIm: usize,
  count: i32,
): void {
  multiply<T>(aRe, aIm, bRe, bIm, toRe, toIm, count, <T>1, true)
}
