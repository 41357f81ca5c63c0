// FLAC's checksums: MD5 (RFC 1321) over the samples, interleaved and least significant byte first, and the CRC of a
// frame, whose kernel serves Ogg pages too.

const SINES = memory.data(256, 16)

/** Interleaves rows of i32 samples into `width` bytes each, in which they must fit. May write three bytes past the end. */
export function flacPackSamples(
  rows: usize,
  rowBytes: i32,
  channels: i32,
  count: i32,
  width: i32,
  target: usize,
): void {
  const end = rows + (count << 2)
  if (width == 2 && channels <= 2) {
    for (; rows + 32 <= end; rows += 32, target += channels << 4) {
      const first = i16x8.narrow_i32x4_s(v128.load(rows), v128.load(rows, 16))
      if (channels == 1) v128.store(target, first)
      else {
        const second = i16x8.narrow_i32x4_s(v128.load(rows + rowBytes), v128.load(rows + rowBytes, 16))
        v128.store(target, i16x8.shuffle(first, second, 0, 8, 1, 9, 2, 10, 3, 11))
        v128.store(target, i16x8.shuffle(first, second, 4, 12, 5, 13, 6, 14, 7, 15), 16)
      }
    }
  } else if (channels == 2) {
    for (; rows < end; rows += 4, target += 2 * width) {
      store<i32>(target, load<i32>(rows))
      store<i32>(target + width, load<i32>(rows + rowBytes))
    }
  }
  for (; rows < end; rows += 4) {
    for (let channel = 0, at = rows; channel < channels; channel++, at += rowBytes, target += width) {
      store<i32>(target, load<i32>(at))
    }
  }
}

function term(block: usize, step: i32, word: i32): u32 {
  return load<u32>(SINES + (step << 2)) + load<u32>(block + ((word & 15) << 2))
}

/** Updates the four MD5 words at `state` with whole blocks of 64 bytes. */
export function md5Blocks(state: usize, block: usize, blockCount: i32): void {
  if (load<u32>(SINES) == 0) {
    for (let i = 0; i < 64; i++) store<u32>(SINES + (i << 2), <u32>(abs(Math.sin(i + 1)) * 4294967296.0))
  }
  for (; blockCount > 0; blockCount--, block += 64) {
    let a = load<u32>(state)
    let b = load<u32>(state, 4)
    let c = load<u32>(state, 8)
    let d = load<u32>(state, 12)
    for (let i = 0; i < 16; i += 4) {
      a = b + rotl(a + term(block, i, i) + (d ^ (b & (c ^ d))), 7)
      d = a + rotl(d + term(block, i + 1, i + 1) + (c ^ (a & (b ^ c))), 12)
      c = d + rotl(c + term(block, i + 2, i + 2) + (b ^ (d & (a ^ b))), 17)
      b = c + rotl(b + term(block, i + 3, i + 3) + (a ^ (c & (d ^ a))), 22)
    }
    for (let i = 16; i < 32; i += 4) {
      a = b + rotl(a + term(block, i, 5 * i + 1) + (c & ~d) + (b & d), 5)
      d = a + rotl(d + term(block, i + 1, 5 * i + 6) + (b & ~c) + (a & c), 9)
      c = d + rotl(c + term(block, i + 2, 5 * i + 11) + (a & ~b) + (d & b), 14)
      b = c + rotl(b + term(block, i + 3, 5 * i + 16) + (d & ~a) + (c & a), 20)
    }
    for (let i = 32; i < 48; i += 4) {
      a = b + rotl(a + term(block, i, 3 * i + 5) + (b ^ (c ^ d)), 4)
      d = a + rotl(d + term(block, i + 1, 3 * i + 8) + (a ^ (b ^ c)), 11)
      c = d + rotl(c + term(block, i + 2, 3 * i + 11) + (d ^ (a ^ b)), 16)
      b = c + rotl(b + term(block, i + 3, 3 * i + 14) + (c ^ (d ^ a)), 23)
    }
    for (let i = 48; i < 64; i += 4) {
      a = b + rotl(a + term(block, i, 7 * i) + (c ^ (b | ~d)), 6)
      d = a + rotl(d + term(block, i + 1, 7 * i + 7) + (b ^ (a | ~c)), 10)
      c = d + rotl(c + term(block, i + 2, 7 * i + 14) + (a ^ (d | ~b)), 15)
      b = c + rotl(b + term(block, i + 3, 7 * i + 21) + (d ^ (c | ~a)), 21)
    }
    store<u32>(state, load<u32>(state) + a)
    store<u32>(state, load<u32>(state, 4) + b, 4)
    store<u32>(state, load<u32>(state, 8) + c, 8)
    store<u32>(state, load<u32>(state, 12) + d, 12)
  }
}

function folded(at: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  const far = v128.xor(v128.xor(v128.load(at), v128.load(at - d)), v128.load(at - c))
  return v128.xor(a == 0 ? far : v128.xor(far, v128.load(at - a)), v128.load(at - b))
}

/**
 * Shortens a message without changing its CRC, by subtracting a multiple of the CRC's polynomial that has few terms.
 * If x^d + x^(d-a) + x^(d-b) + x^(d-c) + 1 is one, so is its eighth power, and a byte can be dropped once it is XORed
 * onto those `a`, `b`, `c` and `d` bytes later. The distances are 16 or more, `d` is the longest, and `a` may be 0 for
 * none. `crc` is the checksum so far, at the top of the word. The message and the `d` bytes before it are overwritten.
 * Writes what is left to `rest`, and gives its length, which is under `d` + 16.
 */
export function crcFold(at: usize, length: i32, crc: i32, rest: usize, a: i32, b: i32, c: i32, d: i32): i32 {
  const end = at + length
  memory.fill(at - d, 0, d)
  store<i32>(at, load<i32>(at) ^ bswap(crc))
  for (; at + d + 16 <= end; at += 16) v128.store(at, inline.always(folded(at, a, b, c, d)))
  const restBytes = <i32>(end - at)
  for (; at < end; at += 16, rest += 16) {
    v128.store(rest, inline.always(folded(at, a, b, c, d)))
    v128.store(at, i32x4.splat(0))
  }
  return restBytes
}
