// sin(a + b) = sin a cos b + cos a sin b, with a at every 64th frame and b for the frames between. Both come from exact
// phases, so unlike a recurrence this gathers no error.
import type { BlockSetup } from '../../kernels/driver.js'
import { steadyPhases, type Oscillation } from './phase.js'

/** The square root of BLOCK_FRAMES, the most frames rendered per call. */
const STRIDE = 64

export function sinusoid(oscillation: Oscillation): BlockSetup {
  const { offset } = oscillation
  return (io) => {
    const { workspace } = io
    const anchors = [offset, offset + 0.25].map((shift) => steadyPhases({ ...oscillation, offset: shift }, STRIDE)(io))
    const steps = [0, 0.25].map((shift) => steadyPhases({ ...oscillation, offset: shift })(io))
    // The tables are made afresh for each block, so that a sum of many tones needs no more memory than one.
    return (levels, count, start) =>
      workspace.scoped(() => {
        const tables = io.allocate(4 * STRIDE)
        const table = (index: number): number => tables + index * STRIDE * io.levelBytes
        anchors.forEach((write, i) => write(table(i), STRIDE, start, 0))
        steps.forEach((write, i) => write(table(2 + i), STRIDE, 0, 0))
        workspace.kernels.sineOfPhases(tables, 4 * STRIDE)
        workspace.kernels.sineOfSums(levels, count, tables, STRIDE)
      })
  }
}
