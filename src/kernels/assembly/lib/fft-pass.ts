// What the passes of Stockham's self-sorting FFT (decimation in frequency) share. Lengths are in bytes.
//
// The source is `radix` parts, each a row of runs. A butterfly takes one value from the same place in each part, and
// its results go to neighbouring runs of the target. A whole run shares its twiddles, so vectors lie along the run. Its
// last vector steps back to end with it; a run shorter than a vector spills over, into places that are written later.
//
// `from` and `to` point at real parts; `fromIm` and `toIm` are the distances to the imaginary ones. W is the type of
// the twiddles: T, or void in a last pass, where they are all 1. Each radix spells out the same loop, because a call
// per butterfly would cost as much as the butterfly.
import { productIm, productRe } from './complex'

/** Stores the butterfly's result number `index`, times its twiddle. */
export function put<T, W>(to: usize, toIm: usize, re: v128, im: v128, table: usize, index: usize): void {
  if (isVoid<W>()) {
    v128.store(to, re)
    v128.store(to + toIm, im)
  } else {
    const wRe = v128.load_splat<T>(table + (index * 2 - 2) * sizeof<T>())
    const wIm = v128.load_splat<T>(table + (index * 2 - 1) * sizeof<T>())
    v128.store(to, productRe<T>(re, im, wRe, wIm))
    v128.store(to + toIm, productIm<T>(re, im, wRe, wIm))
  }
}
