// The passes of a complex FFT on split real and imaginary arrays. dsp/fft/stockham.ts puts them in order.
import { add, productIm, productRe, sub } from './lib/complex'
import { radix2, radix3, radix4, radix5, radix7 } from './lib/fft-butterflies'
import { evenLanes, oddLanes, storeZipped, zipHigh, zipLow } from './lib/lanes'
import { bytesOf } from './lib/vector'

/** One pass over `count` values, in runs of `run`. The source and the target must not overlap. */
export function fftPass<T>(
  re: usize,
  im: usize,
  toRe: usize,
  toIm: usize,
  count: i32,
  radix: i32,
  run: i32,
  table: usize,
): void {
  const part = bytesOf<T>(count / radix)
  const runBytes = bytesOf<T>(run)
  if (radix == 1) {
    memory.copy(toRe, re, part)
    memory.copy(toIm, im, part)
    return
  }
  // Runs shorter than a vector spill past the end, so what is there is put back.
  const end = bytesOf<T>(count)
  const afterRe = v128.load(toRe + end)
  const afterIm = v128.load(toIm + end)
  if (radix == 4) radix4<T>(re, im, toRe, toIm, part, runBytes, table)
  else if (radix == 2) radix2<T>(re, im, toRe, toIm, part, runBytes, table)
  else if (radix == 3) radix3<T>(re, im, toRe, toIm, part, runBytes, table)
  else if (radix == 5) radix5<T>(re, im, toRe, toIm, part, runBytes, table)
  else radix7<T>(re, im, toRe, toIm, part, runBytes, table)
  if (runBytes >= 16) return
  v128.store(toRe + end, afterRe)
  v128.store(toIm + end, afterIm)
}

function loadRe<T>(re: usize, im: usize, at: usize): v128 {
  return im ? v128.load(re + at) : evenLanes<T>(v128.load(re + 2 * at), v128.load(re + 2 * at, 16))
}

function loadIm<T>(re: usize, im: usize, at: usize): v128 {
  return im ? v128.load(im + at) : oddLanes<T>(v128.load(re + 2 * at), v128.load(re + 2 * at, 16))
}

function storeInTurn<T>(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeZipped<T>(at, zipLow<T>(a, c), zipLow<T>(b, d))
  storeZipped<T>(at + 32, zipHigh<T>(a, c), zipHigh<T>(b, d))
}

/**
 * A first pass of radix 4 over at least 16 values. Its runs are single values, so vectors lie across them, and the
 * table is six rows: the real and imaginary parts of each twiddle. With a null `im`, `re` holds both parts in turn.
 */
export function fftFirstPass<T>(re: usize, im: usize, toRe: usize, toIm: usize, count: i32, table: usize): void {
  const part = bytesOf<T>(count >> 2)
  for (let step: usize = 0; step < part; step += 16) {
    const at = min(step, part - 16)
    const x0Re = loadRe<T>(re, im, at)
    const x0Im = loadIm<T>(re, im, at)
    const x2Re = loadRe<T>(re, im, at + 2 * part)
    const x2Im = loadIm<T>(re, im, at + 2 * part)
    const x1Re = loadRe<T>(re, im, at + part)
    const x1Im = loadIm<T>(re, im, at + part)
    const x3Re = loadRe<T>(re, im, at + 3 * part)
    const x3Im = loadIm<T>(re, im, at + 3 * part)
    const sum0Re = add<T>(x0Re, x2Re)
    const sum0Im = add<T>(x0Im, x2Im)
    const gap0Re = sub<T>(x0Re, x2Re)
    const gap0Im = sub<T>(x0Im, x2Im)
    const sum1Re = add<T>(x1Re, x3Re)
    const sum1Im = add<T>(x1Im, x3Im)
    const gap1Re = sub<T>(x1Re, x3Re)
    const gap1Im = sub<T>(x1Im, x3Im)
    const y1Re = add<T>(gap0Re, gap1Im)
    const y1Im = sub<T>(gap0Im, gap1Re)
    const y2Re = sub<T>(sum0Re, sum1Re)
    const y2Im = sub<T>(sum0Im, sum1Im)
    const y3Re = sub<T>(gap0Re, gap1Im)
    const y3Im = add<T>(gap0Im, gap1Re)
    const w1Re = v128.load(table + at)
    const w1Im = v128.load(table + at + part)
    const w2Re = v128.load(table + at + 2 * part)
    const w2Im = v128.load(table + at + 3 * part)
    const w3Re = v128.load(table + at + 4 * part)
    const w3Im = v128.load(table + at + 5 * part)
    storeInTurn<T>(
      toRe + 4 * at,
      add<T>(sum0Re, sum1Re),
      productRe<T>(y1Re, y1Im, w1Re, w1Im),
      productRe<T>(y2Re, y2Im, w2Re, w2Im),
      productRe<T>(y3Re, y3Im, w3Re, w3Im),
    )
    storeInTurn<T>(
      toIm + 4 * at,
      add<T>(sum0Im, sum1Im),
      productIm<T>(y1Re, y1Im, w1Re, w1Im),
      productIm<T>(y2Re, y2Im, w2Re, w2Im),
      productIm<T>(y3Re, y3Im, w3Re, w3Im),
    )
  }
}
