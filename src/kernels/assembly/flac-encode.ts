// Chooses and writes the subframes of a FLAC frame (RFC 9639, section 9.2) from rows of i32 samples, which it changes.
import { fitPredictor, MAX_ORDER, quantizePredictor } from './lib/flac-linear-prediction'
import { fixedCoefficients, sideChannel } from './lib/flac-predictors'
import { finishBits, PLAN_BYTES, planResidual, putBits, putResidual, startBits } from './lib/flac-rice'

const COEFFICIENTS = memory.data(4 * MAX_ORDER, 16)
const FIXED_PLAN = memory.data(PLAN_BYTES)
const FITTED_PLAN = memory.data(PLAN_BYTES)

function bend(at: usize): i32 {
  return load<i32>(at) - 2 * load<i32>(at, 4) + load<i32>(at, 8)
}

/** Rewrites stereo of up to 24 bits as the smoothest two of left, right, mid and side. Returns the assignment. */
export function flacDecorrelate(left: usize, right: usize, count: i32): i32 {
  let leftCost: i64 = 0
  let rightCost: i64 = 0
  let midCost: i64 = 0
  let sideCost: i64 = 0
  for (let i = 0; i < (count - 2) << 2; i += 4) {
    const a = bend(left + i)
    const b = bend(right + i)
    leftCost += abs(a)
    rightCost += abs(b)
    midCost += abs(a + b) >> 1
    sideCost += abs(a - b)
  }
  // The coded size grows with the logarithm of each cost, so pairs are compared by the product of their costs.
  const partner = min(midCost, min(leftCost, rightCost))
  if (<f64>(leftCost + 1) * <f64>(rightCost + 1) <= <f64>(partner + 1) * <f64>(sideCost + 1)) return 1
  const assignment = partner == leftCost ? 8 : partner == rightCost ? 9 : 10
  for (const end = left + (count << 2); left < end; left += 4, right += 4) {
    const a = load<i32>(left)
    const b = load<i32>(right)
    store<i32>(assignment == 9 ? left : right, a - b)
    if (assignment == 10) store<i32>(left, (a + b) >> 1)
  }
  return assignment
}

function smoothestFixedOrder(samples: usize, count: i32): i32 {
  let cost0: i64 = 0
  let cost1: i64 = 0
  let cost2: i64 = 0
  let cost3: i64 = 0
  for (let at = samples, end = samples + ((count - 3) << 2); at < end; at += 4) {
    const a = <i64>load<i32>(at, 12)
    const b = <i64>load<i32>(at, 8)
    const c = <i64>load<i32>(at, 4)
    cost0 += abs(a)
    cost1 += abs(a - b)
    cost2 += abs(a - 2 * b + c)
    cost3 += abs(a - 3 * (b - c) - load<i32>(at))
  }
  const least = min(min(cost0, cost1), min(cost2, cost3))
  return least == cost0 ? 0 : least == cost1 ? 1 : least == cost2 ? 2 : 3
}

/** Computes the residual and plans its Rice coding. Returns its bits, or a huge value if it overflows 32 bits. */
function tryPredictor(samples: usize, count: i32, order: i32, shift: i64, residual: usize, plan: usize): u64 {
  memory.fill(residual, 0, order << 2)
  memory.fill(COEFFICIENTS + (order << 2), 0, (MAX_ORDER - order) << 2)
  const groupBytes = <usize>((order + 3) & ~3) * 4
  let seen: u64 = 0
  for (let i = order << 2; i < count << 2; i += 4) {
    let sum: i64 = 0
    for (let j = groupBytes; j > 0; j -= 16) {
      const past = samples + i - j
      const group = COEFFICIENTS + j - 16
      sum +=
        <i64>load<i32>(group, 12) * load<i32>(past) +
        <i64>load<i32>(group, 8) * load<i32>(past, 4) +
        <i64>load<i32>(group, 4) * load<i32>(past, 8) +
        <i64>load<i32>(group) * load<i32>(past, 12)
    }
    const error = <i64>load<i32>(samples + i) - (sum >> shift)
    const folded = <u64>((error << 1) ^ (error >> 63))
    // The format also forbids -2^31, which folds to 2^32 - 1.
    seen |= folded + 1
    store<u32>(residual + i, <u32>folded)
  }
  return seen >> 32 ? u64.MAX_VALUE >> 1 : planResidual(residual, count, order, plan)
}

function putHead(kind: i32, wasted: i32, samples: usize, plainCount: i32, bits: i32): void {
  putBits((kind << 1) | (<i32>(wasted > 0)), 8)
  putBits(1, wasted)
  for (let i = 0; i < plainCount; i++) putBits(load<u32>(samples + (i << 2)), bits)
}

function putSubframe(samples: usize, count: i32, bits: i32, work: usize): void {
  const end = samples + (count << 2)
  let used = 0
  let changed = 0
  for (let at = samples, first = load<i32>(samples); at < end; at += 4) {
    used |= load<i32>(at)
    changed |= load<i32>(at) ^ first
  }
  if (changed == 0) return putHead(0, 0, samples, 1, bits)
  const wasted = ctz(used)
  if (wasted > 0) for (let at = samples; at < end; at += 4) store<i32>(at, load<i32>(at) >> wasted)
  const precision = bits > 17 ? 15 : 12
  bits -= wasted

  let order = count > 2 * MAX_ORDER ? fitPredictor(samples, count, bits + precision, work) : 0
  const fixedOrder = smoothestFixedOrder(samples, count)
  fixedCoefficients(COEFFICIENTS, fixedOrder)
  const fixedBits = tryPredictor(samples, count, fixedOrder, 0, work, FIXED_PLAN) + fixedOrder * bits
  const plainBits = <u64>(count * bits)
  const shift = quantizePredictor(order, precision, COEFFICIENTS)
  const residual = work + (count << 2)
  if (shift < 0) order = 0
  const headBits = 9 + order * (bits + precision)
  if (
    order &&
    tryPredictor(samples, count, order, shift, residual, FITTED_PLAN) + headBits < min(fixedBits, plainBits)
  ) {
    putHead(31 + order, wasted, samples, order, bits)
    putBits(((precision - 1) << 5) | shift, 9)
    for (let j = 0; j < order; j++) putBits(load<u32>(COEFFICIENTS + (j << 2)), precision)
    putResidual(residual, count, order, FITTED_PLAN)
  } else if (fixedBits < plainBits) {
    putHead(8 + fixedOrder, wasted, samples, fixedOrder, bits)
    putResidual(work, count, fixedOrder, FIXED_PLAN)
  } else putHead(1, wasted, samples, count, bits)
}

/** `work` holds `count` + 16 f64s. Gives the bytes written: at most 8 + 4 × `count` for each channel. */
export function flacEncodeSubframes(
  rows: usize,
  rowBytes: i32,
  count: i32,
  assignment: i32,
  bits: i32,
  work: usize,
  target: usize,
): i32 {
  startBits(target)
  const side = sideChannel(assignment)
  for (let channel = 0; channel <= (side < 0 ? assignment : 1); channel++) {
    putSubframe(rows + channel * rowBytes, count, bits + <i32>(channel == side), work)
  }
  return <i32>(finishBits() - target)
}
