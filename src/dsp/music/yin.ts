// The fundamental frequency by YIN (de Cheveigné and Kawahara, 2002), as in librosa.
import { checkFinite, measureColumns, type Columns } from '../spectral/columns.js'
import { bindWindows, windowsBytes, type Windows } from '../spectral/framing.js'
import { TINY, vertexShift, type Floats } from '../spectral/numeric.js'
import { autocorrelationPlan } from './autocorrelation.js'

export interface PitchSearch {
  readonly sampleRate: number
  readonly fMin: number
  readonly fMax: number
}

/** The shortest period that is tried, in frames. */
const firstLagOf = ({ sampleRate, fMax }: PitchSearch): number => Math.floor(sampleRate / fMax)

/** For each window, YIN's normalized difference function at each lag from the shortest period on. */
export function differenceColumns(windows: Windows, search: PitchSearch): Columns {
  const { sampleRate, fMin } = search
  const { precision } = windows.track
  const [first, last] = [firstLagOf(search), Math.min(Math.ceil(sampleRate / fMin), windows.size - 1)]
  const plan = autocorrelationPlan(windows.size, last, precision)
  return {
    precision,
    length: last - first + 1,
    count: windows.count,
    workspaceBytes: plan.workspaceBytes + windowsBytes(windows),
    bind(io) {
      const windowAt = bindWindows(io, windows)
      const correlator = plan.bind(io.workspace)
      return (index, target) => {
        io.kernels.scaleInto(windowAt(index), correlator.input, windows.size, 1)
        correlator.run()
        checkFinite(io, correlator.output, last + 1)
        io.kernels.yinDifferences(correlator.input, correlator.output, first, last, TINY[precision], target)
      }
    },
  }
}

export function isTrough(differences: Floats, at: number): boolean {
  const value = differences[at]
  if (at === 0) return value < differences[1]
  return value < differences[at - 1] && (at === differences.length - 1 || value <= differences[at + 1])
}

/** The frequency of the lag at this place in a column, in Hz. */
export function frequencyOfLag(search: PitchSearch, differences: Floats, at: number): number {
  return search.sampleRate / (firstLagOf(search) + at + vertexShift(differences, at))
}

/** The first trough under the threshold, or else the lowest point. */
function chooseLag(differences: Floats, threshold: number): number {
  let lowest = 0
  for (let at = 0; at < differences.length; at++) {
    if (differences[at] < threshold && isTrough(differences, at)) return at
    if (differences[at] < differences[lowest]) lowest = at
  }
  return lowest
}

export function yinPitches(windows: Windows, search: PitchSearch, threshold: number): Columns {
  const columns = differenceColumns(windows, search)
  return measureColumns(columns, (io) => (column) => {
    const differences = io.view(column, columns.length)
    return frequencyOfLag(search, differences, chooseLag(differences, threshold))
  })
}
