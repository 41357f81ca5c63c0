// Second-order sections in f64, two at a time: one in each lane. This is the transposed direct form II with the output
// put into its feedback terms, so that each frame waits on the one before for a single product and a single sum:
//   y = b0 x + near,  near' = (b1 - a1 b0) x + far - a1 near,  far' = (b2 - a2 b0) x - a2 near
import { bytesOf, loadPairAsF64 } from './lib/vector'

/** A section is five f64 pairs: the weights of x in y, near' and far', then a1 and a2. */
const SECTION_BYTES: usize = 80
/** A section's state is two f64 pairs: the delay values `near` and `far`. */
const STATE_BYTES: usize = 32
/** The bits of 1.0. */
const ONE: u64 = 0x3ff0000000000000
const FLUSH_FRAMES = 256
/** A state this small is set to zero, before it can decay into denormals, which are slow and may never reach zero. */
const NEGLIGIBLE = 1e-280

function nextNear(x: v128, weight: v128, a1: v128, near: v128, far: v128): v128 {
  return f64x2.sub(f64x2.add(f64x2.mul(x, weight), far), f64x2.mul(near, a1))
}

function nextFar(x: v128, weight: v128, a2: v128, near: v128): v128 {
  return f64x2.sub(f64x2.mul(x, weight), f64x2.mul(near, a2))
}

/** Adding zero turns -0 into 0, as the pass-through section in `runFolded` does, so all paths give the same bits. */
function storePair<T>(at: usize, pair: v128): void {
  const levels = f64x2.add(pair, f64x2.splat(0))
  if (sizeof<T>() == 4) v128.store64_lane(at, f32x4.demote_f64x2_zero(levels), 0)
  else v128.store(at, levels)
}

/** Filters one frame at a time, for the frames left over after the last group of four. */
function runFrames<T>(left: usize, right: usize, count: i32, sections: usize, sectionsEnd: usize, state: usize): void {
  for (const end = left + bytesOf<T>(count); left < end; left += sizeof<T>(), right += sizeof<T>()) {
    let x = f64x2(<f64>load<T>(left), <f64>load<T>(right))
    for (let at = sections, delays = state; at < sectionsEnd; at += SECTION_BYTES, delays += STATE_BYTES) {
      const near = v128.load(delays)
      v128.store(delays, nextNear(x, v128.load(at, 16), v128.load(at, 48), near, v128.load(delays, 16)))
      v128.store(delays, nextFar(x, v128.load(at, 32), v128.load(at, 64), near), 16)
      x = f64x2.add(f64x2.mul(x, v128.load(at)), near)
    }
    x = f64x2.add(x, f64x2.splat(0))
    store<T>(left, <T>f64x2.extract_lane(x, 0))
    store<T>(right, <T>f64x2.extract_lane(x, 1))
  }
}

/**
 * Filters four frames at a time, keeping them in registers through all the sections. With a `carry`, the lanes are two
 * halves of one cascade instead of two channels: lane 0 reads `left`, and lane 1 takes its output four frames later and
 * writes `right`.
 */
function runQuads<T>(
  left: usize,
  right: usize,
  count: i32,
  sections: usize,
  sectionsEnd: usize,
  state: usize,
  carry: usize,
): void {
  const two = 2 * sizeof<T>()
  for (const end = left + bytesOf<T>(count); left < end; left += 2 * two, right += 2 * two) {
    const early = loadPairAsF64<T>(left)
    const late = loadPairAsF64<T>(left + two)
    const otherEarly = carry ? v128.load(carry) : loadPairAsF64<T>(right)
    const otherLate = carry ? v128.load(carry, 16) : loadPairAsF64<T>(right + two)
    let x0 = f64x2.shuffle(early, otherEarly, 0, 2)
    let x1 = f64x2.shuffle(early, otherEarly, 1, 3)
    let x2 = f64x2.shuffle(late, otherLate, 0, 2)
    let x3 = f64x2.shuffle(late, otherLate, 1, 3)
    let at = sections
    let delays = state
    do {
      const nearWeight = v128.load(at, 16)
      const farWeight = v128.load(at, 32)
      const a1 = v128.load(at, 48)
      const a2 = v128.load(at, 64)
      const near0 = v128.load(delays)
      const near1 = nextNear(x0, nearWeight, a1, near0, v128.load(delays, 16))
      const near2 = nextNear(x1, nearWeight, a1, near1, nextFar(x0, farWeight, a2, near0))
      const near3 = nextNear(x2, nearWeight, a1, near2, nextFar(x1, farWeight, a2, near1))
      v128.store(delays, nextNear(x3, nearWeight, a1, near3, nextFar(x2, farWeight, a2, near2)))
      v128.store(delays, nextFar(x3, farWeight, a2, near3), 16)
      // Multiplications limit the speed, so skip b0 when it is 1, as it is in all but one section of a designed filter.
      if (((load<u64>(at) ^ ONE) | (load<u64>(at, 8) ^ ONE)) != 0) {
        const b0 = v128.load(at)
        x0 = f64x2.mul(x0, b0)
        x1 = f64x2.mul(x1, b0)
        x2 = f64x2.mul(x2, b0)
        x3 = f64x2.mul(x3, b0)
      }
      x0 = f64x2.add(x0, near0)
      x1 = f64x2.add(x1, near1)
      x2 = f64x2.add(x2, near2)
      x3 = f64x2.add(x3, near3)
      at += SECTION_BYTES
      delays += STATE_BYTES
    } while (at < sectionsEnd)
    if (carry) {
      v128.store(carry, f64x2.shuffle(x0, x1, 0, 2))
      v128.store(carry, f64x2.shuffle(x2, x3, 0, 2), 16)
    } else {
      storePair<T>(left, f64x2.shuffle(x0, x1, 0, 2))
      storePair<T>(left + two, f64x2.shuffle(x2, x3, 0, 2))
    }
    storePair<T>(right, f64x2.shuffle(x0, x1, 1, 3))
    storePair<T>(right + two, f64x2.shuffle(x2, x3, 1, 3))
  }
}

/** Copies one lane of a run of vectors. */
function copyLane(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) store<f64>(to + at, load<f64>(from + at))
}

/**
 * Filters one channel at twice the speed, with half of the sections in each lane. A lane's state is valid only while
 * that lane works on real frames.
 */
function runFolded<T>(levels: usize, count: i32, folded: usize, half: usize, state: usize): void {
  const foldedEnd = folded + half * SECTION_BYTES
  const bytes = half * STATE_BYTES
  const carry = foldedEnd + bytes
  const spare = carry + 32
  copyLane(state, foldedEnd, bytes)
  runQuads<T>(levels, spare, 4, folded, foldedEnd, foldedEnd, carry)
  copyLane(state + bytes, foldedEnd + 8, bytes)
  runQuads<T>(levels + bytesOf<T>(4), levels, count - 4, folded, foldedEnd, foldedEnd, carry)
  copyLane(foldedEnd, state, bytes)
  runQuads<T>(spare, levels + bytesOf<T>(count - 4), 4, folded, foldedEnd, foldedEnd, carry)
  copyLane(foldedEnd + 8, state + bytes, bytes)
  copyLane(state, state + 8, 2 * bytes)
}

function flush(state: usize, sectionCount: i32): void {
  for (let i = 0; i < sectionCount; i++, state += STATE_BYTES) {
    const near = v128.load(state)
    const far = v128.load(state, 16)
    const isSpent = f64x2.lt(f64x2.add(f64x2.abs(near), f64x2.abs(far)), f64x2.splat(NEGLIGIBLE))
    v128.store(state, v128.andnot(near, isSpent))
    v128.store(state, v128.andnot(far, isSpent), 16)
  }
}

/**
 * Filters two channels in place; for one channel, pass it twice. `folded` holds the first half of the sections in lane
 * 0 and the second in lane 1, then room for their state and 64 bytes more. An odd count is padded with a pass-through
 * section, which has a state too. `position` counts the frames before these, so that states are flushed at the same
 * frames however the audio is split into blocks.
 */
export function runSections<T>(
  left: usize,
  right: usize,
  count: i32,
  sections: usize,
  folded: usize,
  sectionCount: i32,
  state: usize,
  position: f64,
): void {
  const sectionsEnd = sections + sectionCount * SECTION_BYTES
  let untilFlush = FLUSH_FRAMES - <i32>((<i64>position) & (FLUSH_FRAMES - 1))
  while (count > 0 && sectionCount > 0) {
    const length = min(count, untilFlush)
    const quads = length & ~3
    if (left == right && sectionCount > 1 && quads > 0)
      runFolded<T>(left, quads, folded, (sectionCount + 1) >> 1, state)
    else runQuads<T>(left, right, quads, sections, sectionsEnd, state, 0)
    runFrames<T>(left + bytesOf<T>(quads), right + bytesOf<T>(quads), length - quads, sections, sectionsEnd, state)
    if (length == untilFlush) flush(state, sectionCount)
    left += bytesOf<T>(length)
    right += bytesOf<T>(length)
    count -= length
    untilFlush = FLUSH_FRAMES
  }
}
