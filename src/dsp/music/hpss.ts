// Harmonic and percussive separation by median filters (Fitzgerald, 2010; Driedger, Müller and Disch, 2014). Windows
// pass through a ring that is one filter long, so the whole spectrogram is never held.
import { allocatePlanes, DTYPES, type Plane } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor } from '../fft/index.js'
import { checkFinite, type Columns } from '../spectral/columns.js'
import { bindOverlapAdd, overlapAddBytes, type Synthesis } from '../spectral/inverse.js'
import { modulo, TINY } from '../spectral/numeric.js'

export interface Separation {
  /** The lengths of the filters: in windows, and in bins. */
  readonly harmonicSize: number
  readonly percussiveSize: number
  readonly margin: number
}

const VECTOR_BYTES = 16

/** Mirrors an index into the range, repeating the end values, as `scipy.ndimage` does. */
function mirrored(index: number, count: number): number {
  const phase = modulo(index, 2 * count)
  return Math.min(phase, 2 * count - 1 - phase)
}

function bindFrequencyMedian(io: BlockIo, binCount: number, size: number): (values: Pointer, target: Pointer) => void {
  const laneCount = VECTOR_BYTES / io.levelBytes
  const stretch = Math.ceil(binCount / laneCount)
  const indices = Int32Array.from({ length: stretch * laneCount + size }, (_, i) => mirrored(i - (size >> 1), binCount))
  const table = io.workspace.upload('i32', indices)
  const [window, lanes] = [size + 1, stretch + size].map((vectors) => io.allocate(vectors * laneCount))
  return (values, target) => io.kernels.medianFilter(values, table, stretch, size, window, lanes, target)
}

interface Slot {
  readonly bins: Pointer
  readonly magnitudes: Pointer
}

/** Gives a function that takes each window in order, writes its medians over time, and says where it is. */
function bindTimeMedian(io: BlockIo, complex: Columns, size: number): (window: number, target: Pointer) => Slot {
  const { workspace, kernels, precision, levelBytes } = io
  const binCount = complex.length / 2
  const write = complex.bind(io)
  const vectorCount = Math.ceil((binCount * levelBytes) / VECTOR_BYTES)
  const windows = workspace.allocate('u8', vectorCount * (size + 1) * VECTOR_BYTES)
  kernels.clearMedians(windows, vectorCount, size)
  const ring = Array.from({ length: size + 1 }, () => ({
    bins: io.allocate(complex.length),
    magnitudes: workspace.allocateZeros(precision, binCount),
  }))
  const before = size >> 1
  let entered = 0
  return (window, target) => {
    for (; entered < window + size; entered++) {
      const { bins, magnitudes } = ring[entered % ring.length]
      const leaving = ring[(entered + 1) % ring.length]
      write(mirrored(entered - before, complex.count), bins)
      kernels.binMagnitudes(bins, bins + binCount * levelBytes, magnitudes, binCount)
      checkFinite(io, magnitudes, binCount)
      kernels.slideMedians(windows, size, leaving.magnitudes, magnitudes, target, binCount)
    }
    return ring[(window + before) % ring.length]
  }
}

/** The harmonic part and then the percussive, each with its count of saturated samples. */
export function separate(
  complex: Columns,
  synthesis: Synthesis,
  separation: Separation,
): { plane: Plane; saturated: number }[] {
  const { harmonicSize, percussiveSize, margin } = separation
  const { precision, length } = complex
  const binCount = length / 2
  const ringBytes = (harmonicSize + 1) * bytesFor(precision, length, binCount, binCount)
  const filterBytes = bytesFor('f64', 4 * binCount + 5 * percussiveSize) + 5 * length * DTYPES[precision].bytes
  const bytes =
    complex.workspaceBytes + 2 * overlapAddBytes(precision, synthesis.weights.length) + ringBytes + filterBytes
  return withBlockIo(precision, bytes, (io) => {
    const { softMask, binProducts } = io.kernels
    const overTime = bindTimeMedian(io, complex, harmonicSize)
    const overFrequency = bindFrequencyMedian(io, binCount, percussiveSize)
    const [steady, sudden, mask, masked] = [binCount, binCount, binCount, length].map((count) => io.allocate(count))
    const partBytes = binCount * io.levelBytes
    const parts = allocatePlanes(synthesis.dtype, 2, synthesis.frameCount).map((plane, index) => {
      const [own, rival] = index === 0 ? [steady, sudden] : [sudden, steady]
      return { plane, own, rival, add: bindOverlapAdd(io, synthesis, plane), saturated: 0 }
    })
    for (let window = 0; window < complex.count; window++) {
      const { bins, magnitudes } = overTime(window, steady)
      overFrequency(magnitudes, sudden)
      for (const part of parts) {
        softMask(part.own, part.rival, mask, binCount, margin, TINY[precision], margin === 1 ? 0.5 : 0)
        binProducts(bins, mask, masked, binCount)
        binProducts(bins + partBytes, mask, masked + partBytes, binCount)
        io.saturated = 0
        part.add(masked, window)
        part.saturated += io.saturated
      }
    }
    return parts
  })
}
