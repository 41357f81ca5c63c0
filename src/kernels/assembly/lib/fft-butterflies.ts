// One pass of Stockham's self-sorting FFT (decimation in frequency) for each radix. Lengths are in bytes.
//
// The source is `radix` parts, each a row of runs `run` long. A butterfly takes one value from the same place in each
// part, and its results go to neighbouring runs of the target. A whole run shares its twiddles, so vectors lie along
// the run. Its last vector steps back to end with it; a run shorter than a vector spills over, into places that are
// written later. The first run's twiddles are 1, which a null pointer stands for.
import { add, mul, productIm, productRe, splat, sub } from './complex'

/** Stores the butterfly's result number `index`, times its twiddle. */
function put<T>(re: usize, im: usize, xRe: v128, xIm: v128, twiddles: usize, index: usize): void {
  if (twiddles) {
    const wRe = v128.load_splat<T>(twiddles + (2 * index - 2) * sizeof<T>())
    const wIm = v128.load_splat<T>(twiddles + (2 * index - 1) * sizeof<T>())
    const turned = productRe<T>(xRe, xIm, wRe, wIm)
    xIm = productIm<T>(xRe, xIm, wRe, wIm)
    xRe = turned
  }
  v128.store(re, xRe)
  v128.store(im, xIm)
}

function lastVectorOf(run: usize): usize {
  return run < 16 ? 0 : run - 16
}

function mix2<T>(a: v128, x: f64, b: v128, y: f64): v128 {
  return add<T>(mul<T>(a, splat<T>(x)), mul<T>(b, splat<T>(y)))
}

function mix3<T>(a: v128, x: f64, b: v128, y: f64, c: v128, z: f64): v128 {
  return add<T>(mix2<T>(a, x, b, y), mul<T>(c, splat<T>(z)))
}

export function radix2<T>(re: usize, im: usize, toRe: usize, toIm: usize, part: usize, run: usize, table: usize): void {
  for (let start: usize = 0; start < part; start += run, table += 2 * sizeof<T>()) {
    const twiddles = start ? table : 0
    for (let step: usize = 0; step < run; step += 16) {
      const from = start + min(step, lastVectorOf(run))
      const to = from + start
      const x0Re = v128.load(re + from)
      const x1Re = v128.load(re + from + part)
      const sumRe = add<T>(x0Re, x1Re)
      const gapRe = sub<T>(x0Re, x1Re)
      const x0Im = v128.load(im + from)
      const x1Im = v128.load(im + from + part)
      const sumIm = add<T>(x0Im, x1Im)
      const gapIm = sub<T>(x0Im, x1Im)
      put<T>(toRe + to, toIm + to, sumRe, sumIm, 0, 0)
      put<T>(toRe + to + run, toIm + to + run, gapRe, gapIm, twiddles, 1)
    }
  }
}

export function radix4<T>(re: usize, im: usize, toRe: usize, toIm: usize, part: usize, run: usize, table: usize): void {
  for (let start: usize = 0; start < part; start += run, table += 6 * sizeof<T>()) {
    const twiddles = start ? table : 0
    for (let step: usize = 0; step < run; step += 16) {
      const from = start + min(step, lastVectorOf(run))
      const to = from + 3 * start
      const x0Re = v128.load(re + from)
      const x2Re = v128.load(re + from + 2 * part)
      const sum0Re = add<T>(x0Re, x2Re)
      const gap0Re = sub<T>(x0Re, x2Re)
      const x0Im = v128.load(im + from)
      const x2Im = v128.load(im + from + 2 * part)
      const sum0Im = add<T>(x0Im, x2Im)
      const gap0Im = sub<T>(x0Im, x2Im)
      const x1Re = v128.load(re + from + part)
      const x3Re = v128.load(re + from + 3 * part)
      const sum1Re = add<T>(x1Re, x3Re)
      const gap1Re = sub<T>(x1Re, x3Re)
      const x1Im = v128.load(im + from + part)
      const x3Im = v128.load(im + from + 3 * part)
      const sum1Im = add<T>(x1Im, x3Im)
      const gap1Im = sub<T>(x1Im, x3Im)
      put<T>(toRe + to, toIm + to, add<T>(sum0Re, sum1Re), add<T>(sum0Im, sum1Im), 0, 0)
      put<T>(toRe + to + run, toIm + to + run, add<T>(gap0Re, gap1Im), sub<T>(gap0Im, gap1Re), twiddles, 1)
      put<T>(toRe + to + 2 * run, toIm + to + 2 * run, sub<T>(sum0Re, sum1Re), sub<T>(sum0Im, sum1Im), twiddles, 2)
      put<T>(toRe + to + 3 * run, toIm + to + 3 * run, sub<T>(gap0Re, gap1Im), add<T>(gap0Im, gap1Re), twiddles, 3)
    }
  }
}

const COS_1_3 = -0.5
const SIN_1_3 = 0.8660254037844386

export function radix3<T>(re: usize, im: usize, toRe: usize, toIm: usize, part: usize, run: usize, table: usize): void {
  for (let start: usize = 0; start < part; start += run, table += 4 * sizeof<T>()) {
    const twiddles = start ? table : 0
    for (let step: usize = 0; step < run; step += 16) {
      const from = start + min(step, lastVectorOf(run))
      const to = from + 2 * start
      const x1Re = v128.load(re + from + part)
      const x2Re = v128.load(re + from + 2 * part)
      const sum1Re = add<T>(x1Re, x2Re)
      const gap1Re = sub<T>(x1Re, x2Re)
      const x1Im = v128.load(im + from + part)
      const x2Im = v128.load(im + from + 2 * part)
      const sum1Im = add<T>(x1Im, x2Im)
      const gap1Im = sub<T>(x1Im, x2Im)
      const x0Re = v128.load(re + from)
      const x0Im = v128.load(im + from)
      put<T>(toRe + to, toIm + to, add<T>(x0Re, sum1Re), add<T>(x0Im, sum1Im), 0, 0)
      const even1Re = add<T>(x0Re, mul<T>(sum1Re, splat<T>(COS_1_3)))
      const even1Im = add<T>(x0Im, mul<T>(sum1Im, splat<T>(COS_1_3)))
      const odd1Re = mul<T>(gap1Re, splat<T>(SIN_1_3))
      const odd1Im = mul<T>(gap1Im, splat<T>(SIN_1_3))
      put<T>(toRe + to + run, toIm + to + run, add<T>(even1Re, odd1Im), sub<T>(even1Im, odd1Re), twiddles, 1)
      put<T>(toRe + to + 2 * run, toIm + to + 2 * run, sub<T>(even1Re, odd1Im), add<T>(even1Im, odd1Re), twiddles, 2)
    }
  }
}

const COS_1_5 = 0.30901699437494745
const SIN_1_5 = 0.9510565162951535
const COS_2_5 = -0.8090169943749473
const SIN_2_5 = 0.5877852522924732

export function radix5<T>(re: usize, im: usize, toRe: usize, toIm: usize, part: usize, run: usize, table: usize): void {
  for (let start: usize = 0; start < part; start += run, table += 8 * sizeof<T>()) {
    const twiddles = start ? table : 0
    for (let step: usize = 0; step < run; step += 16) {
      const from = start + min(step, lastVectorOf(run))
      const to = from + 4 * start
      const x1Re = v128.load(re + from + part)
      const x4Re = v128.load(re + from + 4 * part)
      const sum1Re = add<T>(x1Re, x4Re)
      const gap1Re = sub<T>(x1Re, x4Re)
      const x1Im = v128.load(im + from + part)
      const x4Im = v128.load(im + from + 4 * part)
      const sum1Im = add<T>(x1Im, x4Im)
      const gap1Im = sub<T>(x1Im, x4Im)
      const x2Re = v128.load(re + from + 2 * part)
      const x3Re = v128.load(re + from + 3 * part)
      const sum2Re = add<T>(x2Re, x3Re)
      const gap2Re = sub<T>(x2Re, x3Re)
      const x2Im = v128.load(im + from + 2 * part)
      const x3Im = v128.load(im + from + 3 * part)
      const sum2Im = add<T>(x2Im, x3Im)
      const gap2Im = sub<T>(x2Im, x3Im)
      const x0Re = v128.load(re + from)
      const x0Im = v128.load(im + from)
      put<T>(toRe + to, toIm + to, add<T>(add<T>(x0Re, sum1Re), sum2Re), add<T>(add<T>(x0Im, sum1Im), sum2Im), 0, 0)
      const even1Re = add<T>(x0Re, mix2<T>(sum1Re, COS_1_5, sum2Re, COS_2_5))
      const even1Im = add<T>(x0Im, mix2<T>(sum1Im, COS_1_5, sum2Im, COS_2_5))
      const odd1Re = mix2<T>(gap1Re, SIN_1_5, gap2Re, SIN_2_5)
      const odd1Im = mix2<T>(gap1Im, SIN_1_5, gap2Im, SIN_2_5)
      put<T>(toRe + to + run, toIm + to + run, add<T>(even1Re, odd1Im), sub<T>(even1Im, odd1Re), twiddles, 1)
      const even2Re = add<T>(x0Re, mix2<T>(sum1Re, COS_2_5, sum2Re, COS_1_5))
      const even2Im = add<T>(x0Im, mix2<T>(sum1Im, COS_2_5, sum2Im, COS_1_5))
      const odd2Re = mix2<T>(gap1Re, SIN_2_5, gap2Re, -SIN_1_5)
      const odd2Im = mix2<T>(gap1Im, SIN_2_5, gap2Im, -SIN_1_5)
      put<T>(toRe + to + 2 * run, toIm + to + 2 * run, add<T>(even2Re, odd2Im), sub<T>(even2Im, odd2Re), twiddles, 2)
      put<T>(toRe + to + 3 * run, toIm + to + 3 * run, sub<T>(even2Re, odd2Im), add<T>(even2Im, odd2Re), twiddles, 3)
      put<T>(toRe + to + 4 * run, toIm + to + 4 * run, sub<T>(even1Re, odd1Im), add<T>(even1Im, odd1Re), twiddles, 4)
    }
  }
}

const COS_1_7 = 0.6234898018587336
const SIN_1_7 = 0.7818314824680298
const COS_2_7 = -0.22252093395631434
const SIN_2_7 = 0.9749279121818236
const COS_3_7 = -0.900968867902419
const SIN_3_7 = 0.43388373911755823

export function radix7<T>(re: usize, im: usize, toRe: usize, toIm: usize, part: usize, run: usize, table: usize): void {
  for (let start: usize = 0; start < part; start += run, table += 12 * sizeof<T>()) {
    const twiddles = start ? table : 0
    for (let step: usize = 0; step < run; step += 16) {
      const from = start + min(step, lastVectorOf(run))
      const to = from + 6 * start
      const x1Re = v128.load(re + from + part)
      const x6Re = v128.load(re + from + 6 * part)
      const sum1Re = add<T>(x1Re, x6Re)
      const gap1Re = sub<T>(x1Re, x6Re)
      const x1Im = v128.load(im + from + part)
      const x6Im = v128.load(im + from + 6 * part)
      const sum1Im = add<T>(x1Im, x6Im)
      const gap1Im = sub<T>(x1Im, x6Im)
      const x2Re = v128.load(re + from + 2 * part)
      const x5Re = v128.load(re + from + 5 * part)
      const sum2Re = add<T>(x2Re, x5Re)
      const gap2Re = sub<T>(x2Re, x5Re)
      const x2Im = v128.load(im + from + 2 * part)
      const x5Im = v128.load(im + from + 5 * part)
      const sum2Im = add<T>(x2Im, x5Im)
      const gap2Im = sub<T>(x2Im, x5Im)
      const x3Re = v128.load(re + from + 3 * part)
      const x4Re = v128.load(re + from + 4 * part)
      const sum3Re = add<T>(x3Re, x4Re)
      const gap3Re = sub<T>(x3Re, x4Re)
      const x3Im = v128.load(im + from + 3 * part)
      const x4Im = v128.load(im + from + 4 * part)
      const sum3Im = add<T>(x3Im, x4Im)
      const gap3Im = sub<T>(x3Im, x4Im)
      const x0Re = v128.load(re + from)
      const x0Im = v128.load(im + from)
      put<T>(
        toRe + to,
        toIm + to,
        add<T>(add<T>(add<T>(x0Re, sum1Re), sum2Re), sum3Re),
        add<T>(add<T>(add<T>(x0Im, sum1Im), sum2Im), sum3Im),
        0,
        0,
      )
      const even1Re = add<T>(x0Re, mix3<T>(sum1Re, COS_1_7, sum2Re, COS_2_7, sum3Re, COS_3_7))
      const even1Im = add<T>(x0Im, mix3<T>(sum1Im, COS_1_7, sum2Im, COS_2_7, sum3Im, COS_3_7))
      const odd1Re = mix3<T>(gap1Re, SIN_1_7, gap2Re, SIN_2_7, gap3Re, SIN_3_7)
      const odd1Im = mix3<T>(gap1Im, SIN_1_7, gap2Im, SIN_2_7, gap3Im, SIN_3_7)
      put<T>(toRe + to + run, toIm + to + run, add<T>(even1Re, odd1Im), sub<T>(even1Im, odd1Re), twiddles, 1)
      const even2Re = add<T>(x0Re, mix3<T>(sum1Re, COS_2_7, sum2Re, COS_3_7, sum3Re, COS_1_7))
      const even2Im = add<T>(x0Im, mix3<T>(sum1Im, COS_2_7, sum2Im, COS_3_7, sum3Im, COS_1_7))
      const odd2Re = mix3<T>(gap1Re, SIN_2_7, gap2Re, -SIN_3_7, gap3Re, -SIN_1_7)
      const odd2Im = mix3<T>(gap1Im, SIN_2_7, gap2Im, -SIN_3_7, gap3Im, -SIN_1_7)
      put<T>(toRe + to + 2 * run, toIm + to + 2 * run, add<T>(even2Re, odd2Im), sub<T>(even2Im, odd2Re), twiddles, 2)
      const even3Re = add<T>(x0Re, mix3<T>(sum1Re, COS_3_7, sum2Re, COS_1_7, sum3Re, COS_2_7))
      const even3Im = add<T>(x0Im, mix3<T>(sum1Im, COS_3_7, sum2Im, COS_1_7, sum3Im, COS_2_7))
      const odd3Re = mix3<T>(gap1Re, SIN_3_7, gap2Re, -SIN_1_7, gap3Re, SIN_2_7)
      const odd3Im = mix3<T>(gap1Im, SIN_3_7, gap2Im, -SIN_1_7, gap3Im, SIN_2_7)
      put<T>(toRe + to + 3 * run, toIm + to + 3 * run, add<T>(even3Re, odd3Im), sub<T>(even3Im, odd3Re), twiddles, 3)
      put<T>(toRe + to + 4 * run, toIm + to + 4 * run, sub<T>(even3Re, odd3Im), add<T>(even3Im, odd3Re), twiddles, 4)
      put<T>(toRe + to + 5 * run, toIm + to + 5 * run, sub<T>(even2Re, odd2Im), add<T>(even2Im, odd2Re), twiddles, 5)
      put<T>(toRe + to + 6 * run, toIm + to + 6 * run, sub<T>(even1Re, odd1Im), add<T>(even1Im, odd1Re), twiddles, 6)
    }
  }
}
