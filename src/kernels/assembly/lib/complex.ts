// Arithmetic on vectors of T, and on complex numbers held as one vector of real parts and one of imaginary parts.

export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b)
}

export function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b)
}

export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b)
}

export function splat<T>(value: f64): v128 {
  return v128.splat<T>(<T>value)
}

export function productRe<T>(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return sub<T>(mul<T>(aRe, bRe), mul<T>(aIm, bIm))
}

export function productIm<T>(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return add<T>(mul<T>(aRe, bIm), mul<T>(aIm, bRe))
}
