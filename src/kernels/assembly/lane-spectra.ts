// Band energies of several short windows at once, one in each lane of a vector, so that no step works across lanes.
// A "lane array" holds a whole vector for each index.
import { add, mul, productIm, productRe, sub } from './lib/complex'
import { zipHigh, zipLow } from './lib/lanes'
import { bytesOf } from './lib/vector'

/** From a row of `count` values per lane, a multiple of 4, to lane arrays of their even and their odd values. */
export function rowsToLanes<T>(rows: usize, count: i32, evens: usize, odds: usize): void {
  const row = bytesOf<T>(count)
  for (const end = rows + row; rows < end; rows += 16) {
    const first = v128.load(rows)
    const second = v128.load(rows + row)
    if (sizeof<T>() == 8) {
      v128.store(evens, zipLow<T>(first, second))
      v128.store(odds, zipHigh<T>(first, second))
    } else {
      const third = v128.load(rows + 2 * row)
      const fourth = v128.load(rows + 3 * row)
      const lowFront = zipLow<T>(first, second)
      const lowBack = zipLow<T>(third, fourth)
      const highFront = zipHigh<T>(first, second)
      const highBack = zipHigh<T>(third, fourth)
      v128.store(evens, zipLow<f64>(lowFront, lowBack))
      v128.store(odds, zipHigh<f64>(lowFront, lowBack))
      v128.store(evens, zipLow<f64>(highFront, highBack), 16)
      v128.store(odds, zipHigh<f64>(highFront, highBack), 16)
    }
    evens += sizeof<T>() == 8 ? 16 : 32
    odds += sizeof<T>() == 8 ? 16 : 32
  }
}

/**
 * From the complex FFT of `half` sample pairs to four times the powers of the real FFT, all in lane arrays. The bins at
 * 0 Hz and at Nyquist are not written. `roots` holds the roots of unity of period 2 × `half`, each as two parts.
 */
export function lanePowers<T>(re: usize, im: usize, half: i32, roots: usize, target: usize): void {
  for (let low: usize = 16, high = <usize>(half - 1) * 16; low <= high; low += 16, high -= 16) {
    roots += 2 * sizeof<T>()
    const evenRe = add<T>(v128.load(re + low), v128.load(re + high))
    const evenIm = sub<T>(v128.load(im + low), v128.load(im + high))
    const oddRe = add<T>(v128.load(im + low), v128.load(im + high))
    const oddIm = sub<T>(v128.load(re + high), v128.load(re + low))
    const rootRe = v128.load_splat<T>(roots)
    const rootIm = v128.load_splat<T>(roots + sizeof<T>())
    const turnedRe = productRe<T>(oddRe, oddIm, rootRe, rootIm)
    const turnedIm = productIm<T>(oddRe, oddIm, rootRe, rootIm)
    const lowRe = add<T>(evenRe, turnedRe)
    const lowIm = add<T>(evenIm, turnedIm)
    const highRe = sub<T>(evenRe, turnedRe)
    const highIm = sub<T>(evenIm, turnedIm)
    v128.store(target + low, add<T>(mul<T>(lowRe, lowRe), mul<T>(lowIm, lowIm)))
    v128.store(target + high, add<T>(mul<T>(highRe, highRe), mul<T>(highIm, highIm)))
  }
}

function weighted<T>(values: usize, weights: usize, index: usize): v128 {
  return mul<T>(v128.load(values + 16 * index), v128.load_splat<T>(weights + index * sizeof<T>()))
}

/** `applyBank` on lane arrays. The 8 vectors after the values must be finite. */
export function applyBankToLanes<T>(values: usize, runs: usize, weights: usize, target: usize, rows: i32): void {
  const lanes: usize = 16 / sizeof<T>()
  for (; rows > 0; rows--, runs += 8, target += 16) {
    let total = v128.splat<T>(0)
    const end = values + lanes * load<u32>(runs, 4)
    for (let at = values + lanes * load<u32>(runs); at < end; at += 64, weights += 4 * sizeof<T>()) {
      const front = add<T>(weighted<T>(at, weights, 0), weighted<T>(at, weights, 1))
      total = add<T>(total, add<T>(front, add<T>(weighted<T>(at, weights, 2), weighted<T>(at, weights, 3))))
    }
    v128.store(target, total)
  }
}

/** Copies `count` values, each a vector after the one before. */
export function copyLane<T>(source: usize, target: usize, count: i32): void {
  for (const end = target + bytesOf<T>(count); target < end; target += sizeof<T>(), source += 16) {
    store<T>(target, load<T>(source))
  }
}
