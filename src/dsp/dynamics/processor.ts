// Computes a gain per frame with a tracer (see tracers.ts) and applies it, buffering samples for the look-ahead.
import type { DType, Plane } from '../../base/dtype.js'
import { planesToFill, planeToFill, type Allocate } from '../../base/uncleared.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { BlockProcessor } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { joinPlanes } from '../planes/compute.js'
import { decibels, inSeries, times, type Tracer } from './tracers.js'

export interface GainControl {
  /** Makes a gain per frame, from 0 to 1. It has state, so a control serves one run. */
  readonly gain: Tracer
  /** The gain for a frame comes out this many frames after the frame went in. */
  readonly latency: number
  /** A factor on top of the gain. */
  readonly makeup: number
  /** A level that the dtype holds exactly. The output is clamped to it, in case rounding overshoots. */
  readonly ceiling?: number
}

/** Takes the values for frames `start` onward, where frame 0 is the first that this push outputs. */
type Consumer = (values: Pointer, count: number, start: number) => void

/** Runs a tracer push by push, and lines its values up with the frames that they are for. */
class AlignedRunner {
  readonly #tracer: Tracer
  readonly #latency: number
  #state: Float64Array | undefined
  #waiting = 0

  constructor(tracer: Tracer, latency: number) {
    this.#tracer = tracer
    this.#latency = latency
  }

  /** How many frames get their value in this push. */
  readyCount(pushed: number, last: boolean): number {
    return Math.max(0, this.#waiting + pushed - (last ? 0 : this.#latency))
  }

  /** Returns the number of saturated samples. */
  push(planes: Block, last: boolean, setup: (io: BlockIo) => Consumer): number {
    const { stateLength } = this.#tracer
    const total = planes[0].length + (last ? this.#latency : 0)
    const early = this.#latency - this.#waiting
    this.#waiting = Math.min(this.#latency, this.#waiting + planes[0].length)
    return withBlockIo('f64', stateLength * Float64Array.BYTES_PER_ELEMENT, (io) => {
      const { workspace } = io
      const state = this.#state ? workspace.upload('f64', this.#state) : workspace.allocateZeros('f64', stateLength)
      const values = io.allocate()
      const run = this.#tracer.open(io, state, planes)
      const consume = setup(io)
      forEachBlock(total, (start, count) => {
        run(values, count, start)
        const skipped = Math.max(0, early - start)
        if (skipped < count) consume(values + skipped * io.levelBytes, count - skipped, start + skipped - early)
      })
      if (!last) (this.#state ??= new Float64Array(stateLength)).set(io.view(state, stateLength))
      return io.saturated
    })
  }
}

export function createGainProcessor(
  dtype: DType,
  channelCount: number,
  control: GainControl,
  allocate: Allocate = planesToFill,
): BlockProcessor {
  const { gain, latency, makeup, ceiling } = control
  const runner = new AlignedRunner(inSeries(gain, times(makeup)), latency)
  let held: Block = new Array<Plane>(channelCount).fill(planeToFill(dtype, 0))
  return {
    push(planes, last) {
      const heldCount = held[0].length
      const readyCount = runner.readyCount(planes[0].length, last)
      const output = allocate(dtype, channelCount, readyCount)
      const saturated = runner.push(planes, last, (io) => {
        const levels = io.allocate()
        return (gains, count, start) =>
          output.forEach((plane, channel) => {
            const old = Math.min(count, Math.max(0, heldCount - start))
            io.load(held[channel], dtype, start, old, levels)
            io.load(planes[channel], dtype, start + old - heldCount, count - old, levels + old * io.levelBytes)
            io.kernels.applyGains(levels, gains, count)
            if (ceiling !== undefined) io.kernels.clamp(levels, count, 0 - ceiling, ceiling)
            io.store(levels, plane, dtype, start, count)
          })
      })
      const firstKept = Math.max(0, readyCount - heldCount)
      held = held.map((old, channel) =>
        joinPlanes([old.subarray(readyCount), planes[channel].subarray(firstKept)], dtype),
      )
      return { planes: output, saturated }
    },
  }
}

/** How many dB each frame of a whole clip is turned down, make-up aside. */
export function writeReductions(planes: Block, { gain, latency }: GainControl, reductions: Plane): void {
  const runner = new AlignedRunner(inSeries(gain, decibels(-20)), latency)
  runner.push(planes, true, (io) => (values, count, start) => reductions.set(io.view(values, count), start))
}
