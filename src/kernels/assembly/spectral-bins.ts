// Element by element on spectra. These work in whole vectors, so they may write up to 15 bytes past their target.
import { add, mul } from './lib/complex'
import { bytesOf } from './lib/vector'

export function binProducts<T>(first: usize, second: usize, target: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16) {
    v128.store(target + at, mul<T>(v128.load(first + at), v128.load(second + at)))
  }
}

function powerOf<T>(re: v128, im: v128): v128 {
  return add<T>(mul<T>(re, re), mul<T>(im, im))
}

export function binPowers<T>(re: usize, im: usize, target: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16) {
    v128.store(target + at, powerOf<T>(v128.load(re + at), v128.load(im + at)))
  }
}

export function binMagnitudes<T>(re: usize, im: usize, target: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16) {
    v128.store(target + at, v128.sqrt<T>(powerOf<T>(v128.load(re + at), v128.load(im + at))))
  }
}

export function binRoots<T>(powers: usize, target: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16) {
    v128.store(target + at, v128.sqrt<T>(v128.load(powers + at)))
  }
}

/** Adding zero turns -0 into 0, so that an empty bin has a phase of 0 and never of ±π. */
export function binPhases<T>(re: usize, im: usize, target: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += sizeof<T>()) {
    const x = load<T>(re + at) + 0
    const y = load<T>(im + at) + 0
    store<T>(target + at, sizeof<T>() == 4 ? <T>Mathf.atan2(<f32>y, <f32>x) : <T>Math.atan2(y, x))
  }
}

/** Divides in place. A value whose divisor is at most `least` is left unchanged. */
export function binQuotients<T>(values: usize, divisors: usize, count: i32, least: T): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16) {
    const value = v128.load(values + at)
    const divisor = v128.load(divisors + at)
    v128.store(
      values + at,
      v128.bitselect(v128.div<T>(value, divisor), value, v128.gt<T>(divisor, v128.splat<T>(least))),
    )
  }
}

/** own² / (own² + (margin × rival)²), or `tie` where both are under `least`. Scaled first, so that nothing underflows. */
export function softMask<T>(own: usize, rival: usize, target: usize, count: i32, margin: T, least: T, tie: T): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16) {
    const first = v128.load(own + at)
    const second = mul<T>(v128.load(rival + at), v128.splat<T>(margin))
    const larger = v128.pmax<T>(first, second)
    const share = v128.div<T>(first, larger)
    const mask = v128.div<T>(mul<T>(share, share), powerOf<T>(share, v128.div<T>(second, larger)))
    v128.store(target + at, v128.bitselect(v128.splat<T>(tie), mask, v128.lt<T>(larger, v128.splat<T>(least))))
  }
}
