/** Seeded values from -1 to 1 that f32 holds exactly. */
export function noise(length, seed = 1) {
  let state = seed
  return Float64Array.from({ length }, () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >> 8).map(
    (value) => value / 2 ** 23,
  )
}

/** The given bins of the DFT, straight from its definition. */
export function directDft({ re, im }, bins) {
  const size = re.length
  const cos = Float64Array.from(re, (_, i) => Math.cos((2 * Math.PI * i) / size))
  const sin = Float64Array.from(re, (_, i) => Math.sin((2 * Math.PI * i) / size))
  const result = { re: new Float64Array(bins.length), im: new Float64Array(bins.length) }
  bins.forEach((bin, at) => {
    for (let i = 0, turn = 0; i < size; i++, turn = (turn + bin) % size) {
      result.re[at] += re[i] * cos[turn] + im[i] * sin[turn]
      result.im[at] += im[i] * cos[turn] - re[i] * sin[turn]
    }
  })
  return result
}

export function largestGap(actual, expected) {
  if (actual.length !== expected.length) return Infinity
  let largest = 0
  for (let i = 0; i < actual.length; i++) largest = Math.max(largest, Math.abs(actual[i] - expected[i]))
  return largest
}
