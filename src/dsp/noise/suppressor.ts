// A short-time Wiener filter. Its signal-to-noise ratios are decision-directed (Ephraim and Malah, 1984), and refined
// in a second step (Plapous, Marro and Scalart, 2006).
import type { DType } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { withBlockIo } from '../../kernels/block-io.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, realFftPlan } from '../fft/index.js'
import { CarriedArrays, RecentInput } from '../planes/carried.js'
import { windowWeights } from '../windows/windows.js'

export interface Suppression {
  readonly dtype: DType
  /** Frames per window, a multiple of 4. */
  readonly size: number
  /** For each channel, the noise's power in each bin of a Hann window. */
  readonly profiles: readonly Float64Array[]
  /** The least gain. */
  readonly floor: number
}

const HOPS_PER_WINDOW = 4
/** What the squares of Hann windows add up to at that overlap. */
const OVERLAP_GAIN = 1.5
/** The weight of the window before. With less, chance peaks of the noise get through as short tones. */
const MEMORY = 0.95

/** Holds back less than one window. Each channel is filtered by itself. */
export function createSuppressor({ dtype, size, profiles, floor }: Suppression, allocate: Allocate): BlockProcessor {
  const hop = size / HOPS_PER_WINDOW
  const plan = realFftPlan(size, 'f64')
  const { binCount } = plan
  const bytes = plan.workspaceBytes + bytesFor('f64', size, size, size, binCount, binCount, binCount, binCount)
  const input = new RecentInput(dtype, profiles.length)
  const states = profiles.map(() => new CarriedArrays())
  /** Where the next window starts. The first is the earliest that reaches frame 0. */
  let next = hop - size

  function push(block: Block, last: boolean): Rendered {
    input.push(block)
    const first = next
    const end = last ? input.frameCount : Math.max(first, hop * Math.floor((input.frameCount - size) / hop + 1))
    const written = Math.max(0, first)
    const planes = allocate(dtype, profiles.length, Math.max(0, end) - written)
    const saturated = withBlockIo('f64', bytes, (io) => {
      if (end === first) return 0
      const { kernels, workspace } = io
      const fft = plan.bind(workspace)
      const taper = workspace.upload('f64', windowWeights({ name: 'hann' }, size, 'periodic'))
      const [window, re, im] = [size, binCount, binCount].map((length) => io.allocate(length))
      const filter = (channel: number, sums: Pointer, clean: Pointer): void => {
        const noise = workspace.upload('f64', profiles[channel])
        const moving = io.view(sums, size)
        for (let start = first; start < end; start += hop) {
          input.load(io, channel, start, size, window)
          kernels.applyGains(window, taper, size)
          fft.forward(window, re, im)
          workspace.kernels.suppressNoise(re, im, noise, clean, binCount, MEMORY, floor)
          fft.inverse(re, im, window)
          kernels.applyGains(window, taper, size)
          kernels.addScaled(sums, window, size, 1 / OVERLAP_GAIN)
          if (start >= 0) io.store(sums, planes[channel], dtype, start - written, Math.min(hop, end - start))
          moving.copyWithin(0, hop).fill(0, -hop)
        }
      }
      states.forEach((state, channel) =>
        workspace.scoped(() => state.during(io, (carried) => filter(channel, carried(size), carried(binCount)))),
      )
      return io.saturated
    })
    next = end
    input.keepFrom(next)
    return { planes, saturated }
  }
  return { push }
}
