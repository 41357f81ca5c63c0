// Moves values between the lanes of vectors of T.

export function reversed<T>(a: v128): v128 {
  return sizeof<T>() == 4 ? f32x4.shuffle(a, a, 3, 2, 1, 0) : f64x2.shuffle(a, a, 1, 0)
}

export function evenLanes<T>(a: v128, b: v128): v128 {
  return sizeof<T>() == 4 ? f32x4.shuffle(a, b, 0, 2, 4, 6) : f64x2.shuffle(a, b, 0, 2)
}

export function oddLanes<T>(a: v128, b: v128): v128 {
  return sizeof<T>() == 4 ? f32x4.shuffle(a, b, 1, 3, 5, 7) : f64x2.shuffle(a, b, 1, 3)
}

/** Interleaves the lower halves of `a` and `b`. */
export function zipLow<T>(a: v128, b: v128): v128 {
  return sizeof<T>() == 4 ? f32x4.shuffle(a, b, 0, 4, 1, 5) : f64x2.shuffle(a, b, 0, 2)
}

export function zipHigh<T>(a: v128, b: v128): v128 {
  return sizeof<T>() == 4 ? f32x4.shuffle(a, b, 2, 6, 3, 7) : f64x2.shuffle(a, b, 1, 3)
}

/** Stores `a` and `b` interleaved, as 32 consecutive bytes. */
export function storeZipped<T>(at: usize, a: v128, b: v128): void {
  v128.store(at, zipLow<T>(a, b))
  v128.store(at, zipHigh<T>(a, b), 16)
}
