import { precisionOf, type DType, type Precision } from '../../base/dtype.js'
import type { SampleChange } from '../../kernels/pending.js'

/** A level x becomes (x - offset) / divisor * factor + bias, held within `range` if there is one. */
export interface LevelMap {
  readonly offset?: number
  readonly divisor?: number
  readonly factor?: number
  readonly bias?: number
  /** Makes -0 into 0, which a plain product would keep. */
  readonly dropsNegativeZero?: boolean
  readonly range?: readonly [min: number, max: number]
}

/** Rounds a number as arithmetic of this precision does. */
export const rounderFor = (precision: Precision): ((value: number) => number) =>
  precision === 'f32' ? Math.fround : (value) => value

export function mapChange(map: LevelMap, dtype: DType, precision: Precision = precisionOf(dtype)): SampleChange {
  const round = rounderFor(precision)
  const { offset = 0, divisor = 1, factor = 1, bias = 0, range } = map
  const isScaling = offset === 0 && divisor === 1 && bias === 0 && !map.dropsNegativeZero

  /** The kernels' arithmetic on one level. */
  function mapped(level: number): number {
    const result = round(round(round(round(level - round(offset)) / round(divisor)) * round(factor)) + round(bias))
    return range && Number.isFinite(result) ? round(Math.min(range[1], Math.max(range[0], result))) : result
  }

  return {
    precision,
    dtype,
    // Each step of the map keeps or reverses the order of levels, so the ends of a range map to its ends.
    bound: (peak) => Math.max(Math.abs(mapped(-peak)), Math.abs(mapped(peak))),
    apply({ kernels }, levels, count) {
      if (isScaling) kernels[precision].scaleInto(levels, levels, count, factor)
      else kernels[precision].remap(levels, count, offset, divisor, factor, bias)
      if (range) kernels[precision].clamp(levels, count, range[0], range[1])
    },
  }
}
