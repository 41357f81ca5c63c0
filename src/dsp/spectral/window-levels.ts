// Measures of each window that need no spectrum.
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import type { Columns } from './columns.js'
import { bindWindows, windowsBytes, type Windows } from './framing.js'
import type { Track } from './track.js'

/** Levels this near zero count as zero, and so as positive. */
const ZERO_BAND = 1e-10

function measureWindows(windows: Windows, measure: (io: BlockIo, levels: Pointer) => number): Columns {
  const bind: Columns['bind'] = (io) => {
    const windowAt = bindWindows(io, windows)
    return (index, target) => void (io.view(target, 1)[0] = measure(io, windowAt(index)))
  }
  const { track, count } = windows
  return { precision: track.precision, length: 1, count, workspaceBytes: windowsBytes(windows), bind }
}

export function windowRms(windows: Windows): Columns {
  const { size } = windows
  return measureWindows(windows, (io, levels) => Math.sqrt(io.kernels.sumOfSquares(levels, size, 0) / size))
}

/** Sign changes per sample. */
export function windowCrossings(windows: Windows): Columns {
  const { track, size } = windows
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
  return measureWindows({ ...windows, track: lifted }, (io, levels) => io.kernels.signChanges(levels, size) / size)
}
