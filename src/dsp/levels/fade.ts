import { DTYPES, precisionOf, type DType, type Plane, type Precision } from '../../base/dtype.js'
import { planeToFill } from '../../base/uncleared.js'
import { BLOCK_FRAMES, forEachBlock } from '../../kernels/blocks.js'
import { transform, type Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block, type SampleChange } from '../../kernels/pending.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { rounderFor } from './level-map.js'

/** The kernel `fadeGains` identifies a curve by its index here. */
export const CURVE_NAMES = ['linear', 'exponential', 'logarithmic', 'smoothstep', 'equalPower'] as const

export interface Fade {
  readonly direction: 'in' | 'out'
  readonly curve: (typeof CURVE_NAMES)[number] | ((progress: number) => number)
  /** In frames. */
  readonly length: number
}

/** Writes the gains of `count` frames, from frame `offset` of the fade on. */
function writeFadeGains(
  workspace: Workspace,
  precision: Precision,
  gains: Pointer,
  { direction, curve, length }: Fade,
  offset: number,
  count: number,
): void {
  const [first, step] = direction === 'in' ? [offset, 1] : [length - 1 - offset, -1]
  if (typeof curve === 'string')
    return workspace.kernels[precision].fadeGains(gains, count, CURVE_NAMES.indexOf(curve), first, step, length)
  const view = workspace.view(precision, gains, count)
  for (let i = 0; i < count; i++) view[i] = curve((first + i * step) / length)
}

/** In a longer fade, rounding could lift the last gains of a named curve above 1. */
const MAX_EXACT_FRAMES = 1 << 24

/** A caller's curve is called here, once per frame, and never again when the audio is read. */
function tabulate(fade: Fade, precision: Precision): Plane {
  const table = planeToFill(precision, fade.length)
  withWorkspace(0, (workspace) => {
    const gains = workspace.allocate(precision, BLOCK_FRAMES)
    forEachBlock(fade.length, (offset, count) => {
      writeFadeGains(workspace, precision, gains, fade, offset, count)
      table.set(workspace.view(precision, gains, count), offset)
    })
  })
  return table
}

/** A fade that begins at frame `fadeStart`, and leaves all other frames as they are. */
export function fadeChange(fade: Fade, fadeStart: number, dtype: DType): SampleChange {
  const precision = precisionOf(dtype)
  const table = typeof fade.curve === 'function' ? tabulate(fade, precision) : undefined
  let maxGain = fade.length > MAX_EXACT_FRAMES ? 1.000001 : 1
  for (const gain of table ?? []) maxGain = Math.max(maxGain, Math.abs(gain))
  return {
    precision,
    dtype,
    bound: (peak) => rounderFor(precision)(peak * maxGain),
    apply(workspace, levels, count, frame) {
      const first = Math.max(frame, fadeStart)
      const length = Math.min(frame + count, fadeStart + fade.length) - first
      if (length <= 0) return
      workspace.scoped(() => {
        const gains = workspace.allocate(precision, length)
        const offset = first - fadeStart
        if (table) workspace.view(precision, gains, length).set(table.subarray(offset, offset + length))
        else writeFadeGains(workspace, precision, gains, fade, offset, length)
        workspace.kernels[precision].applyGains(levels + (first - frame) * DTYPES[precision].bytes, gains, length)
      })
    },
  }
}

/** Fades `earlier` out and `later` in over their whole length, and adds them. */
export function crossfade(earlier: Block, later: Block, dtype: DType, curve: Fade['curve']): Rendered {
  const length = lengthOf(earlier)
  return transform(earlier, dtype, (io) => {
    const [term, falling, rising] = [io.allocate(), io.allocate(), io.allocate()]
    let gainsStart: number | undefined
    return (levels, count, start, channel) => {
      if (start !== gainsStart) {
        writeFadeGains(io.workspace, io.precision, rising, { direction: 'in', curve, length }, start, count)
        // One frame earlier than a fade-out, so that the progress of the two sides sums to 1.
        writeFadeGains(io.workspace, io.precision, falling, { direction: 'out', curve, length }, start - 1, count)
        gainsStart = start
      }
      io.load(later[channel], dtype, start, count, term)
      io.kernels.applyGains(levels, falling, count)
      io.kernels.applyGains(term, rising, count)
      io.kernels.addScaled(levels, term, count, 1)
    }
  })
}
