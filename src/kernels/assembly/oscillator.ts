// Oscillator kernels, in place on f64. Phases are in cycles. An odd count writes one value past the end, into padding.

function centered(cycles: v128): v128 {
  return f64x2.sub(cycles, f64x2.nearest(cycles))
}

function clamped(values: v128, limit: f64): v128 {
  return f64x2.pmin(f64x2.pmax(values, f64x2.splat(-limit)), f64x2.splat(limit))
}

/** Mirrors phases onto the quarter cycle either side of zero, where a sine has the same values. */
function folded(cycles: v128): v128 {
  const phases = centered(cycles)
  const inner = clamped(phases, 0.25)
  return f64x2.add(inner, f64x2.sub(inner, phases))
}

function timesPlus(a: v128, b: v128, addend: f64): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.splat(addend))
}

/**
 * Writes the phases (first + i * (coarse + fine)) / rate + offset, minus whole cycles. If i * coarse is exact, the
 * whole cycles are removed before any rounding.
 */
export function phaseRamp(target: usize, count: i32, first: f64, coarse: f64, fine: f64, rate: f64, offset: f64): void {
  const rates = f64x2.splat(rate)
  const period = f64x2.splat(1 / rate)
  let indices = f64x2(0, 1)
  for (let i = 0; i < count; i += 2, target += 16) {
    const advance = f64x2.mul(indices, f64x2.splat(coarse))
    const rest = timesPlus(indices, f64x2.splat(fine), first)
    const whole = f64x2.nearest(f64x2.mul(f64x2.add(advance, rest), period))
    const position = f64x2.add(f64x2.sub(advance, f64x2.mul(whole, rates)), rest)
    v128.store(target, f64x2.add(f64x2.div(position, rates), f64x2.splat(offset)))
    indices = f64x2.add(indices, f64x2.splat(2))
  }
}

/** sin(2πx) by its Taylor series, whose next term is 1e-18 at a quarter cycle. Two parallel sums halve the latency. */
export function sineOfPhases(phases: usize, count: i32): void {
  for (let i = 0; i < count; i += 2, phases += 16) {
    const x = f64x2.mul(folded(v128.load(phases)), f64x2.splat(2 * Math.PI))
    const x2 = f64x2.mul(x, x)
    const x4 = f64x2.mul(x2, x2)
    let plus = timesPlus(f64x2.splat(1.0 / 51090942171709440000.0), x4, 1.0 / 355687428096000.0)
    let minus = timesPlus(f64x2.splat(1.0 / 121645100408832000.0), x4, 1.0 / 1307674368000.0)
    plus = timesPlus(timesPlus(timesPlus(plus, x4, 1.0 / 6227020800.0), x4, 1.0 / 362880.0), x4, 1.0 / 120.0)
    minus = timesPlus(timesPlus(timesPlus(minus, x4, 1.0 / 39916800.0), x4, 1.0 / 5040.0), x4, 1.0 / 6.0)
    const series = f64x2.sub(f64x2.mul(plus, x2), minus)
    v128.store(phases, f64x2.add(x, f64x2.mul(f64x2.mul(x, x2), series)))
  }
}

/** Writes sin(a + b) for each a in turn and every b. `tables` holds `length` each of sin a, cos a, sin b and cos b. */
export function sineOfSums(target: usize, count: i32, tables: usize, length: i32): void {
  const bytes = <usize>length * 8
  for (let anchor = tables; count > 0; count -= length, anchor += 8) {
    const sine = v128.load64_splat(anchor)
    const cosine = v128.load64_splat(anchor + bytes)
    let step = tables + 2 * bytes
    for (const end = target + <usize>min(count, length) * 8; target < end; target += 16, step += 16) {
      v128.store(target, f64x2.add(f64x2.mul(sine, v128.load(step + bytes)), f64x2.mul(cosine, v128.load(step))))
    }
  }
}

export function squareOfPhases(phases: usize, count: i32): void {
  for (let i = 0; i < count; i += 2, phases += 16) {
    const cycles = v128.load(phases)
    const isHigh = f64x2.lt(f64x2.sub(cycles, f64x2.floor(cycles)), f64x2.splat(0.5))
    v128.store(phases, v128.bitselect(f64x2.splat(1), f64x2.splat(-1), isHigh))
  }
}

export function sawtoothOfPhases(phases: usize, count: i32): void {
  for (let i = 0; i < count; i += 2, phases += 16) {
    const cycles = v128.load(phases)
    const phase = f64x2.sub(cycles, f64x2.floor(f64x2.add(cycles, f64x2.splat(0.5))))
    v128.store(phases, f64x2.add(phase, phase))
  }
}

export function triangleOfPhases(phases: usize, count: i32): void {
  for (let i = 0; i < count; i += 2, phases += 16) {
    v128.store(phases, f64x2.mul(folded(v128.load(phases)), f64x2.splat(4)))
  }
}

/** Cubic Lagrange interpolation at two positions, between entries 1 and 2 of the four from each position on. */
function interpolated(table: usize, positions: v128): v128 {
  const whole = f64x2.floor(positions)
  const t = f64x2.sub(positions, whole)
  const indices = i32x4.trunc_sat_f64x2_s_zero(whole)
  const left = table + 8 * i32x4.extract_lane(indices, 0)
  const right = table + 8 * i32x4.extract_lane(indices, 1)
  const a = f64x2.shuffle(v128.load(left), v128.load(right), 0, 2)
  const b = f64x2.shuffle(v128.load(left), v128.load(right), 1, 3)
  const c = f64x2.shuffle(v128.load(left, 16), v128.load(right, 16), 0, 2)
  const d = f64x2.shuffle(v128.load(left, 16), v128.load(right, 16), 1, 3)
  const slope = f64x2.sub(c, b)
  const bendB = f64x2.sub(slope, f64x2.sub(b, a))
  const bendC = f64x2.sub(f64x2.sub(d, c), slope)
  const bend = f64x2.add(f64x2.mul(bendB, f64x2.sub(f64x2.splat(2), t)), f64x2.mul(bendC, f64x2.add(f64x2.splat(1), t)))
  const sag = f64x2.mul(timesPlus(t, f64x2.splat(1.0 / 6.0), -1.0 / 6.0), bend)
  return f64x2.add(b, f64x2.mul(t, f64x2.add(slope, sag)))
}

/**
 * Reads an odd wave from a table of its first half cycle, which has `size` entries per cycle and starts one entry early.
 * A `stretch` above 1 narrows the edge at phase 0 by that factor, and a line of `slope` per cycle fills the rest.
 * `mirrored` waves are symmetric about their quarter cycle.
 */
export function tableOfPhases(
  phases: usize,
  count: i32,
  table: usize,
  size: f64,
  mirrored: bool,
  stretch: f64,
  slope: f64,
): void {
  const reach = f64x2.splat(mirrored ? 0.25 : 0.5)
  for (let i = 0; i < count; i += 2, phases += 16) {
    const phase = mirrored ? folded(v128.load(phases)) : centered(v128.load(phases))
    const distance = f64x2.abs(phase)
    const read = f64x2.pmin(reach, f64x2.mul(distance, f64x2.splat(stretch)))
    const line = f64x2.mul(f64x2.sub(distance, read), f64x2.splat(slope))
    const level = f64x2.add(interpolated(table, f64x2.mul(read, f64x2.splat(size))), line)
    v128.store(phases, v128.xor(level, v128.and(phase, f64x2.splat(-0.0))))
  }
}

/** x * factor, clamped to ±limit. Adding zero turns -0 into 0. */
export function scaleWithin(levels: usize, count: i32, factor: f64, limit: f64): void {
  for (let i = 0; i < count; i += 2, levels += 16) {
    v128.store(levels, f64x2.add(clamped(f64x2.mul(v128.load(levels), f64x2.splat(factor)), limit), f64x2.splat(0)))
  }
}
