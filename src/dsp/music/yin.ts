// The fundamental frequency by YIN (de Cheveigné and Kawahara, 2002), as in librosa.
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { checkFinite, measureColumns, type Columns } from '../spectral/columns.js'
import { bindWindows, windowsBytes, type Windows } from '../spectral/framing.js'
import { TINY, vertexShift, type Floats } from '../spectral/numeric.js'
import { autocorrelationPlan } from './autocorrelation.js'

export interface PitchSearch {
  readonly sampleRate: number
  readonly fMin: number
  readonly fMax: number
  /** If set, only this many frames in the middle of each window are used, unless the pitch is too low for them. */
  readonly innerSize?: number
}

/** A pure tone reads about 2% high in a window that holds two of its periods, and 1% with three. */
export const MIN_PERIODS = 2
export const AMPLE_PERIODS = 3
export const DEFAULT_THRESHOLD = 0.1

/** The shortest period that is tried, in frames. */
const firstLagOf = ({ sampleRate, fMax }: PitchSearch): number => Math.floor(sampleRate / fMax)

/** The function writes the normalized differences of `size` levels, at the lags from `first` to `last`. */
function bindDifferences(
  io: BlockIo,
  size: number,
  first: number,
  last: number,
): (levels: Pointer, target: Pointer) => void {
  const correlator = autocorrelationPlan(size, last, io.precision).bind(io.workspace)
  return (levels, target) => {
    io.kernels.scaleInto(levels, correlator.input, size, 1)
    correlator.run()
    checkFinite(io, correlator.output, last + 1)
    io.kernels.yinDifferences(correlator.input, correlator.output, first, last, TINY[io.precision], target)
  }
}

/** For each window, YIN's normalized difference function at each lag from the shortest period on. */
export function differenceColumns(windows: Windows, search: PitchSearch): Columns {
  const { size, count } = windows
  const { sampleRate, fMin, innerSize } = search
  const { precision } = windows.track
  const first = firstLagOf(search)
  const last = Math.min(Math.ceil(sampleRate / fMin), (innerSize ?? size) - 1)
  const length = last - first + 1
  const bytesOf = (frames: number): number => autocorrelationPlan(frames, last, precision).workspaceBytes
  return {
    precision,
    length,
    count,
    workspaceBytes: bytesOf(size) + (innerSize ? bytesOf(innerSize) : 0) + windowsBytes(windows),
    bind(io) {
      const windowAt = bindWindows(io, windows)
      const ofWhole = bindDifferences(io, size, first, last)
      if (innerSize === undefined) return (index, target) => ofWhole(windowAt(index), target)
      const ofInner = bindDifferences(io, innerSize, first, last)
      const marginBytes = ((size - innerSize) / 2) * io.levelBytes
      return (index, target) => {
        ofWhole(windowAt(index), target)
        const period = first + chooseLag(io.view(target, length), DEFAULT_THRESHOLD)
        if (AMPLE_PERIODS * period <= innerSize) ofInner(windowAt(index) + marginBytes, target)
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
