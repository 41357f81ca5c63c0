// Passes of radix 2, 4 and 8, laid out as fft-pass.ts describes.
import { add, mul, splat, sub } from './complex'
import { put } from './fft-pass'

export function radix2<T, W>(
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
    const x0Re = v128.load(from)
    const x1Re = v128.load(from + part)
    const sumRe = add<T>(x0Re, x1Re)
    const gapRe = sub<T>(x0Re, x1Re)
    const x0Im = v128.load(from + fromIm)
    const x1Im = v128.load(from + part + fromIm)
    const sumIm = add<T>(x0Im, x1Im)
    const gapIm = sub<T>(x0Im, x1Im)
    put<T, void>(to, toIm, sumRe, sumIm, table, 0)
    put<T, W>(to + run, toIm, gapRe, gapIm, table, 1)
    from += 16
    to += 16
    if (from + 16 <= runEnd) continue
    if (from < runEnd) {
      to -= from + 16 - runEnd
      from = runEnd - 16
    } else {
      to += run + runEnd - from
      from = runEnd
      runEnd += run
      table += 2 * sizeof<T>()
    }
  } while (from < end)
}

export function radix4<T, W>(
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
    const x0Re = v128.load(from)
    const x2Re = v128.load(from + part * 2)
    const sum0Re = add<T>(x0Re, x2Re)
    const gap0Re = sub<T>(x0Re, x2Re)
    const x0Im = v128.load(from + fromIm)
    const x2Im = v128.load(from + part * 2 + fromIm)
    const sum0Im = add<T>(x0Im, x2Im)
    const gap0Im = sub<T>(x0Im, x2Im)
    const x1Re = v128.load(from + part)
    const x3Re = v128.load(from + part * 3)
    const sum1Re = add<T>(x1Re, x3Re)
    const gap1Re = sub<T>(x1Re, x3Re)
    const x1Im = v128.load(from + part + fromIm)
    const x3Im = v128.load(from + part * 3 + fromIm)
    const sum1Im = add<T>(x1Im, x3Im)
    const gap1Im = sub<T>(x1Im, x3Im)
    put<T, void>(to, toIm, add<T>(sum0Re, sum1Re), add<T>(sum0Im, sum1Im), table, 0)
    put<T, W>(to + run, toIm, add<T>(gap0Re, gap1Im), sub<T>(gap0Im, gap1Re), table, 1)
    put<T, W>(to + run * 2, toIm, sub<T>(sum0Re, sum1Re), sub<T>(sum0Im, sum1Im), table, 2)
    put<T, W>(to + run * 3, toIm, sub<T>(gap0Re, gap1Im), add<T>(gap0Im, gap1Re), table, 3)
    from += 16
    to += 16
    if (from + 16 <= runEnd) continue
    if (from < runEnd) {
      to -= from + 16 - runEnd
      from = runEnd - 16
    } else {
      to += 3 * run + runEnd - from
      from = runEnd
      runEnd += run
      table += 6 * sizeof<T>()
    }
  } while (from < end)
}

export function radix8<T, W>(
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
    const x0Re = v128.load(from)
    const x4Re = v128.load(from + part * 4)
    const sum0Re = add<T>(x0Re, x4Re)
    const gap0Re = sub<T>(x0Re, x4Re)
    const x0Im = v128.load(from + fromIm)
    const x4Im = v128.load(from + part * 4 + fromIm)
    const sum0Im = add<T>(x0Im, x4Im)
    const gap0Im = sub<T>(x0Im, x4Im)
    const x2Re = v128.load(from + part * 2)
    const x6Re = v128.load(from + part * 6)
    const sum2Re = add<T>(x2Re, x6Re)
    const gap2Re = sub<T>(x2Re, x6Re)
    const x2Im = v128.load(from + part * 2 + fromIm)
    const x6Im = v128.load(from + part * 6 + fromIm)
    const sum2Im = add<T>(x2Im, x6Im)
    const gap2Im = sub<T>(x2Im, x6Im)
    const aRe = add<T>(sum0Re, sum2Re)
    const bRe = sub<T>(sum0Re, sum2Re)
    const aIm = add<T>(sum0Im, sum2Im)
    const bIm = sub<T>(sum0Im, sum2Im)
    const x1Re = v128.load(from + part)
    const x5Re = v128.load(from + part * 5)
    const sum1Re = add<T>(x1Re, x5Re)
    const gap1Re = sub<T>(x1Re, x5Re)
    const x1Im = v128.load(from + part + fromIm)
    const x5Im = v128.load(from + part * 5 + fromIm)
    const sum1Im = add<T>(x1Im, x5Im)
    const gap1Im = sub<T>(x1Im, x5Im)
    const x3Re = v128.load(from + part * 3)
    const x7Re = v128.load(from + part * 7)
    const sum3Re = add<T>(x3Re, x7Re)
    const gap3Re = sub<T>(x3Re, x7Re)
    const x3Im = v128.load(from + part * 3 + fromIm)
    const x7Im = v128.load(from + part * 7 + fromIm)
    const sum3Im = add<T>(x3Im, x7Im)
    const gap3Im = sub<T>(x3Im, x7Im)
    const cRe = add<T>(sum1Re, sum3Re)
    const dRe = sub<T>(sum1Re, sum3Re)
    const cIm = add<T>(sum1Im, sum3Im)
    const dIm = sub<T>(sum1Im, sum3Im)
    put<T, void>(to, toIm, add<T>(aRe, cRe), add<T>(aIm, cIm), table, 0)
    put<T, W>(to + run * 2, toIm, add<T>(bRe, dIm), sub<T>(bIm, dRe), table, 2)
    put<T, W>(to + run * 4, toIm, sub<T>(aRe, cRe), sub<T>(aIm, cIm), table, 4)
    put<T, W>(to + run * 6, toIm, sub<T>(bRe, dIm), add<T>(bIm, dRe), table, 6)
    // The odd outputs are a 4-point transform of the differences, each rotated 45° more than the previous one.
    const eRe = add<T>(gap0Re, gap2Im)
    const eIm = sub<T>(gap0Im, gap2Re)
    const fRe = sub<T>(gap0Re, gap2Im)
    const fIm = add<T>(gap0Im, gap2Re)
    const outerRe = add<T>(gap1Re, gap3Re)
    const innerRe = sub<T>(gap1Re, gap3Re)
    const outerIm = add<T>(gap1Im, gap3Im)
    const innerIm = sub<T>(gap1Im, gap3Im)
    const gRe = mul<T>(add<T>(innerRe, outerIm), splat<T>(Math.SQRT1_2))
    const gIm = mul<T>(sub<T>(innerIm, outerRe), splat<T>(Math.SQRT1_2))
    const hRe = mul<T>(add<T>(outerRe, innerIm), splat<T>(Math.SQRT1_2))
    const hIm = mul<T>(sub<T>(outerIm, innerRe), splat<T>(Math.SQRT1_2))
    put<T, W>(to + run, toIm, add<T>(eRe, gRe), add<T>(eIm, gIm), table, 1)
    put<T, W>(to + run * 3, toIm, add<T>(fRe, hIm), sub<T>(fIm, hRe), table, 3)
    put<T, W>(to + run * 5, toIm, sub<T>(eRe, gRe), sub<T>(eIm, gIm), table, 5)
    put<T, W>(to + run * 7, toIm, sub<T>(fRe, hIm), add<T>(fIm, hRe), table, 7)
    from += 16
    to += 16
    if (from + 16 <= runEnd) continue
    if (from < runEnd) {
      to -= from + 16 - runEnd
      from = runEnd - 16
    } else {
      to += 7 * run + runEnd - from
      from = runEnd
      runEnd += run
      table += 14 * sizeof<T>()
    }
  } while (from < end)
}
