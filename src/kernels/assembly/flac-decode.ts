// Decodes the subframes of a FLAC frame (RFC 9639, section 9.2). Samples are i64, as a side channel can have 33 bits.
import {
  hasRunOut,
  nextByte,
  readPlain,
  readResidual,
  signed,
  startReading,
  unary,
  unsigned,
} from './lib/flac-bit-reader'
import { fixedCoefficients, sideChannel } from './lib/flac-predictors'
import { clearPredictor, coefficientsOf, PREDICTOR_BYTES, restore, restoreBoth } from './lib/flac-restore'

const PREDICTORS = memory.data(2 * PREDICTOR_BYTES, 16)

function readPredicted(samples: usize, count: i32, bits: i32, kind: i32, predictor: usize): bool {
  const order = kind < 32 ? kind - 8 : kind - 31
  if (order < 0 || order > count || (kind < 32 && order > 4)) return false
  readPlain(samples, samples + (order << 3), bits)
  const coefficients = coefficientsOf(predictor)
  if (kind < 32) {
    clearPredictor(predictor, order, 0)
    fixedCoefficients(coefficients, order)
  } else {
    const precision = unsigned(4) + 1
    const shift = <i32>signed(5)
    if (precision > 15 || shift < 0) return false
    clearPredictor(predictor, order, shift)
    for (let j = 0; j < order; j++) store<i32>(coefficients + (j << 2), <i32>signed(precision))
  }
  return readResidual(samples, count, order)
}

/** Reads the residual and the predictor. Gives the number of wasted bits, or -1 if the subframe is invalid. */
function readSubframe(samples: usize, count: i32, bits: i32, predictor: usize): i32 {
  const kind = unsigned(7)
  const wasted = unsigned(1) ? unary() + 1 : 0
  if (kind > 63 || wasted >= <u32>bits) return -1
  const end = samples + (count << 3)
  bits -= wasted
  if (kind > 1) return readPredicted(samples, count, bits, kind, predictor) ? wasted : -1
  clearPredictor(predictor, 0, 0)
  if (kind == 0) for (let at = samples, value = signed(bits); at < end; at += 8) store<i64>(at, value)
  else readPlain(samples, end, bits)
  return wasted
}

function restoreWasted(samples: usize, count: i32, wasted: i32): void {
  if (wasted == 0) return
  for (const end = samples + (count << 3); samples < end; samples += 8)
    store<i64>(samples, load<i64>(samples) << wasted)
}

/** From a side channel and one other to left and right. */
function restoreStereo(first: usize, second: usize, count: i32, assignment: i32): void {
  for (const end = first + (count << 3); first < end; first += 16, second += 16) {
    const a = v128.load(first)
    const b = v128.load(second)
    if (assignment == 8) v128.store(second, i64x2.sub(a, b))
    else if (assignment == 9) v128.store(first, i64x2.add(a, b))
    else {
      const right = i64x2.sub(a, i64x2.shr_s(b, 1))
      v128.store(first, i64x2.add(right, b))
      v128.store(second, right)
    }
  }
}

/** Narrows i64 samples to i32. Returns false if a sample does not fit in `bits`. */
function narrow(samples: usize, target: usize, count: i32, bits: i32): bool {
  const half = (<u64>1) << (bits - 1)
  const end = samples + (count << 3)
  const halves = i64x2.splat(half)
  let seenPair = i64x2.splat(0)
  for (; samples + 32 <= end; samples += 32, target += 16) {
    const a = v128.load(samples)
    const b = v128.load(samples, 16)
    seenPair = v128.or(seenPair, v128.or(i64x2.add(a, halves), i64x2.add(b, halves)))
    v128.store(target, i32x4.shuffle(a, b, 0, 2, 4, 6))
  }
  let seen = <u64>(i64x2.extract_lane(seenPair, 0) | i64x2.extract_lane(seenPair, 1))
  for (; samples < end; samples += 8, target += 4) {
    const sample = load<i64>(samples)
    seen |= sample + half
    store<i32>(target, <i32>sample)
  }
  return seen >> bits == 0
}

function decodeOne(count: i32, bits: i32, work: usize, row: usize): bool {
  const wasted = readSubframe(work, count, bits, PREDICTORS)
  if (wasted < 0) return false
  restore(PREDICTORS, work, count)
  restoreWasted(work, count, wasted)
  return narrow(work, row, count, bits)
}

/** A stereo pair, or two independent channels, since prediction is faster in twos. */
function decodeTwo(count: i32, assignment: i32, bits: i32, work: usize, rows: usize, rowBytes: i32): bool {
  const side = sideChannel(assignment)
  const first = work
  const second = first + ((count + 2) << 3)
  const firstWasted = readSubframe(first, count, bits + i32(side == 0), PREDICTORS)
  if (firstWasted < 0) return false
  const secondWasted = readSubframe(second, count, bits + i32(side == 1), PREDICTORS + PREDICTOR_BYTES)
  if (secondWasted < 0) return false
  restoreBoth(PREDICTORS, first, second, count, second + ((count + 2) << 3))
  restoreWasted(first, count, firstWasted)
  restoreWasted(second, count, secondWasted)
  if (side >= 0) restoreStereo(first, second, count, assignment)
  return narrow(first, rows, count, bits) && narrow(second, rows + rowBytes, count, bits)
}

/**
 * Decodes the subframes at `offset` of `length` reversed bytes into i32 rows. `work` holds 4 × `count` + 32 i64s.
 * Gives the offset after them, which is above `length` if the bytes ran out, or -1 if they are invalid.
 */
export function flacDecodeSubframes(
  reversed: usize,
  length: i32,
  offset: i32,
  count: i32,
  assignment: i32,
  bits: i32,
  work: usize,
  rows: usize,
  rowBytes: i32,
): i32 {
  startReading(reversed, length, offset)
  // Prediction loads up to eight samples from before the first.
  const samples = work + 64
  let isValid = true
  for (let left = assignment < 8 ? assignment + 1 : 2; left > 0 && isValid; left -= 2, rows += 2 * rowBytes) {
    isValid =
      left == 1 ? decodeOne(count, bits, samples, rows) : decodeTwo(count, assignment, bits, samples, rows, rowBytes)
  }
  return isValid || hasRunOut() ? nextByte() : -1
}

/** Shifts i32 samples left to fill a wider dtype, and adds the dtype's centre value. */
export function flacRescale(samples: usize, count: i32, shift: i32, center: i32): void {
  for (const end = samples + (count << 2); samples < end; samples += 4) {
    store<i32>(samples, (load<i32>(samples) << shift) + center)
  }
}

/** Copies bytes in reverse order. May read 15 bytes before `source`, and write 15 past the end of `target`. */
export function flacReverse(source: usize, length: i32, target: usize): void {
  for (let done = 0; done < length; done += 16) {
    const bytes = v128.load(source + length - done - 16)
    v128.store(target + done, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0))
  }
}

/**
 * The first offset from `offset` on that holds a frame's sync code or the 'fL' of a new stream. If there is none, gives
 * the offset of the last byte, which may be the first half of one, or `offset` if that is greater.
 */
export function flacFindSync(bytes: usize, length: i32, offset: i32): i32 {
  for (let at = offset; at < length - 1; at += 16) {
    const first = v128.load(bytes + at)
    const second = v128.load(bytes + at, 1)
    const isSync = v128.and(
      i8x16.eq(first, i8x16.splat(-1)),
      i8x16.eq(v128.or(second, i8x16.splat(1)), i8x16.splat(-7)),
    )
    const isMarker = v128.and(i8x16.eq(first, i8x16.splat(0x66)), i8x16.eq(second, i8x16.splat(0x4c)))
    const found = i8x16.bitmask(v128.or(isSync, isMarker))
    if (found != 0) return min(at + ctz(found), length - 1)
  }
  return max(offset, length - 1)
}
