// Passes of radix 3, 5 and 7, laid out as fft-pass.ts describes.
import { add, mul, splat, sub } from './complex'
import { put } from './fft-pass'

function mix2<T>(a: v128, x: f64, b: v128, y: f64): v128 {
  return add<T>(mul<T>(a, splat<T>(x)), mul<T>(b, splat<T>(y)))
}

function mix3<T>(a: v128, x: f64, b: v128, y: f64, c: v128, z: f64): v128 {
  return add<T>(mix2<T>(a, x, b, y), mul<T>(c, splat<T>(z)))
}

const COS_1_3 = -0.5
const SIN_1_3 = 0.8660254037844386

export function radix3<T, W>(
  from: usize,
  fromIm: usize,
  to: usize,
  toIm: usize,
  part: usize,
  run: usize,
  table: usize,
): void {
  const end = from + part
  let runEnd = from + run
  do {
    const x1Re = v128.load(from + part)
    const x2Re = v128.load(from + part * 2)
    const sum1Re = add<T>(x1Re, x2Re)
    const gap1Re = sub<T>(x1Re, x2Re)
    const x1Im = v128.load(from + part + fromIm)
    const x2Im = v128.load(from + part * 2 + fromIm)
    const sum1Im = add<T>(x1Im, x2Im)
    const gap1Im = sub<T>(x1Im, x2Im)
    const x0Re = v128.load(from)
    const x0Im = v128.load(from + fromIm)
    put<T, void>(to, toIm, add<T>(x0Re, sum1Re), add<T>(x0Im, sum1Im), table, 0)
    const even1Re = add<T>(x0Re, mul<T>(sum1Re, splat<T>(COS_1_3)))
    const even1Im = add<T>(x0Im, mul<T>(sum1Im, splat<T>(COS_1_3)))
    const odd1Re = mul<T>(gap1Re, splat<T>(SIN_1_3))
    const odd1Im = mul<T>(gap1Im, splat<T>(SIN_1_3))
    put<T, W>(to + run, toIm, add<T>(even1Re, odd1Im), sub<T>(even1Im, odd1Re), table, 1)
    put<T, W>(to + run * 2, toIm, sub<T>(even1Re, odd1Im), add<T>(even1Im, odd1Re), table, 2)
    from += 16
    to += 16
    if (from + 16 <= runEnd) continue
    if (from < runEnd) {
      to -= from + 16 - runEnd
      from = runEnd - 16
    } else {
      to += 2 * run + runEnd - from
      from = runEnd
      runEnd += run
      table += 4 * sizeof<T>()
    }
  } while (from < end)
}

const COS_1_5 = 0.30901699437494745
const SIN_1_5 = 0.9510565162951535
const COS_2_5 = -0.8090169943749473
const SIN_2_5 = 0.5877852522924732

export function radix5<T, W>(
  from: usize,
  fromIm: usize,
  to: usize,
  toIm: usize,
  part: usize,
  run: usize,
  table: usize,
): void {
  const end = from + part
  let runEnd = from + run
  do {
    const x1Re = v128.load(from + part)
    const x4Re = v128.load(from + part * 4)
    const sum1Re = add<T>(x1Re, x4Re)
    const gap1Re = sub<T>(x1Re, x4Re)
    const x1Im = v128.load(from + part + fromIm)
    const x4Im = v128.load(from + part * 4 + fromIm)
    const sum1Im = add<T>(x1Im, x4Im)
    const gap1Im = sub<T>(x1Im, x4Im)
    const x2Re = v128.load(from + part * 2)
    const x3Re = v128.load(from + part * 3)
    const sum2Re = add<T>(x2Re, x3Re)
    const gap2Re = sub<T>(x2Re, x3Re)
    const x2Im = v128.load(from + part * 2 + fromIm)
    const x3Im = v128.load(from + part * 3 + fromIm)
    const sum2Im = add<T>(x2Im, x3Im)
    const gap2Im = sub<T>(x2Im, x3Im)
    const x0Re = v128.load(from)
    const x0Im = v128.load(from + fromIm)
    put<T, void>(to, toIm, add<T>(add<T>(x0Re, sum1Re), sum2Re), add<T>(add<T>(x0Im, sum1Im), sum2Im), table, 0)
    const even1Re = add<T>(x0Re, mix2<T>(sum1Re, COS_1_5, sum2Re, COS_2_5))
    const even1Im = add<T>(x0Im, mix2<T>(sum1Im, COS_1_5, sum2Im, COS_2_5))
    const odd1Re = mix2<T>(gap1Re, SIN_1_5, gap2Re, SIN_2_5)
    const odd1Im = mix2<T>(gap1Im, SIN_1_5, gap2Im, SIN_2_5)
    put<T, W>(to + run, toIm, add<T>(even1Re, odd1Im), sub<T>(even1Im, odd1Re), table, 1)
    const even2Re = add<T>(x0Re, mix2<T>(sum1Re, COS_2_5, sum2Re, COS_1_5))
    const even2Im = add<T>(x0Im, mix2<T>(sum1Im, COS_2_5, sum2Im, COS_1_5))
    const odd2Re = mix2<T>(gap1Re, SIN_2_5, gap2Re, -SIN_1_5)
    const odd2Im = mix2<T>(gap1Im, SIN_2_5, gap2Im, -SIN_1_5)
    put<T, W>(to + run * 2, toIm, add<T>(even2Re, odd2Im), sub<T>(even2Im, odd2Re), table, 2)
    put<T, W>(to + run * 3, toIm, sub<T>(even2Re, odd2Im), add<T>(even2Im, odd2Re), table, 3)
    put<T, W>(to + run * 4, toIm, sub<T>(even1Re, odd1Im), add<T>(even1Im, odd1Re), table, 4)
    from += 16
    to += 16
    if (from + 16 <= runEnd) continue
    if (from < runEnd) {
      to -= from + 16 - runEnd
      from = runEnd - 16
    } else {
      to += 4 * run + runEnd - from
      from = runEnd
      runEnd += run
      table += 8 * sizeof<T>()
    }
  } while (from < end)
}

const COS_1_7 = 0.6234898018587336
const SIN_1_7 = 0.7818314824680298
const COS_2_7 = -0.22252093395631434
const SIN_2_7 = 0.9749279121818236
const COS_3_7 = -0.900968867902419
const SIN_3_7 = 0.43388373911755823

export function radix7<T, W>(
  from: usize,
  fromIm: usize,
  to: usize,
  toIm: usize,
  part: usize,
  run: usize,
  table: usize,
): void {
  const end = from + part
  let runEnd = from + run
  do {
    const x1Re = v128.load(from + part)
    const x6Re = v128.load(from + part * 6)
    const sum1Re = add<T>(x1Re, x6Re)
    const gap1Re = sub<T>(x1Re, x6Re)
    const x1Im = v128.load(from + part + fromIm)
    const x6Im = v128.load(from + part * 6 + fromIm)
    const sum1Im = add<T>(x1Im, x6Im)
    const gap1Im = sub<T>(x1Im, x6Im)
    const x2Re = v128.load(from + part * 2)
    const x5Re = v128.load(from + part * 5)
    const sum2Re = add<T>(x2Re, x5Re)
    const gap2Re = sub<T>(x2Re, x5Re)
    const x2Im = v128.load(from + part * 2 + fromIm)
    const x5Im = v128.load(from + part * 5 + fromIm)
    const sum2Im = add<T>(x2Im, x5Im)
    const gap2Im = sub<T>(x2Im, x5Im)
    const x3Re = v128.load(from + part * 3)
    const x4Re = v128.load(from + part * 4)
    const sum3Re = add<T>(x3Re, x4Re)
    const gap3Re = sub<T>(x3Re, x4Re)
    const x3Im = v128.load(from + part * 3 + fromIm)
    const x4Im = v128.load(from + part * 4 + fromIm)
    const sum3Im = add<T>(x3Im, x4Im)
    const gap3Im = sub<T>(x3Im, x4Im)
    const x0Re = v128.load(from)
    const x0Im = v128.load(from + fromIm)
    put<T, void>(
      to,
      toIm,
      add<T>(add<T>(add<T>(x0Re, sum1Re), sum2Re), sum3Re),
      add<T>(add<T>(add<T>(x0Im, sum1Im), sum2Im), sum3Im),
      table,
      0,
    )
    const even1Re = add<T>(x0Re, mix3<T>(sum1Re, COS_1_7, sum2Re, COS_2_7, sum3Re, COS_3_7))
    const even1Im = add<T>(x0Im, mix3<T>(sum1Im, COS_1_7, sum2Im, COS_2_7, sum3Im, COS_3_7))
    const odd1Re = mix3<T>(gap1Re, SIN_1_7, gap2Re, SIN_2_7, gap3Re, SIN_3_7)
    const odd1Im = mix3<T>(gap1Im, SIN_1_7, gap2Im, SIN_2_7, gap3Im, SIN_3_7)
    put<T, W>(to + run, toIm, add<T>(even1Re, odd1Im), sub<T>(even1Im, odd1Re), table, 1)
    const even2Re = add<T>(x0Re, mix3<T>(sum1Re, COS_2_7, sum2Re, COS_3_7, sum3Re, COS_1_7))
    const even2Im = add<T>(x0Im, mix3<T>(sum1Im, COS_2_7, sum2Im, COS_3_7, sum3Im, COS_1_7))
    const odd2Re = mix3<T>(gap1Re, SIN_2_7, gap2Re, -SIN_3_7, gap3Re, -SIN_1_7)
    const odd2Im = mix3<T>(gap1Im, SIN_2_7, gap2Im, -SIN_3_7, gap3Im, -SIN_1_7)
    put<T, W>(to + run * 2, toIm, add<T>(even2Re, odd2Im), sub<T>(even2Im, odd2Re), table, 2)
    const even3Re = add<T>(x0Re, mix3<T>(sum1Re, COS_3_7, sum2Re, COS_1_7, sum3Re, COS_2_7))
    const even3Im = add<T>(x0Im, mix3<T>(sum1Im, COS_3_7, sum2Im, COS_1_7, sum3Im, COS_2_7))
    const odd3Re = mix3<T>(gap1Re, SIN_3_7, gap2Re, -SIN_1_7, gap3Re, SIN_2_7)
    const odd3Im = mix3<T>(gap1Im, SIN_3_7, gap2Im, -SIN_1_7, gap3Im, SIN_2_7)
    put<T, W>(to + run * 3, toIm, add<T>(even3Re, odd3Im), sub<T>(even3Im, odd3Re), table, 3)
    put<T, W>(to + run * 4, toIm, sub<T>(even3Re, odd3Im), add<T>(even3Im, odd3Re), table, 4)
    put<T, W>(to + run * 5, toIm, sub<T>(even2Re, odd2Im), add<T>(even2Im, odd2Re), table, 5)
    put<T, W>(to + run * 6, toIm, sub<T>(even1Re, odd1Im), add<T>(even1Im, odd1Re), table, 6)
    from += 16
    to += 16
    if (from + 16 <= runEnd) continue
    if (from < runEnd) {
      to -= from + 16 - runEnd
      from = runEnd - 16
    } else {
      to += 6 * run + runEnd - from
      from = runEnd
      runEnd += run
      table += 12 * sizeof<T>()
    }
  } while (from < end)
}
