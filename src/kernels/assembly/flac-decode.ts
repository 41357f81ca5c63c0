// Decodes the subframes of a FLAC frame (RFC 9639, section 9.2). Samples are i64, as a side channel can have 33 bits.
import { fixedCoefficients, sideChannel } from './lib/flac-predictors'

const COEFFICIENTS = memory.data(128, 16)

// WebAssembly has no byte swap, so the input is stored reversed and a plain load gives the bits in stream order.
let firstWord: usize = 0
let cursor: u32 = 0
let limit: u32 = 0

/** Loads at least 57 bits from position `bit`, aligned to the most significant end. */
function peek(word: usize, bit: u32): u64 {
  return load<u64>(word - (bit >> 3)) << (bit & 7)
}

function signed(width: i32): i64 {
  const value = width == 0 || cursor > limit ? 0 : (<i64>peek(firstWord, cursor)) >> (64 - width)
  cursor += width
  return value
}

function unsigned(width: i32): i32 {
  return (<i32>signed(width)) & ((1 << width) - 1)
}

function unary(): u32 {
  const start = cursor
  while (cursor <= limit && peek(firstWord, cursor) >> 32 == 0) cursor += 32
  if (cursor <= limit) cursor += <u32>clz(peek(firstWord, cursor)) + 1
  return cursor - start - 1
}

/** Stores the Rice code that begins with `zeros` zeros at the top of `bits`. */
function storeRice(at: usize, bits: u64, zeros: u64, parameter: u64): void {
  const folded = ((zeros - 1) << parameter) + ((bits << zeros) >> (63 - parameter))
  store<u64>(at, (folded >> 1) ^ -(folded & 1))
}

function readRice(at: usize, end: usize, parameter: u32): void {
  const word = firstWord
  const last = limit
  const fixedBits = <u64>parameter + 1
  let bit = cursor
  while (at < end && bit <= last) {
    // Each load waits for the codes before it, so two are taken from one load where they fit.
    const bits = peek(word, bit)
    const zeros = clz(bits)
    const rest = (bits << fixedBits) << zeros
    const restZeros = clz(rest)
    const pairBits = zeros + 2 * fixedBits + restZeros
    if (pairBits <= 57 && at + 8 < end) {
      inline.always(storeRice(at, bits, zeros, parameter))
      inline.always(storeRice(at + 8, rest, restZeros, parameter))
      bit += <u32>pairBits
      at += 16
      continue
    }
    if (zeros + fixedBits <= 57) {
      inline.always(storeRice(at, bits, zeros, parameter))
      bit += <u32>(zeros + fixedBits)
    } else {
      cursor = bit
      let folded = (<u64>unary()) << parameter
      folded |= unsigned(parameter)
      bit = cursor
      store<u64>(at, (folded >> 1) ^ -(folded & 1))
    }
    at += 8
  }
  cursor = bit
}

function readPlain(at: usize, end: usize, width: i32): void {
  for (; at < end; at += 8) store<i64>(at, signed(width))
}

function readResidual(samples: usize, count: i32, order: i32): bool {
  const method = unsigned(2)
  const partitionOrder = unsigned(4)
  const length = count >> partitionOrder
  if (method > 1 || length << partitionOrder != count || length < order) return false
  for (let at = samples + (order << 3), i = 1; i <= 1 << partitionOrder; i++) {
    const end = samples + ((i * length) << 3)
    const parameter = unsigned(4 + method)
    if (parameter == (16 << method) - 1) readPlain(at, end, unsigned(5))
    else readRice(at, end, parameter)
    at = end
  }
  return true
}

/** Four terms of the prediction, from four coefficients and the four samples from `past` on. */
function fourTerms(coefficients: usize, past: usize): i64 {
  return (
    <i64>load<i32>(coefficients, 12) * load<i64>(past) +
    <i64>load<i32>(coefficients, 8) * load<i64>(past, 8) +
    (<i64>load<i32>(coefficients, 4) * load<i64>(past, 16) + <i64>load<i32>(coefficients) * load<i64>(past, 24))
  )
}

/**
 * Adds the linear prediction to the residual. Each sample waits for the latest ones, so those stay in registers.
 * Coefficients past `order` are zero, and their loads may fall before `samples`.
 */
function predict(samples: usize, count: i32, order: i32, shift: i64): void {
  const c1 = <i64>load<i32>(COEFFICIENTS)
  const c2 = <i64>load<i32>(COEFFICIENTS, 4)
  const c3 = <i64>load<i32>(COEFFICIENTS, 8)
  const c4 = <i64>load<i32>(COEFFICIENTS, 12)
  const end = samples + (count << 3)
  let at = samples + (order << 3)
  let latest = load<i64>(at - 8)
  if (order <= 4) {
    let second = load<i64>(at - 16)
    let third = load<i64>(at - 24)
    let fourth = load<i64>(at - 32)
    for (; at < end; at += 8) {
      const sample = load<i64>(at) + ((c4 * fourth + c3 * third + c2 * second + c1 * latest) >> shift)
      store<i64>(at, sample)
      fourth = third
      third = second
      second = latest
      latest = sample
    }
    return
  }
  for (; at < end; at += 8) {
    const past = at - 64
    let sum = inline.always(fourTerms(COEFFICIENTS + 16, past))
    for (let j = 8; j < order; j += 4) sum += inline.always(fourTerms(COEFFICIENTS + (j << 2), past + 32 - (j << 3)))
    sum += c4 * load<i64>(past, 32) + c3 * load<i64>(past, 40) + c2 * load<i64>(past, 48)
    latest = load<i64>(at) + ((sum + c1 * latest) >> shift)
    store<i64>(at, latest)
  }
}

function readPredicted(samples: usize, count: i32, bits: i32, kind: i32): bool {
  const order = kind < 32 ? kind - 8 : kind - 31
  if (order < 0 || order > count || (kind < 32 && order > 4)) return false
  readPlain(samples, samples + (order << 3), bits)
  memory.fill(COEFFICIENTS, 0, 128)
  let shift: i64 = 0
  if (kind < 32) fixedCoefficients(COEFFICIENTS, order)
  else {
    const precision = unsigned(4) + 1
    shift = signed(5)
    if (precision > 15 || shift < 0) return false
    for (let j = 0; j < order; j++) store<i32>(COEFFICIENTS + (j << 2), <i32>signed(precision))
  }
  if (!readResidual(samples, count, order)) return false
  predict(samples, count, order, shift)
  return true
}

function readSubframe(samples: usize, count: i32, bits: i32): bool {
  const kind = unsigned(7)
  const wasted = unsigned(1) ? unary() + 1 : 0
  if (kind > 63 || wasted >= <u32>bits) return false
  const end = samples + (count << 3)
  bits -= wasted
  if (kind == 0) for (let at = samples, value = signed(bits); at < end; at += 8) store<i64>(at, value)
  else if (kind == 1) readPlain(samples, end, bits)
  else if (!readPredicted(samples, count, bits, kind)) return false
  if (wasted > 0) for (let at = samples; at < end; at += 8) store<i64>(at, load<i64>(at) << wasted)
  return true
}

function restorePair(first: usize, second: usize, count: i32, assignment: i32): void {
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

/**
 * Decodes the subframes at `offset` of `length` reversed bytes into i32 rows. `work` holds 2 × `count` + 8 i64s.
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
  firstWord = reversed + length - 8
  cursor = offset << 3
  limit = length << 3
  const side = sideChannel(assignment)
  const first = work + 32
  let isValid = true
  if (side < 0) {
    for (let channel = 0; channel <= assignment && isValid; channel++) {
      isValid = readSubframe(first, count, bits) && narrow(first, rows + channel * rowBytes, count, bits)
    }
  } else {
    const second = first + ((count + 2) << 3)
    isValid = readSubframe(first, count, bits + 1 - side) && readSubframe(second, count, bits + side)
    if (isValid) restorePair(first, second, count, assignment)
    isValid = isValid && narrow(first, rows, count, bits) && narrow(second, rows + rowBytes, count, bits)
  }
  return isValid || cursor > limit ? (cursor + 7) >> 3 : -1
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
