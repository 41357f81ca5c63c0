import { allocatePlanes, type DType, type Plane, type Precision } from '../../base/dtype.js'
import { BLOCK_FRAMES, withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import type { Pointer } from '../../kernels/workspace.js'

/** A row of SciPy's `sos` array. `a0` is 1. */
export type Section = readonly [b0: number, b1: number, b2: number, a0: number, a1: number, a2: number]

/** Sections in a workspace, ready to filter two channels at a time. */
export interface Cascade {
  /** Four values a section: the first delay of each channel, then the second. Starts at zero; save and set it freely. */
  readonly state: Float64Array
  /** Filters in place. For one channel, pass it twice. `position` counts the frames that came before these. */
  run(left: Pointer, right: Pointer, count: number, position: number): void
}

/** The kernel takes this many sections in one pass, with no rounding to the buffers' precision between them. */
const SECTIONS_PER_PASS = 4

/** The narrowest buffers with which a cascade still works wholly in f64. */
function bufferPrecision(dtype: DType, sectionCount: number): Precision {
  return dtype === 'f32' && sectionCount <= SECTIONS_PER_PASS ? 'f32' : 'f64'
}

/** What {@link bindCascade} allocates. Up to a thousand sections fit in any workspace's headroom. */
export const cascadeBytes = (sections: readonly Section[]): number => 112 * sections.length

/** With more than four sections, give it an `io` in f64. */
export function bindCascade(io: BlockIo, sections: readonly Section[]): Cascade {
  const { workspace } = io
  const coefficients = workspace.allocate('f64', 10 * sections.length)
  const table = workspace.view('f64', coefficients, 10 * sections.length)
  sections.forEach(([b0, b1, b2, , a1, a2], i) => table.set([b0, b0, b1, b1, b2, b2, a1, a1, a2, a2], 10 * i))
  // The kernel reads the delays of a whole pass, used or not.
  const state = workspace.allocateZeros('f64', 4 * (sections.length + SECTIONS_PER_PASS))
  return {
    state: workspace.view('f64', state, 4 * sections.length),
    run: (left, right, count, position) =>
      io.kernels.runSections(left, right, count, coefficients, sections.length, state, position),
  }
}

/** The channels in twos, as the lanes take them. An odd one out stands alone. */
export function channelPairs(channelCount: number): number[][] {
  return Array.from({ length: Math.ceil(channelCount / 2) }, (_, pair) =>
    2 * pair + 1 < channelCount ? [2 * pair, 2 * pair + 1] : [2 * pair],
  )
}

/** SciPy's `sosfilt` on every channel, from rest. */
export function createCascadeProcessor(
  sections: readonly Section[],
  dtype: DType,
  channelCount: number,
): BlockProcessor {
  const pairs = channelPairs(channelCount)
  const states: Float64Array[] = []
  let position = 0

  function push(input: readonly Plane[], last: boolean): Rendered {
    const frameCount = input[0].length
    const planes = allocatePlanes(dtype, channelCount, frameCount)
    return withBlockIo(bufferPrecision(dtype, sections.length), cascadeBytes(sections), (io) => {
      const cascade = bindCascade(io, sections)
      const buffers = [io.allocate(), io.allocate()]
      pairs.forEach((channels, pair) => {
        if (pair in states) cascade.state.set(states[pair])
        else cascade.state.fill(0)
        for (let start = 0; start < frameCount; start += BLOCK_FRAMES) {
          const count = Math.min(BLOCK_FRAMES, frameCount - start)
          channels.forEach((channel, lane) => io.load(input[channel], dtype, start, count, buffers[lane]))
          cascade.run(buffers[0], buffers[channels.length - 1], count, position + start)
          channels.forEach((channel, lane) => io.store(buffers[lane], planes[channel], dtype, start, count))
        }
        if (!last) states[pair] = cascade.state.slice()
      })
      position += frameCount
      return { planes, saturated: io.saturated }
    })
  }
  return { push }
}
