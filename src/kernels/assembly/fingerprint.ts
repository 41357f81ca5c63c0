/** The finalizer of SplitMix64: every bit of the input moves about half of the output's. */
function scramble(bits: u64): u64 {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb
  return bits ^ (bits >> 31)
}

/** Stirs f64 values into the two u64 at `state`. -0 counts as 0, and every NaN as the same. */
export function stirFingerprint(values: usize, count: i32, state: usize): void {
  let first = load<u64>(state)
  let second = load<u64>(state, 8)
  for (let i = 0; i < count; i++, values += 8) {
    const value = load<f64>(values)
    const bits = isNaN(value) ? u64.MAX_VALUE : value == 0 ? 0 : reinterpret<u64>(value)
    first = scramble(first + bits + 0x9e3779b97f4a7c15)
    second = scramble((second ^ rotl<u64>(bits, 29)) + 0xd1b54a32d192ed03)
  }
  store<u64>(state, first)
  store<u64>(state, second, 8)
}
