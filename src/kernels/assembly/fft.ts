// The passes of a complex FFT on split real and imaginary arrays. dsp/fft/stockham.ts puts them in order.
import { add, productIm, productRe, sub } from './lib/complex'
import { radix2, radix4, radix8 } from './lib/fft-even-radices'
import { radix3, radix5, radix7 } from './lib/fft-odd-radices'
import { evenLanes, oddLanes, storeZipped, zipHigh, zipLow } from './lib/lanes'
import { bytesOf } from './lib/vector'

function butterflies<T, W>(
  radix: i32,
  re: usize,
  im: usize,
  toRe: usize,
  toIm: usize,
  part: usize,
  run: usize,
  table: usize,
): void {
  if (radix == 4) radix4<T, W>(re, im - re, toRe, toIm - toRe, part, run, table)
  else if (radix == 3) radix3<T, W>(re, im - re, toRe, toIm - toRe, part, run, table)
  else if (radix == 5) radix5<T, W>(re, im - re, toRe, toIm - toRe, part, run, table)
  else radix7<T, W>(re, im - re, toRe, toIm - toRe, part, run, table)
}

/**
 * One pass over `count` values, where each `run` consecutive values share their twiddles. The source and the target
 * must not overlap. Radices 2 and 8 can only be the last pass.
 */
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
  // Runs shorter than a vector write past the end of the target, so save those bytes and restore them afterwards.
  const end = bytesOf<T>(count)
  const afterRe = v128.load(toRe + end)
  const afterIm = v128.load(toIm + end)
  if (radix == 8) radix8<T, void>(re, im - re, toRe, toIm - toRe, part, runBytes, table)
  else if (radix == 2) radix2<T, void>(re, im - re, toRe, toIm - toRe, part, runBytes, table)
  else if (part == runBytes) butterflies<T, void>(radix, re, im, toRe, toIm, part, runBytes, table)
  else butterflies<T, T>(radix, re, im, toRe, toIm, part, runBytes, table)
  if (runBytes >= 16) return
  v128.store(toRe + end, afterRe)
  v128.store(toIm + end, afterIm)
}

function loadRe<T, Im>(re: usize, im: usize, at: usize): v128 {
  return !isVoid<Im>() ? v128.load(re + at) : evenLanes<T>(v128.load(re + 2 * at), v128.load(re + 2 * at, 16))
}

function loadIm<T, Im>(re: usize, im: usize, at: usize): v128 {
  return !isVoid<Im>() ? v128.load(im + at) : oddLanes<T>(v128.load(re + 2 * at), v128.load(re + 2 * at, 16))
}

function storeInTurn<T>(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeZipped<T>(at, zipLow<T>(a, c), zipLow<T>(b, d))
  storeZipped<T>(at + 32, zipHigh<T>(a, c), zipHigh<T>(b, d))
}

/** Im is T, or void if there is no array of imaginary parts. */
function radix4Across<T, Im>(re: usize, im: usize, toRe: usize, toIm: usize, count: i32, table: usize): void {
  const part = bytesOf<T>(count >> 2)
  for (let step: usize = 0; step < part; step += 16) {
    const at = min(step, part - 16)
    const x0Re = loadRe<T, Im>(re, im, at)
    const x0Im = loadIm<T, Im>(re, im, at)
    const x2Re = loadRe<T, Im>(re, im, at + 2 * part)
    const x2Im = loadIm<T, Im>(re, im, at + 2 * part)
    const x1Re = loadRe<T, Im>(re, im, at + part)
    const x1Im = loadIm<T, Im>(re, im, at + part)
    const x3Re = loadRe<T, Im>(re, im, at + 3 * part)
    const x3Im = loadIm<T, Im>(re, im, at + 3 * part)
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
    const z1Re = productRe<T>(y1Re, y1Im, w1Re, w1Im)
    const z1Im = productIm<T>(y1Re, y1Im, w1Re, w1Im)
    const w2Re = v128.load(table + at + 2 * part)
    const w2Im = v128.load(table + at + 3 * part)
    const z2Re = productRe<T>(y2Re, y2Im, w2Re, w2Im)
    const z2Im = productIm<T>(y2Re, y2Im, w2Re, w2Im)
    const w3Re = v128.load(table + at + 4 * part)
    const w3Im = v128.load(table + at + 5 * part)
    const z3Re = productRe<T>(y3Re, y3Im, w3Re, w3Im)
    const z3Im = productIm<T>(y3Re, y3Im, w3Re, w3Im)
    storeInTurn<T>(toRe + 4 * at, add<T>(sum0Re, sum1Re), z1Re, z2Re, z3Re)
    storeInTurn<T>(toIm + 4 * at, add<T>(sum0Im, sum1Im), z1Im, z2Im, z3Im)
  }
}

/**
 * A radix-4 first pass over at least 16 values. Every value has its own twiddles here, so the table is six rows: the
 * real and imaginary parts of each twiddle. With a null `im`, `re` holds both parts interleaved.
 */
export function fftFirstPass<T>(re: usize, im: usize, toRe: usize, toIm: usize, count: i32, table: usize): void {
  if (im) radix4Across<T, T>(re, im, toRe, toIm, count, table)
  else radix4Across<T, void>(re, im, toRe, toIm, count, table)
}

/** Copies `rows` rows of `width` values, a whole number of vectors, between grids whose rows start a stride apart. */
export function fftCopyRows<T>(
  source: usize,
  sourceStride: i32,
  target: usize,
  targetStride: i32,
  rows: i32,
  width: i32,
): void {
  for (; rows > 0; rows--, source += bytesOf<T>(sourceStride), target += bytesOf<T>(targetStride)) {
    for (let at: usize = 0; at < bytesOf<T>(width); at += 16) v128.store(target + at, v128.load(source + at))
  }
}
