/** Writes the i32 coefficients of the fixed predictor of this order: the binomials with alternating signs. */
export function fixedCoefficients(target: usize, order: i32): void {
  for (let j = 0, value = -1; j < order; j++) {
    value = (-value * (order - j)) / (j + 1)
    store<i32>(target + (j << 2), value)
  }
}

/** The index of the side (difference) channel, which needs one extra bit, or -1 if there is none. */
export function sideChannel(assignment: i32): i32 {
  return assignment < 8 ? -1 : assignment == 9 ? 0 : 1
}
