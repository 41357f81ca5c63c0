// Reads the bit fields and the residuals of a FLAC frame, the latter as i64s.

// Loaded from memory, these stay in registers. As literals, V8 would build each anew in every round of the loop.
const MASKS = memory.data<u64>([1, 0xffff_ffff])
/** Above this, four Rice codes too often pass the 57 bits of one load. */
const MAX_PARAMETER_FOR_FOUR = 10

// WebAssembly has no byte swap, so the input is stored reversed and a plain load gives the bits in stream order.
let firstWord: usize = 0
let cursor: u32 = 0
let limit: u32 = 0

/** Starts at byte `offset` of `length` reversed bytes. */
export function startReading(reversed: usize, length: i32, offset: i32): void {
  firstWord = reversed + length - 8
  cursor = offset << 3
  limit = length << 3
}

export function hasRunOut(): bool {
  return cursor > limit
}

/** The offset of the next whole byte. */
export function nextByte(): i32 {
  return (cursor + 7) >> 3
}

/** Loads at least 57 bits from position `bit`, aligned to the most significant end. */
function peek(word: usize, bit: u32): u64 {
  return load<u64>(word - (bit >> 3)) << (bit & 7)
}

export function signed(width: i32): i64 {
  const value = width == 0 || cursor > limit ? 0 : (<i64>peek(firstWord, cursor)) >> (64 - width)
  cursor += width
  return value
}

export function unsigned(width: i32): i32 {
  return (<i32>signed(width)) & ((1 << width) - 1)
}

export function unary(): u32 {
  const start = cursor
  while (cursor <= limit && peek(firstWord, cursor) >> 32 == 0) cursor += 32
  if (cursor <= limit) cursor += <u32>clz(peek(firstWord, cursor)) + 1
  return cursor - start - 1
}

// Rice codes are read in two steps, since only finding them has to be done one after another. In between, a sample's
// upper 32 bits hold its code from the closing one on, and its lower 32 the number of zeros before that.

function storeCode(at: usize, fromOne: u64, zeros: u64): void {
  store<u64>(at, fromOne)
  store<u32>(at, <u32>zeros)
}

/** Finds `perLoad` codes, a constant 2 or 4, in each load, for as long as they fit. Gives the place of the next sample. */
function findCodes(perLoad: usize, at: usize, end: usize, fixedBits: u64): usize {
  const word = firstWord
  let bit = cursor
  for (const last = end - 8 * perLoad; at <= last; at += 8 * perLoad) {
    if (bit > limit) break
    let bits = peek(word, bit)
    let zeros = clz(bits)
    let length = perLoad * fixedBits + zeros
    storeCode(at, bits << zeros, zeros)
    bits = (bits << fixedBits) << zeros
    zeros = clz(bits)
    length += zeros
    storeCode(at + 8, bits << zeros, zeros)
    if (perLoad == 4) {
      bits = (bits << fixedBits) << zeros
      zeros = clz(bits)
      length += zeros
      storeCode(at + 16, bits << zeros, zeros)
      bits = (bits << fixedBits) << zeros
      zeros = clz(bits)
      length += zeros
      storeCode(at + 24, bits << zeros, zeros)
    }
    if (length > 57) break
    bit += <u32>length
  }
  cursor = bit
  return at
}

/** Turns codes that were found into residuals. May overwrite the sample at `end`. */
function decodeCodes(at: usize, end: usize, parameter: i32): void {
  const ones = v128.load64_splat(MASKS)
  const lowHalves = v128.load64_splat(MASKS, 8)
  for (; at < end; at += 16) {
    const codes = v128.load(at)
    // The closing one is taken along with the remainder, and so counts for one of the zeros.
    const quotients = i64x2.sub(v128.and(codes, lowHalves), ones)
    const folded = i64x2.add(i64x2.shl(quotients, parameter), i64x2.shr_u(codes, 63 - parameter))
    v128.store(at, v128.xor(i64x2.shr_u(folded, 1), i64x2.neg(v128.and(folded, ones))))
  }
}

function readRice(start: usize, end: usize, parameter: i32): void {
  for (let at = start; ; at += 8) {
    if (parameter <= MAX_PARAMETER_FOR_FOUR) at = inline.always(findCodes(4, at, end, parameter + 1))
    else at = inline.always(findCodes(2, at, end, parameter + 1))
    if (at == end || cursor > limit) break
    // A long code, or one of the last few.
    const zeros = unary()
    storeCode(at, (<u64>((1 << parameter) | unsigned(parameter))) << (63 - parameter), zeros)
  }
  decodeCodes(start, end, parameter)
}

export function readPlain(at: usize, end: usize, width: i32): void {
  for (; at < end; at += 8) store<i64>(at, signed(width))
}

/** Reads the residual of samples `order` up to `count`. Returns false if it is invalid. */
export function readResidual(samples: usize, count: i32, order: i32): bool {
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
