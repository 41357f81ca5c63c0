// Convolution in blocks: direct for short kernels, else by overlap-save, with long kernels split into equal partitions.
import type { Precision } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, nextFastSize, realFftPlan } from '../fft/index.js'
import { allocateSplit } from '../fft/scratch.js'

/** `length` levels with silence on both sides. */
export interface LevelSource {
  readonly length: number
  load(start: number, count: number, target: Pointer): void
}

/** Takes `count` levels of the result, from index `start` on. It may change them. */
export type LevelSink = (levels: Pointer, start: number, count: number) => void

export interface Convolver {
  /** The kernel may be shorter than the plan's. */
  setKernel(kernel: LevelSource): void
  /** Hands on the full result from `start` up to `end`, in hops counted from `start`. */
  run(signal: LevelSource, start: number, end: number, sink: LevelSink): void
}

export interface ConvolutionPlan {
  /** The frames that each block gives. */
  readonly hop: number
  /** How many frames before its first one a block reads. */
  readonly history: number
  readonly workspaceBytes: number
  bind(io: BlockIo): Convolver
}

const MAX_DIRECT_TAPS = 64
/** Larger transforms fall out of the processor's cache, so partitions are used until there are too many. */
const CACHED_SIZE = 32_768
const MAX_PARTITIONS = 16

function powerOfTwoFrom(least: number): number {
  let size = 1
  while (size < least) size *= 2
  return size
}

function directPlan(tapCount: number, precision: Precision): ConvolutionPlan {
  const [hop, history] = [BLOCK_FRAMES, tapCount - 1]
  return {
    hop,
    history,
    workspaceBytes: bytesFor(precision, tapCount, history + hop, hop),
    bind(io) {
      const [taps, window, output] = [io.allocate(tapCount), io.allocate(history + hop), io.allocate(hop)]
      return {
        setKernel: (kernel) => kernel.load(0, tapCount, taps),
        run(signal, start, end, sink) {
          for (let first = start; first < end; first += hop) {
            const count = Math.min(hop, end - first)
            signal.load(first - history, history + count, window)
            io.kernels.convolveDirectly(window, taps, tapCount, output, count)
            sink(output, first, count)
          }
        },
      }
    },
  }
}

/** With more than one partition, each is `hop` long, so that a block's spectrum serves the blocks after it too. */
function spectralPlan(size: number, hop: number, partitionCount: number, precision: Precision): ConvolutionPlan {
  const plan = realFftPlan(size, precision)
  const { binCount } = plan
  const overlap = size - hop
  const partitionLength = partitionCount > 1 ? hop : overlap + 1
  const spectrumBytes = bytesFor(precision, binCount, binCount)
  return {
    hop,
    history: overlap + (partitionCount - 1) * hop,
    workspaceBytes: plan.workspaceBytes + bytesFor(precision, size) + (2 * partitionCount + 1) * spectrumBytes,
    bind(io) {
      const fft = plan.bind(io.workspace)
      const window = io.allocate(size)
      const [sum, ...spectra] = Array.from({ length: 2 * partitionCount + 1 }, () =>
        allocateSplit(io.workspace, precision, binCount),
      )
      const [partitions, ring] = [spectra.slice(0, partitionCount), spectra.slice(partitionCount)]
      return {
        setKernel(kernel) {
          partitions.forEach(({ re, im }, index) => {
            kernel.load(index * partitionLength, partitionLength, window)
            io.view(window, size).fill(0, partitionLength)
            fft.forward(window, re, im)
          })
        },
        run(signal, start, end, sink) {
          const isHeard = (first: number): boolean => first + hop > 0 && first - overlap < signal.length
          for (let first = start - (partitionCount - 1) * hop; first < end; first += hop) {
            ring.unshift(...ring.splice(-1))
            if (isHeard(first)) {
              signal.load(first - overlap, size, window)
              fft.forward(window, ring[0].re, ring[0].im)
            }
            if (first < start) continue
            let terms = 0
            partitions.forEach((partition, age) => {
              if (!isHeard(first - age * hop)) return
              const multiply = terms++ === 0 ? io.kernels.complexMultiply : io.kernels.complexMultiplyAdd
              multiply(ring[age].re, ring[age].im, partition.re, partition.im, sum.re, sum.im, binCount)
            })
            if (terms > 0) fft.inverse(sum.re, sum.im, window)
            else io.view(window, size).fill(0)
            sink(window + overlap * io.levelBytes, first, Math.min(hop, end - first))
          }
        },
      }
    },
  }
}

function fftSizeFor(tapCount: number): number {
  const cached = Math.min(CACHED_SIZE, powerOfTwoFrom(Math.max(2048, 6 * tapCount)))
  return Math.max(cached, 2 * powerOfTwoFrom(tapCount / MAX_PARTITIONS))
}

/** From this length of signal on, the plan is the same for every length and every part of the result. */
export const settledLengthFor = (tapCount: number): number =>
  tapCount <= MAX_DIRECT_TAPS ? tapCount : 2 * fftSizeFor(tapCount)

/** Working memory is about four levels a tap. `outputCount`, where known, lets a short job take one small transform. */
export function convolutionPlan(tapCount: number, precision: Precision, outputCount = Infinity): ConvolutionPlan {
  if (tapCount <= MAX_DIRECT_TAPS) return directPlan(tapCount, precision)
  const size = fftSizeFor(tapCount)
  const single = (length: number): ConvolutionPlan => spectralPlan(length, length - tapCount + 1, 1, precision)
  if (tapCount + outputCount <= 2 * size) return single(nextFastSize(tapCount + outputCount - 1))
  if (tapCount <= size / 2) return single(size)
  return spectralPlan(size, size / 2, Math.ceil(tapCount / (size / 2)), precision)
}
