// Measures of each window that need no spectrum.
import { allocatePlane } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { failOverflow } from './columns.js'
import { bindWindows, windowsBytes, type Framing } from './framing.js'
import type { Floats } from './numeric.js'
import type { Track } from './track.js'

/** Levels this near zero count as zero, and so as positive. */
const ZERO_BAND = 1e-10

function measureWindows(track: Track, framing: Framing, measure: (io: BlockIo, levels: Pointer) => number): Floats {
  return withBlockIo(track.precision, windowsBytes(track, framing), (io) => {
    const values = allocatePlane(track.precision, framing.count)
    const windowAt = bindWindows(io, track, framing)
    for (let index = 0; index < framing.count; index++) values[index] = measure(io, windowAt(index))
    return values.includes(Infinity) ? failOverflow(track.precision) : values
  })
}

export function windowRms(track: Track, framing: Framing): Floats {
  const { size } = framing
  return measureWindows(track, framing, (io, levels) => Math.sqrt(io.kernels.sumOfSquares(levels, size, 0) / size))
}

/** Sign changes per sample. */
export function windowCrossings(track: Track, framing: Framing): Floats {
  const lifted: Track = {
    ...track,
    bind(io) {
      const load = track.bind(io)
      return (start, count, target) => {
        load(start, count, target)
        io.kernels.remap(target, count, -ZERO_BAND, 1, 1, 0)
      }
    },
  }
  return measureWindows(lifted, framing, (io, levels) => io.kernels.signChanges(levels, framing.size) / framing.size)
}
