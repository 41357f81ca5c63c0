// Small pieces for kernels that are generic in their float type T. The optimizer inlines them.

/** The byte length of `count` values. */
export function bytesOf<T>(count: i32): usize {
  return (<usize>count) << alignof<T>()
}

/** The byte length of the whole vectors among `count` values; a scalar loop does the rest. */
export function vectorBytesOf<T>(count: i32): usize {
  return bytesOf<T>(count) & ~15
}

export function sumOfI32Lanes(lanes: v128): i32 {
  return (
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3)
  )
}

export function sumOfF64Lanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)
}

/** Two values of type T, widened to f64. */
export function loadPairAsF64<T>(at: usize): v128 {
  return sizeof<T>() == 4 ? f64x2.promote_low_f32x4(v128.load64_zero(at)) : v128.load(at)
}

/** Totals a counter built by subtracting comparison masks of T as i32 lanes, in which an f64 mask counts twice. */
export function countedLanes<T>(counter: v128): i32 {
  return sumOfI32Lanes(counter) >> (alignof<T>() - 2)
}
