// The short-time Fourier transform. A complex column holds its real parts and then its imaginary parts.
import { bytesFor, realFftPlan } from '../fft/index.js'
import { checkFinite, mapColumns, type Columns } from './columns.js'
import { bindWindows, windowsBytes, type Windows } from './framing.js'

/** 1 for magnitudes, 2 for powers. */
export type Exponent = 1 | 2

export interface Taper {
  /** The window function, as long as a window. Default: rectangular. */
  readonly weights?: Float64Array
  /** If set, the mean of this many frames at the start of each window is subtracted from the window. */
  readonly detrendFrames?: number
}

export function complexColumns(windows: Windows, { weights, detrendFrames }: Taper = {}): Columns {
  const { precision } = windows.track
  const { size, count } = windows
  const plan = realFftPlan(size, precision)
  return {
    precision,
    length: 2 * plan.binCount,
    count,
    workspaceBytes: plan.workspaceBytes + windowsBytes(windows) + bytesFor(precision, size, size),
    bind(io) {
      const { binProducts, scaleInto, remap, sum } = io.kernels
      const fft = plan.bind(io.workspace)
      const windowAt = bindWindows(io, windows)
      const tapered = io.allocate(size)
      const taper = weights && io.workspace.upload(precision, weights)
      const partBytes = plan.binCount * io.levelBytes
      return (index, target) => {
        let levels = windowAt(index)
        if (detrendFrames !== undefined) {
          scaleInto(levels, tapered, size, 1)
          remap(tapered, size, sum(levels, detrendFrames) / detrendFrames, 1, 1, 0)
          levels = tapered
        }
        if (taper !== undefined) binProducts(levels, taper, tapered, size)
        fft.forward(taper === undefined ? levels : tapered, target, target + partBytes)
      }
    },
  }
}

/** The magnitudes of complex columns, raised to `exponent`. */
export function strengthColumns(complex: Columns, exponent: Exponent): Columns {
  const binCount = complex.length / 2
  return mapColumns(complex, binCount, 0, (io) => {
    const kernel = exponent === 1 ? io.kernels.binMagnitudes : io.kernels.binPowers
    return (column, target) => {
      kernel(column, column + binCount * io.levelBytes, target, binCount)
      checkFinite(io, target, binCount)
    }
  })
}

export function partColumns(complex: Columns, part: 'real' | 'imag' | 'phase'): Columns {
  const binCount = complex.length / 2
  return mapColumns(complex, binCount, 0, (io) => (re, target) => {
    const im = re + binCount * io.levelBytes
    if (part === 'phase') io.kernels.binPhases(re, im, target, binCount)
    else io.kernels.scaleInto(part === 'real' ? re : im, target, binCount, 1)
  })
}

/** Magnitudes as powers, or powers as magnitudes. */
export function withExponent(source: Columns, from: Exponent, to: Exponent): Columns {
  if (from === to) return source
  return mapColumns(source, source.length, 0, (io) => (column, target) => {
    if (to === 1) io.kernels.binRoots(column, target, source.length)
    else io.kernels.binProducts(column, column, target, source.length)
    checkFinite(io, target, source.length)
  })
}

export type GainAt = (bin: number, window: number, magnitude: number) => number

/** Complex columns with each bin times a gain. */
export function maskedColumns(complex: Columns, gainAt: GainAt): Columns {
  const binCount = complex.length / 2
  return mapColumns(complex, complex.length, bytesFor(complex.precision, binCount), (io) => {
    const gains = io.view(io.allocate(binCount), binCount)
    const partBytes = binCount * io.levelBytes
    return (column, target, window) => {
      io.kernels.binMagnitudes(column, column + partBytes, gains.byteOffset, binCount)
      for (let bin = 0; bin < binCount; bin++) gains[bin] = gainAt(bin, window, gains[bin])
      io.kernels.binProducts(column, gains.byteOffset, target, binCount)
      io.kernels.binProducts(column + partBytes, gains.byteOffset, target + partBytes, binCount)
    }
  })
}
