// Runs the vocoder over input that comes in pushes. Its windows lie at fixed frames, so the bits do not depend on them.
import { precisionOf, type DType, type Precision } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'
import { log2, pow } from '../../kernels/math.js'
import type { Block } from '../../kernels/pending.js'
import { CarriedArrays, RecentInput } from '../planes/carried.js'
import { bindVocoder, HOPS_PER_WINDOW, vocoderBytes, type Vocoder, type VocoderShape } from './vocoder.js'

export interface StretchJob extends VocoderShape {
  /** Of the input. */
  readonly dtype: DType
  /** Input frames per output frame. */
  readonly speed: number
  /** The output's length for an input of this length. */
  readonly outputLength: (frames: number) => number
}

/** The largest make-up gain. Where more seems needed, the sound has moved in time rather than cancelled. */
const MAX_MAKE_UP = 3

/** The most input frames that can be waiting for their output, which lags a window behind the newest one's centre. */
export const stretchLatency = ({ speed, windowSize }: StretchJob): number => windowSize * (speed + 0.5) + 1

/** A power of two that brings the peak near 1, so that squares neither overflow nor vanish. It changes no other bit. */
function zoomOf(peak: number, precision: Precision): number {
  const most = precision === 'f32' ? 100 : 900
  return pow(2, -Math.min(most, Math.max(-most, Math.round(log2(peak)))))
}

export class Stretcher {
  readonly #job: StretchJob
  readonly #hop: number
  readonly #input: RecentInput
  readonly #arrays = new CarriedArrays()
  #hasEnded = false
  /** The output frame at which the next hop starts. The first window is the earliest that reaches frame 0. */
  #start: number
  /** The energies of the input's windows whose output is not finished yet. */
  #wanted = new Array<number>(HOPS_PER_WINDOW - 1).fill(0)
  #gain = 1
  /** The peak of the windows so far, which reach up to this input frame. */
  #peak = 0
  #peakEnd = 0
  #zoom: number

  constructor(job: StretchJob) {
    this.#job = job
    this.#hop = job.windowSize / HOPS_PER_WINDOW
    this.#input = new RecentInput(job.dtype, job.channelCount)
    this.#start = -this.#hop - job.windowSize
    this.#zoom = zoomOf(0, precisionOf(job.dtype))
  }

  /** Takes a block, and gives the output that it settles in pieces of about `pieceFrames`. Take them all. */
  *push(block: Block, last: boolean, dtype: DType, pieceFrames: number, allocate: Allocate): Generator<Rendered, void> {
    const { windowSize, outputLength } = this.#job
    this.#input.push(block)
    this.#hasEnded = last
    const frameCount = last ? outputLength(this.#input.frameCount) : Infinity
    for (;;) {
      const first = Math.max(0, this.#start)
      let end = this.#start
      while (end < frameCount && end - first < pieceFrames && this.#hasInputFor(end)) end += this.#hop
      if (end <= first) break
      yield this.#render(Math.min(end, frameCount), dtype, allocate)
    }
    this.#input.keepFrom(last ? Infinity : this.#centerFor(this.#start) - this.#hop - windowSize / 2)
  }

  /** The input frame in the middle of the last window that the hop of output at `start` needs. */
  #centerFor(start: number): number {
    return Math.round((start + this.#job.windowSize) * this.#job.speed)
  }

  #hasInputFor(start: number): boolean {
    return this.#hasEnded || this.#centerFor(start) + this.#job.windowSize / 2 <= this.#input.frameCount
  }

  /** The output from where it last stopped up to frame `end`. */
  #render(end: number, dtype: DType, allocate: Allocate): Rendered {
    const job = this.#job
    const hop = this.#hop
    const precision = precisionOf(job.dtype)
    const first = Math.max(0, this.#start)
    const planes = allocate(dtype, job.channelCount, end - first)
    const run = (io: BlockIo, vocoder: Vocoder): Rendered => {
      const output = io.allocate(hop)
      const gains = io.view(io.allocate(hop), hop)
      for (; this.#start < end; this.#start += hop) {
        const gain = this.#gain
        this.#addWindow(vocoder, precision)
        const zoom = this.#zoom
        for (let i = 0, step = (this.#gain - gain) / hop; i < hop; i++) gains[i] = (gain + step * i) / zoom
        vocoder.advance()
        if (this.#start < 0) continue
        vocoder.sums.forEach((sum, channel) => {
          io.kernels.scaleInto(sum, output, hop, 1)
          io.kernels.applyGains(output, gains.byteOffset, hop)
          io.store(output, planes[channel], dtype, this.#start - first, Math.min(hop, end - this.#start))
        })
      }
      return { planes, saturated: io.saturated }
    }
    return withBlockIo(precision, vocoderBytes(job, precision), (io) =>
      this.#arrays.during(io, (carried) => run(io, bindVocoder(io, job, this.#input, carried))),
    )
  }

  /** Windows of noise partly cancel where they overlap, so each finished one is brought back to the energy it had. */
  #addWindow(vocoder: Vocoder, precision: Precision): void {
    const center = this.#centerFor(this.#start)
    this.#followPeak(vocoder, center, precision)
    this.#wanted.push(vocoder.add(center, this.#zoom))
    const energy = vocoder.finishedEnergy()
    const [target] = this.#wanted.splice(0, 1)
    this.#gain = energy > 0 ? Math.min(MAX_MAKE_UP, Math.sqrt(target / energy)) : 1
  }

  /** A stream's peak is not known beforehand, so the zoom falls as louder windows come. */
  #followPeak(vocoder: Vocoder, center: number, precision: Precision): void {
    const half = this.#job.windowSize / 2
    const start = Math.max(this.#peakEnd, center - this.#hop - half)
    this.#peakEnd = Math.max(this.#peakEnd, center + half)
    const peak = start < this.#input.frameCount ? vocoder.peakOf(start, this.#peakEnd) : 0
    if (peak <= this.#peak) return
    this.#peak = peak
    const zoom = zoomOf(peak, precision)
    const factor = zoom / this.#zoom
    this.#zoom = zoom
    vocoder.rescale(factor)
    this.#wanted = this.#wanted.map((energy) => energy * factor * factor)
  }
}
