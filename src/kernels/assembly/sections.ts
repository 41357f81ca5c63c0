// Second-order sections in transposed direct form II, in f64, with one channel in each lane.
import { bytesOf } from './lib/vector'

/** b0, b1, b2, a1 and a2, each in both lanes. */
const SECTION_BYTES = 80
/** Two delays. */
const STATE_BYTES = 32
const FLUSH_FRAMES = 128
/** A state this small is set to zero, before it can decay into denormals, which are slow and may never reach zero. */
const NEGLIGIBLE = 1e-280

function loadFrame<T>(left: usize, right: usize): v128 {
  if (sizeof<T>() == 4) return f64x2.promote_low_f32x4(v128.load32_lane(right, v128.load32_zero(left), 1))
  return v128.load64_lane(right, v128.load64_zero(left), 1)
}

function storeFrame<T>(left: usize, right: usize, frame: v128): void {
  const levels = sizeof<T>() == 4 ? f32x4.demote_f64x2_zero(frame) : frame
  v128.store_lane<T>(right, levels, 1)
  v128.store_lane<T>(left, levels, 0)
}

/** Runs alignof<N>() + 1 sections, a constant, so that the loop is unrolled and the delays stay in registers. */
function runGroup<T, N>(left: usize, right: usize, count: i32, sections: usize, state: usize): void {
  let near0 = v128.load(state)
  let far0 = v128.load(state, 16)
  let near1 = v128.load(state, 32)
  let far1 = v128.load(state, 48)
  let near2 = v128.load(state, 64)
  let far2 = v128.load(state, 80)
  let near3 = v128.load(state, 96)
  let far3 = v128.load(state, 112)
  for (const end = left + bytesOf<T>(count); left < end; left += sizeof<T>(), right += sizeof<T>()) {
    let x = loadFrame<T>(left, right)
    let y = f64x2.add(f64x2.mul(x, v128.load(sections)), near0)
    near0 = f64x2.sub(f64x2.add(f64x2.mul(x, v128.load(sections, 16)), far0), f64x2.mul(y, v128.load(sections, 48)))
    far0 = f64x2.sub(f64x2.mul(x, v128.load(sections, 32)), f64x2.mul(y, v128.load(sections, 64)))
    if (alignof<N>() >= 1) {
      x = y
      y = f64x2.add(f64x2.mul(x, v128.load(sections, 80)), near1)
      near1 = f64x2.sub(f64x2.add(f64x2.mul(x, v128.load(sections, 96)), far1), f64x2.mul(y, v128.load(sections, 128)))
      far1 = f64x2.sub(f64x2.mul(x, v128.load(sections, 112)), f64x2.mul(y, v128.load(sections, 144)))
    }
    if (alignof<N>() >= 2) {
      x = y
      y = f64x2.add(f64x2.mul(x, v128.load(sections, 160)), near2)
      near2 = f64x2.sub(f64x2.add(f64x2.mul(x, v128.load(sections, 176)), far2), f64x2.mul(y, v128.load(sections, 208)))
      far2 = f64x2.sub(f64x2.mul(x, v128.load(sections, 192)), f64x2.mul(y, v128.load(sections, 224)))
    }
    if (alignof<N>() >= 3) {
      x = y
      y = f64x2.add(f64x2.mul(x, v128.load(sections, 240)), near3)
      near3 = f64x2.sub(f64x2.add(f64x2.mul(x, v128.load(sections, 256)), far3), f64x2.mul(y, v128.load(sections, 288)))
      far3 = f64x2.sub(f64x2.mul(x, v128.load(sections, 272)), f64x2.mul(y, v128.load(sections, 304)))
    }
    storeFrame<T>(left, right, y)
  }
  storeDelays(state, near0, far0)
  if (alignof<N>() >= 1) storeDelays(state + 32, near1, far1)
  if (alignof<N>() >= 2) storeDelays(state + 64, near2, far2)
  if (alignof<N>() >= 3) storeDelays(state + 96, near3, far3)
}

function storeDelays(state: usize, near: v128, far: v128): void {
  v128.store(state, near)
  v128.store(state, far, 16)
}

function flush(state: usize, sectionCount: i32): void {
  for (let i = 0; i < sectionCount; i++, state += STATE_BYTES) {
    const near = v128.load(state)
    const far = v128.load(state, 16)
    const isSpent = f64x2.lt(f64x2.add(f64x2.abs(near), f64x2.abs(far)), f64x2.splat(NEGLIGIBLE))
    storeDelays(state, v128.andnot(near, isSpent), v128.andnot(far, isSpent))
  }
}

/**
 * Filters two channels in place; for one channel, pass it twice. Levels are stored as T after every fourth section.
 * `position` counts the frames before these, so that states are flushed at the same frames however the audio is cut.
 */
export function runSections<T>(
  left: usize,
  right: usize,
  count: i32,
  sections: usize,
  sectionCount: i32,
  state: usize,
  position: f64,
): void {
  let untilFlush = FLUSH_FRAMES - <i32>((<i64>position) & (FLUSH_FRAMES - 1))
  while (count > 0) {
    const length = min(count, untilFlush)
    for (let first = 0; first < sectionCount; first += 4) {
      const group = sections + first * SECTION_BYTES
      const delays = state + first * STATE_BYTES
      const rest = sectionCount - first
      if (rest >= 4) runGroup<T, u64>(left, right, length, group, delays)
      else if (rest == 3) runGroup<T, u32>(left, right, length, group, delays)
      else if (rest == 2) runGroup<T, u16>(left, right, length, group, delays)
      else runGroup<T, u8>(left, right, length, group, delays)
    }
    if (length == untilFlush) flush(state, sectionCount)
    left += bytesOf<T>(length)
    right += bytesOf<T>(length)
    count -= length
    untilFlush = FLUSH_FRAMES
  }
}
