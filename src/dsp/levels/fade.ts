import { precisionOf, type DType } from '../../base/dtype.js'
import { BLOCK_FRAMES, withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { BlockProcessor } from '../../kernels/driver.js'
import type { Pointer } from '../../kernels/workspace.js'

/** In the order of the kernel's numbers. */
export const CURVE_NAMES = ['linear', 'exponential', 'logarithmic', 'smoothstep', 'equalPower'] as const

export interface Fade {
  readonly direction: 'in' | 'out'
  readonly curve: (typeof CURVE_NAMES)[number] | ((progress: number) => number)
  /** In frames. */
  readonly length: number
}

/** Writes the gains of `count` frames, from frame `offset` of the fade on. */
export function writeFadeGains(
  io: BlockIo,
  gains: Pointer,
  { direction, curve, length }: Fade,
  offset: number,
  count: number,
): void {
  const [first, step] = direction === 'in' ? [offset, 1] : [length - 1 - offset, -1]
  if (typeof curve === 'string')
    return io.kernels.fadeGains(gains, count, CURVE_NAMES.indexOf(curve), first, step, length)
  const view = io.view(gains, count)
  for (let i = 0; i < count; i++) view[i] = curve((first + i * step) / length)
}

/** Applies a fade that begins at frame `fadeStart`, and copies all other frames. */
export function createFader(fade: Fade, fadeStart: number, dtype: DType): BlockProcessor {
  let position = 0
  return {
    push(input) {
      const offset = position - fadeStart
      position += input[0].length
      const [first, end] = [Math.max(0, -offset), Math.min(input[0].length, fade.length - offset)]
      if (first >= end) return { planes: input, saturated: 0 }
      const planes = input.map((plane) => plane.slice())
      return withBlockIo(precisionOf(dtype), 0, (io) => {
        const [levels, gains] = [io.allocate(), io.allocate()]
        for (let start = first; start < end; start += BLOCK_FRAMES) {
          const count = Math.min(BLOCK_FRAMES, end - start)
          writeFadeGains(io, gains, fade, offset + start, count)
          for (const plane of planes) {
            io.load(plane, dtype, start, count, levels)
            io.kernels.applyGains(levels, gains, count)
            io.store(levels, plane, dtype, start, count)
          }
        }
        return { planes, saturated: io.saturated }
      })
    },
  }
}
