// Converts between PCM as stored in files and the dtypes. Vector loops run up to 16 bytes past the end of both buffers.

/**
 * Moves bytes as the 16 indices at `order` say, then shifts each 32-bit lane left, flips the bits of `flip` and shifts
 * it right. That covers every width, byte order, sign convention and alignment.
 */
export function unpackPcm(
  source: usize,
  target: usize,
  sourceStep: usize,
  targetStep: usize,
  vectors: i32,
  order: usize,
  left: i32,
  flip: i32,
  right: i32,
): void {
  const indices = v128.load(order)
  const flips = i32x4.splat(flip)
  for (; vectors > 0; vectors--, source += sourceStep, target += targetStep) {
    const moved = i8x16.swizzle(v128.load(source), indices)
    v128.store(target, i32x4.shr_s(v128.xor(i32x4.shl(moved, left), flips), right))
  }
}

/** The reverse of `unpackPcm`, with the same shifts and the inverse order. */
export function packPcm(
  source: usize,
  target: usize,
  targetStep: usize,
  vectors: i32,
  order: usize,
  left: i32,
  flip: i32,
  right: i32,
): void {
  const indices = v128.load(order)
  const flips = i32x4.splat(flip)
  // Signed samples are sign-extended, and unsigned ones zero-extended.
  const kept = i32x4.splat(flip == 0 ? -1 : -1 >>> left)
  for (; vectors > 0; vectors--, source += 16, target += targetStep) {
    const shifted = i32x4.shr_s(v128.xor(i32x4.shl(v128.load(source), right), flips), left)
    v128.store(target, i8x16.swizzle(v128.and(shifted, kept), indices))
  }
}

/** The commonest case in one pass: 16-bit stereo to two adjacent rows of i16 or f32. `count` is a multiple of 8. */
export function splitStereo16(frames: usize, left: usize, count: i32, toFloat: bool): void {
  const end = frames + 4 * <usize>count
  let right = left + (toFloat ? 4 : 2) * <usize>count
  if (toFloat) {
    const step = f32x4.splat(1.0 / 2147483648.0)
    const upperHalves = i32x4.splat(0xffff0000)
    for (; frames < end; frames += 32, left += 32, right += 32) {
      const a = v128.load(frames)
      const b = v128.load(frames, 16)
      v128.store(left, f32x4.mul(f32x4.convert_i32x4_s(i32x4.shl(a, 16)), step))
      v128.store(left, f32x4.mul(f32x4.convert_i32x4_s(i32x4.shl(b, 16)), step), 16)
      v128.store(right, f32x4.mul(f32x4.convert_i32x4_s(v128.and(a, upperHalves)), step))
      v128.store(right, f32x4.mul(f32x4.convert_i32x4_s(v128.and(b, upperHalves)), step), 16)
    }
    return
  }
  const lowerHalves = i32x4.splat(0xffff)
  for (; frames < end; frames += 32, left += 16, right += 16) {
    const a = v128.load(frames)
    const b = v128.load(frames, 16)
    v128.store(left, i16x8.narrow_i32x4_u(v128.and(a, lowerHalves), v128.and(b, lowerHalves)))
    v128.store(right, i16x8.narrow_i32x4_u(i32x4.shr_u(a, 16), i32x4.shr_u(b, 16)))
  }
}

/** 64-bit integers to levels, in place. */
export function scaleLongIntegers(values: usize, count: i32): void {
  for (; count > 0; count--, values += 8) store<f64>(values, <f64>load<i64>(values) / 9223372036854775808.0)
}

// ITU-T G.711: a sign, a 3-bit segment and a 4-bit step within it. A-law inverts the even bits, mu-law all of them.

function expandALaw(byte: i32): i32 {
  const code = byte ^ 0x55
  const segment = (code >> 4) & 7
  const middle = ((code & 15) << 4) + 8
  const magnitude = segment == 0 ? middle : (middle + 256) << (segment - 1)
  return code & 0x80 ? magnitude : -magnitude
}

function expandMuLaw(byte: i32): i32 {
  const code = ~byte
  const magnitude = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132
  return code & 0x80 ? -magnitude : magnitude
}

function compandALaw(sample: i32): i32 {
  const magnitude = (sample < 0 ? ~sample : sample) >> 4
  const segment = max(0, 28 - clz(magnitude))
  const step = (magnitude >> max(0, segment - 1)) & 15
  return ((sample < 0 ? 0 : 0x80) | (segment << 4) | step) ^ 0x55
}

function compandMuLaw(sample: i32): i32 {
  const biased = min(abs(sample) + 132, 32767)
  const segment = 24 - clz(biased)
  return ~((sample < 0 ? 0x80 : 0) | (segment << 4) | ((biased >> (segment + 3)) & 15))
}

export function expandG711(isALaw: bool, source: usize, target: usize, count: i32): void {
  for (; count > 0; count--, source++, target += 2) {
    const byte = <i32>load<u8>(source)
    store<i16>(target, isALaw ? expandALaw(byte) : expandMuLaw(byte))
  }
}

export function compandG711(isALaw: bool, source: usize, target: usize, count: i32): void {
  for (; count > 0; count--, source += 2, target++) {
    const sample = <i32>load<i16>(source)
    store<u8>(target, isALaw ? compandALaw(sample) : compandMuLaw(sample))
  }
}
