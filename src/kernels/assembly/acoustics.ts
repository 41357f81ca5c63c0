// The loops of a sound level meter, on f64 levels. They go frame by frame, so how the audio is split changes no bit.
import { bytesOf } from './lib/vector'

/** A mean square this small is set to zero, before it can decay into denormals, which are slow and never reach zero. */
const MIN_MEAN_SQUARE = 1e-280
/** The same for the state of a band's filter, which is squared later. */
const MIN_STATE = 1e-140
/** Four f64 pairs: -a1, a2 and the two delays. */
const SECTION_BYTES: usize = 64

/**
 * Exponential time weighting, in which each square has the weight `share`. `state` holds the time-weighted mean square,
 * its greatest value so far, the sum of the squares and the greatest square.
 */
export function timeWeightSquares(levels: usize, count: i32, share: f64, state: usize): void {
  const kept = 1 - share
  let meanSquare = load<f64>(state)
  let greatest = load<f64>(state, 8)
  let total = load<f64>(state, 16)
  let peak = load<f64>(state, 24)
  for (const end = levels + bytesOf<f64>(count); levels < end; levels += 8) {
    const square = load<f64>(levels) * load<f64>(levels)
    meanSquare = kept * meanSquare + share * square
    total += square
    if (meanSquare < MIN_MEAN_SQUARE) meanSquare = 0
    if (meanSquare > greatest) greatest = meanSquare
    if (square > peak) peak = square
  }
  store<f64>(state, meanSquare)
  store<f64>(state, greatest, 8)
  store<f64>(state, total, 16)
  store<f64>(state, peak, 24)
}

/** One frame through a section with the numerator 1, 0, -1, in transposed direct form II with the second delay negated. */
function filterFrame(x: v128, section: usize): v128 {
  const y = f64x2.add(x, v128.load(section, 32))
  v128.store(section, f64x2.sub(f64x2.mul(y, v128.load(section)), v128.load(section, 48)), 32)
  v128.store(section, f64x2.add(x, f64x2.mul(y, v128.load(section, 16))), 48)
  return y
}

/** Four frames through it, which reads and writes its numbers a quarter as often. The result is the same bits. */
function addFourFrames(levels: usize, sections: usize, sectionsEnd: usize, total: usize): void {
  let x0 = v128.load64_splat(levels)
  let x1 = v128.load64_splat(levels, 8)
  let x2 = v128.load64_splat(levels, 16)
  let x3 = v128.load64_splat(levels, 24)
  for (let at = sections; at < sectionsEnd; at += SECTION_BYTES) {
    const minusA1 = v128.load(at)
    const a2 = v128.load(at, 16)
    const y0 = f64x2.add(x0, v128.load(at, 32))
    const y1 = f64x2.add(x1, f64x2.sub(f64x2.mul(y0, minusA1), v128.load(at, 48)))
    const y2 = f64x2.add(x2, f64x2.sub(f64x2.mul(y1, minusA1), f64x2.add(x0, f64x2.mul(y0, a2))))
    const y3 = f64x2.add(x3, f64x2.sub(f64x2.mul(y2, minusA1), f64x2.add(x1, f64x2.mul(y1, a2))))
    v128.store(at, f64x2.sub(f64x2.mul(y3, minusA1), f64x2.add(x2, f64x2.mul(y2, a2))), 32)
    v128.store(at, f64x2.add(x3, f64x2.mul(y3, a2)), 48)
    x0 = y0
    x1 = y1
    x2 = y2
    x3 = y3
  }
  const half = f64x2.add(f64x2.add(v128.load(total), f64x2.mul(x0, x0)), f64x2.mul(x1, x1))
  v128.store(total, f64x2.add(f64x2.add(half, f64x2.mul(x2, x2)), f64x2.mul(x3, x3)))
}

/**
 * Filters the levels into bands, two at a time with one in each lane, and adds up each band's squares. A pair of bands
 * is `sectionCount` sections, each of four f64 pairs: -a1, a2 and two delays. `totals` has an f64 for each band.
 */
export function addBandSquares(
  levels: usize,
  count: i32,
  sections: usize,
  sectionCount: i32,
  totals: usize,
  pairCount: i32,
): void {
  const pairBytes = SECTION_BYTES * sectionCount
  const totalsEnd = totals + bytesOf<f64>(2 * pairCount)
  // The bands are the inner loop: they do not wait on each other, so the processor overlaps them.
  for (; count >= 4; count -= 4, levels += 32) {
    for (let total = totals, pair = sections; total < totalsEnd; total += 16, pair += pairBytes) {
      addFourFrames(levels, pair, pair + pairBytes, total)
    }
  }
  for (; count > 0; count--, levels += 8) {
    for (let total = totals, at = sections; total < totalsEnd; total += 16) {
      let x = v128.load64_splat(levels)
      for (const end = at + pairBytes; at < end; at += SECTION_BYTES) x = filterFrame(x, at)
      v128.store(total, f64x2.add(v128.load(total), f64x2.mul(x, x)))
    }
  }
}

/** Sets to zero the delays of {@link addBandSquares} that have died away. */
export function flushBandSections(sections: usize, count: i32): void {
  for (; count > 0; count--, sections += SECTION_BYTES) {
    const near = v128.load(sections, 32)
    const far = v128.load(sections, 48)
    const isSpent = f64x2.lt(f64x2.add(f64x2.abs(near), f64x2.abs(far)), f64x2.splat(MIN_STATE))
    v128.store(sections, v128.andnot(near, isSpent), 32)
    v128.store(sections, v128.andnot(far, isSpent), 48)
  }
}

/** Replaces each bin X by conj(X) P / (P² + floor²), where P is its power: 1 / X well above `floor`, and 0 well below. */
export function invertBins(re: usize, im: usize, count: i32, floor: f64): void {
  for (const end = re + bytesOf<f64>(count); re < end; re += 8, im += 8) {
    const share = (load<f64>(re) * load<f64>(re) + load<f64>(im) * load<f64>(im)) / floor
    const factor = share / (share * share + 1) / floor
    store<f64>(re, load<f64>(re) * factor)
    store<f64>(im, -load<f64>(im) * factor)
  }
}
