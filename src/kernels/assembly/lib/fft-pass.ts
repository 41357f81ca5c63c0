// Shared by the passes of Stockham's self-sorting FFT (decimation in frequency). Lengths are in bytes.
//
// A run is a group of consecutive values that share their twiddles. The source is `radix` parts, each a row of runs.
// A butterfly takes one value from the same place in each part, and writes its results to neighbouring runs of the
// target. Each vector holds values of one run. A run's last vector overlaps the one before, so that it ends with the
// run; a run shorter than a vector writes past its end, into places that are overwritten later.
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
