import type { DType } from '../../base/dtype.js'
import { planesToFill, type Allocate } from '../../base/uncleared.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer, Workspace } from '../../kernels/workspace.js'

/** A row of SciPy's `sos` array. `a0` is 1. */
export type Section = readonly [b0: number, b1: number, b2: number, a0: number, a1: number, a2: number]

/** Sections in a workspace, ready to filter two channels at a time. */
export interface Cascade {
  /** Four values a section: the first delay of each channel, then the second. Starts at zero; save and set it freely. */
  readonly state: Float64Array
  /** Filters in place. For one channel, pass it twice. `position` counts the frames that came before these. */
  run(left: Pointer, right: Pointer, count: number, position: number): void
}

/** Fills the second lane of an odd number of sections. */
const PASS_ALL: Section = [1, 0, 0, 1, 0, 0]

/** What {@link bindCascade} allocates. Up to a thousand sections fit in any workspace's headroom. */
export const cascadeBytes = (sections: readonly Section[]): number => 168 * sections.length

/** The kernel's weights for two lists of sections, one in each lane, followed by `spare` zeros. */
function uploadLanes(workspace: Workspace, lanes: readonly (readonly Section[])[], spare = 0): Pointer {
  const length = 10 * lanes[0].length
  const pointer = workspace.allocateZeros('f64', length + spare)
  const table = workspace.view('f64', pointer, length)
  lanes.forEach((sections, lane) =>
    sections.forEach(([b0, b1, b2, , a1, a2], row) =>
      [b0, b1 - a1 * b0, b2 - a2 * b0, a1, a2].forEach((weight, i) => (table[10 * row + 2 * i + lane] = weight)),
    ),
  )
  return pointer
}

/** The arithmetic is in f64 whatever the precision of `io`, to which only the last section's output is rounded. */
export function bindCascade(io: BlockIo, sections: readonly Section[]): Cascade {
  const { workspace } = io
  const half = Math.ceil(sections.length / 2)
  const halves = [sections.slice(0, half), [...sections, PASS_ALL].slice(half, 2 * half)]
  const paired = uploadLanes(workspace, [sections, sections])
  const folded = uploadLanes(workspace, halves, 4 * half + 8)
  const state = workspace.allocateZeros('f64', 8 * half)
  return {
    state: workspace.view('f64', state, 4 * sections.length),
    run: (left, right, count, position) =>
      io.kernels.runSections(left, right, count, paired, folded, sections.length, state, position),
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
  allocate: Allocate = planesToFill,
): BlockProcessor {
  const pairs = channelPairs(channelCount)
  const states: Float64Array[] = []
  let position = 0

  function push(input: Block, last: boolean): Rendered {
    const frameCount = input[0].length
    const planes = allocate(dtype, channelCount, frameCount)
    return withBlockIo(dtype === 'f32' ? 'f32' : 'f64', cascadeBytes(sections), (io) => {
      const cascade = bindCascade(io, sections)
      const buffers = [io.allocate(), io.allocate()]
      pairs.forEach((channels, pair) => {
        if (pair in states) cascade.state.set(states[pair])
        else cascade.state.fill(0)
        forEachBlock(frameCount, (start, count) => {
          channels.forEach((channel, lane) => io.load(input[channel], dtype, start, count, buffers[lane]))
          cascade.run(buffers[0], buffers[channels.length - 1], count, position + start)
          channels.forEach((channel, lane) => io.store(buffers[lane], planes[channel], dtype, start, count))
        })
        if (!last) states[pair] = cascade.state.slice()
      })
      position += frameCount
      return { planes, saturated: io.saturated }
    })
  }
  return { push }
}
