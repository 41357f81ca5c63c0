// The spectrum of a window for each 10 ms, from audio that comes in blocks.
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, realFftPlan } from '../fft/index.js'
import { windowWeights } from '../windows/windows.js'

export const HOP_SECONDS = 0.01

export const hopOf = (sampleRate: number): number => Math.round(HOP_SECONDS * sampleRate)

/** Leaves room for sums and products of powers. */
const MAX_POWER = 1e200

export function checkPower(power: number): void {
  if (power < MAX_POWER) return
  fail('InvariantError', 'the levels are too large for their power to be measured; call normalize() first')
}

export interface HopWindows {
  readonly dtype: DType
  readonly sampleRate: number
  /** The frames under the Hann window, which zeros pad to `fftSize`. */
  readonly size: number
  readonly fftSize: number
  readonly removesMean: boolean
}

/** Gets each channel's spectrum of a window in turn, and is then told that the window is complete. */
export interface SpectrumReader {
  addChannel(re: Pointer, im: Pointer): void
  endWindow(): void
}

/** Window `i` stands for the `i`th hop. At the ends it is moved inside the audio, so that an edge does not read as a click. */
export class HopSpectra {
  readonly #windows: HopWindows
  readonly #open: (io: BlockIo) => SpectrumReader
  #taper: ArrayLike<number> | undefined
  /** The last levels of each channel before the current block, a window's worth at most. */
  #tails: Float64Array<ArrayBuffer>[] = []
  #frameCount = 0
  #nextWindow = 0

  /** `open` is called for each block that completes a window. */
  constructor(windows: HopWindows, open: (io: BlockIo) => SpectrumReader) {
    this.#windows = windows
    this.#open = open
  }

  push(block: Block): void {
    const { size } = this.#windows
    const frameCount = this.#frameCount + lengthOf(block)
    this.#read(block, (index) => (this.#startOf(index) + size <= frameCount ? this.#startOf(index) : undefined))
    const kept = Math.min(size, frameCount)
    withBlockIo('f64', bytesFor('f64', kept), (io) => {
      const levels = io.allocate(kept)
      this.#tails = block.map((_, channel) => {
        this.#load(io, block, channel, frameCount - kept, kept, levels)
        return io.workspace.view('f64', levels, kept).slice()
      })
    })
    this.#frameCount = frameCount
  }

  finish(): void {
    const { size, sampleRate } = this.#windows
    const count = Math.ceil(this.#frameCount / hopOf(sampleRate))
    const nothing = this.#tails.map((tail) => tail.subarray(0, 0))
    this.#read(nothing, (index) => (index < count ? Math.max(0, this.#frameCount - size) : undefined))
  }

  #startOf(index: number): number {
    const { size, sampleRate } = this.#windows
    return Math.max(0, Math.floor((index + 0.5) * hopOf(sampleRate) - size / 2))
  }

  /** Loads `count` levels from frame `start` of the audio on, which may begin in the tail. */
  #load(io: BlockIo, block: Block, channel: number, start: number, count: number, target: Pointer): void {
    const offset = start - this.#frameCount
    io.load(block[channel], this.#windows.dtype, offset, count, target)
    if (offset < 0) io.view(target, count).set(this.#tails[channel].subarray(offset))
  }

  /** Reads windows for as long as `startIfReady` gives their first frame. */
  #read(block: Block, startIfReady: (index: number) => number | undefined): void {
    if (startIfReady(this.#nextWindow) === undefined) return
    const { size, fftSize, removesMean } = this.#windows
    const plan = realFftPlan(fftSize, 'f64')
    withBlockIo('f64', plan.workspaceBytes + 3 * bytesFor('f64', fftSize + 2), (io) => {
      const { applyGains, remap, sum } = io.kernels
      const fft = plan.bind(io.workspace)
      const taper = io.workspace.upload('f64', (this.#taper ??= windowWeights({ name: 'hann' }, size, 'periodic')))
      const window = io.workspace.allocateZeros('f64', fftSize)
      const [re, im] = [io.allocate(plan.binCount), io.allocate(plan.binCount)]
      const reader = this.#open(io)
      for (let start; (start = startIfReady(this.#nextWindow)) !== undefined; this.#nextWindow++) {
        for (let channel = 0; channel < block.length; channel++) {
          this.#load(io, block, channel, start, size, window)
          if (removesMean) remap(window, size, sum(window, size) / size, 1, 1, 0)
          applyGains(window, taper, size)
          fft.forward(window, re, im)
          reader.addChannel(re, im)
        }
        reader.endWindow()
      }
    })
  }
}
