// Turns the residual of a FLAC subframe into its i64 samples, in place, by adding the linear prediction.
//
// A predictor is a record in memory: its order, its shift, then 32 coefficients, latest sample first. All are i32, and
// the coefficients past the order are zero, so loops may take terms in fours and load from before the samples.

export const PREDICTOR_BYTES = 8 + 128

export function orderOf(predictor: usize): i32 {
  return load<i32>(predictor)
}

function shiftOf(predictor: usize): i32 {
  return load<i32>(predictor, 4)
}

export function coefficientsOf(predictor: usize): usize {
  return predictor + 8
}

/** Starts a predictor whose coefficients are all zero. */
export function clearPredictor(predictor: usize, order: i32, shift: i32): void {
  store<i32>(predictor, order)
  store<i32>(predictor, shift, 4)
  memory.fill(coefficientsOf(predictor), 0, 128)
}

/** The coefficient of the sample `lag` before. */
function coefficient(predictor: usize, lag: i32): i64 {
  return load<i32>(predictor + (lag << 2), 4)
}

/** `terms` is a constant from 4 to 8 that is at least the order, or else 32. */
function restoreWith(terms: i32, predictor: usize, samples: usize, count: i32): void {
  const order = orderOf(predictor)
  const shift = <i64>shiftOf(predictor)
  const c1 = coefficient(predictor, 1)
  const c2 = coefficient(predictor, 2)
  const c3 = coefficient(predictor, 3)
  const c4 = coefficient(predictor, 4)
  const c5 = coefficient(predictor, 5)
  const c6 = coefficient(predictor, 6)
  const c7 = coefficient(predictor, 7)
  const c8 = coefficient(predictor, 8)
  // Offsets in a load cost nothing but cannot be negative, so the loop counts from eight samples back.
  let past = samples + ((order - 8) << 3)
  // Each sample waits for the latest ones, so those stay in registers.
  let latest = load<i64>(past, 56)
  let second = load<i64>(past, 48)
  for (const end = samples + ((count - 8) << 3); past < end; past += 8) {
    let sum = c4 * load<i64>(past, 32) + c3 * load<i64>(past, 40)
    if (terms > 4) sum += c6 * load<i64>(past, 16) + c5 * load<i64>(past, 24)
    if (terms > 6) sum += c8 * load<i64>(past) + c7 * load<i64>(past, 8)
    if (terms > 8) {
      for (let lag = 8; lag < order; lag += 4) {
        const far = past + 32 - (lag << 3)
        const weights = coefficientsOf(predictor) + (lag << 2)
        sum += <i64>load<i32>(weights, 12) * load<i64>(far) + <i64>load<i32>(weights, 8) * load<i64>(far, 8)
        sum += <i64>load<i32>(weights, 4) * load<i64>(far, 16) + <i64>load<i32>(weights) * load<i64>(far, 24)
      }
    }
    sum += c2 * second
    second = latest
    latest = load<i64>(past, 64) + ((sum + c1 * latest) >> shift)
    store<i64>(past, latest, 64)
  }
}

/** Restores the first `count` samples. */
export function restore(predictor: usize, samples: usize, count: i32): void {
  const order = orderOf(predictor)
  if (order == 0) return
  if (order <= 4) inline.always(restoreWith(4, predictor, samples, count))
  else if (order <= 6) inline.always(restoreWith(6, predictor, samples, count))
  else if (order <= 8) inline.always(restoreWith(8, predictor, samples, count))
  else inline.always(restoreWith(32, predictor, samples, count))
}

// Two subframes are restored side by side in the two f64 lanes of a vector. That is exact: 32 products of a 15-bit
// coefficient and a 33-bit sample sum to under 2^52. A sample out of range is exact too, so it is still found.

/** For each lag, both subframes' coefficients with their shifts applied. */
const WEIGHTS = memory.data(32 * 16, 16)
/** 1.5 × 2^52. Near it, floats are one apart and their bits count like integers, which converts in both directions. */
const BIAS = memory.data<f64>([6755399441055744])

function weightOf(predictor: usize, lag: i32): f64 {
  return <f64>coefficient(predictor, lag) / <f64>(1 << shiftOf(predictor))
}

function loadPair(first: usize, second: usize, bias: v128): v128 {
  return f64x2.sub(i64x2.add(v128.load64_lane(second, v128.load64_zero(first), 1), bias), bias)
}

function twoTerms(farWeight: v128, far: v128, nearWeight: v128, near: v128): v128 {
  return f64x2.add(f64x2.mul(farWeight, far), f64x2.mul(nearWeight, near))
}

/** Goes on from sample `start`. `pairs` holds the samples so far as vectors. `terms` is as in `restoreWith`. */
function restoreBothWith(terms: i32, first: usize, second: usize, start: i32, count: i32, pairs: usize): void {
  const bias = v128.load64_splat(BIAS)
  const w1 = v128.load(WEIGHTS)
  const w2 = v128.load(WEIGHTS, 16)
  const w3 = v128.load(WEIGHTS, 32)
  const w4 = v128.load(WEIGHTS, 48)
  const w5 = v128.load(WEIGHTS, 64)
  const w6 = v128.load(WEIGHTS, 80)
  const w7 = v128.load(WEIGHTS, 96)
  const w8 = v128.load(WEIGHTS, 112)
  const end = first + (count << 3)
  let past = pairs + ((start - 8) << 4)
  let latest = v128.load(past, 112)
  let before = v128.load(past, 96)
  for (first += start << 3, second += start << 3; first < end; first += 8, second += 8, past += 16) {
    let sum = inline.always(loadPair(first, second, bias))
    if (terms > 8) {
      for (let lag = 8; lag < start; lag += 4) {
        const far = past + 64 - (lag << 4)
        const weights = WEIGHTS + (lag << 4)
        sum = f64x2.add(
          sum,
          twoTerms(v128.load(weights, 48), v128.load(far), v128.load(weights, 32), v128.load(far, 16)),
        )
        sum = f64x2.add(
          sum,
          twoTerms(v128.load(weights, 16), v128.load(far, 32), v128.load(weights), v128.load(far, 48)),
        )
      }
    }
    if (terms > 6) sum = f64x2.add(sum, twoTerms(w8, v128.load(past), w7, v128.load(past, 16)))
    if (terms > 4) sum = f64x2.add(sum, twoTerms(w6, v128.load(past, 32), w5, v128.load(past, 48)))
    sum = f64x2.add(sum, twoTerms(w4, v128.load(past, 64), w3, v128.load(past, 80)))
    sum = f64x2.add(sum, f64x2.mul(w2, before))
    before = latest
    latest = f64x2.floor(f64x2.add(sum, f64x2.mul(w1, latest)))
    v128.store(past, latest, 128)
    const integers = i64x2.sub(f64x2.add(latest, bias), bias)
    v128.store64_lane(first, integers, 0)
    v128.store64_lane(second, integers, 1)
  }
}

/** As `restore` on each of two subframes, whose predictors follow each other. `work` holds `count` + 8 vectors. */
export function restoreBoth(predictors: usize, first: usize, second: usize, count: i32, work: usize): void {
  const other = predictors + PREDICTOR_BYTES
  const order = max(orderOf(predictors), orderOf(other))
  if (order == 0) return
  // The subframe of lower order catches up first.
  restore(predictors, first, order)
  restore(other, second, order)
  // What lies before the samples is multiplied by zero, so it must not be NaN.
  memory.fill(work, 0, 128)
  const pairs = work + 128
  for (let i = 0; i < order; i++) {
    v128.store(pairs + (i << 4), loadPair(first + (i << 3), second + (i << 3), v128.load64_splat(BIAS)))
  }
  for (let lag = 1; lag <= 32; lag++) {
    store<f64>(WEIGHTS + ((lag - 1) << 4), weightOf(predictors, lag))
    store<f64>(WEIGHTS + ((lag - 1) << 4), weightOf(other, lag), 8)
  }
  if (order <= 4) inline.always(restoreBothWith(4, first, second, order, count, pairs))
  else if (order <= 6) inline.always(restoreBothWith(6, first, second, order, count, pairs))
  else if (order <= 8) inline.always(restoreBothWith(8, first, second, order, count, pairs))
  else inline.always(restoreBothWith(32, first, second, order, count, pairs))
}
