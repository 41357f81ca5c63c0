// True peak by eight-fold oversampling (BS.1770, annex 2).
import { silentPlane, type DType, type Plane } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES, forEachBlock } from '../../kernels/blocks.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { DOUBLING_REACH, interpolatorFor, QUADRUPLING_REACH, REACH, type Interpolator } from './interpolator.js'

/**
 * A ceiling must also hold for whoever checks it with libebur128, so it goes by the higher of the two readings. A
 * limiter, which brings many peaks to the ceiling, also allows for what lies between the points.
 */
export type PeakPurpose = 'reading' | 'ceiling' | 'limiter'

/** Raises each of `peaks` to the true peak between the frame `REACH` earlier and its successor, over all channels. */
export type RaisePeaks = (planes: Block, start: number, count: number, peaks: Pointer) => void

/** Whether points of at most `gain` times the largest of these levels could change the result. */
type Matters = (levels: Pointer, count: number, gain: number) => boolean

const KEPT_FRAMES = 2 * REACH - 1

/** Remembers each channel's last samples, so that a signal may come in pieces. The history starts as silence. */
export class TruePeakScanner {
  readonly #dtype: DType
  readonly #interpolator: Interpolator
  readonly #purpose: PeakPurpose
  readonly #histories: Float64Array[] = []

  constructor(dtype: DType, sampleRate: number, purpose: PeakPurpose) {
    this.#dtype = dtype
    this.#interpolator = interpolatorFor(sampleRate)
    this.#purpose = purpose
  }

  /** `matters` is asked before each step, so that most blocks need only the first or none. */
  open(io: BlockIo, matters: Matters = () => true): RaisePeaks {
    const { doubling, quadrupling, cautious, common, worstGain } = this.#interpolator
    const { doubleSampleRate, raiseToTruePeaks, raiseToLargerHalves } = io.workspace.kernels
    const upload = (taps: readonly number[]): Pointer => io.workspace.upload('f64', taps)
    const [doublingTaps, commonTaps] = [doubling, common.taps].map(upload)
    const lastSteps = this.#purpose === 'limiter' ? [quadrupling, cautious] : [quadrupling]
    const lastTaps = lastSteps.map(({ taps }) => upload(taps))
    const lastGain = Math.max(...lastSteps.map((step) => step.worstGain))
    const levels = io.allocate(KEPT_FRAMES + BLOCK_FRAMES)
    const view = io.view(levels, KEPT_FRAMES + BLOCK_FRAMES)
    const doubled = io.allocate(2 * (BLOCK_FRAMES + REACH))
    const halves = io.allocate(2 * BLOCK_FRAMES)
    return (planes, start, count, peaks) =>
      planes.forEach((plane, channel) => {
        const history = (this.#histories[channel] ??= new Float64Array(KEPT_FRAMES))
        view.set(history)
        io.load(plane, this.#dtype, start, count, levels + KEPT_FRAMES * io.levelBytes)
        history.set(view.subarray(count, count + KEPT_FRAMES))
        if (!matters(levels, KEPT_FRAMES + count, worstGain)) return
        if (this.#purpose !== 'reading') {
          raiseToTruePeaks(peaks, levels + (REACH - common.reach) * io.levelBytes, count, commonTaps, common.reach)
        }
        doubleSampleRate(levels, doubled, count + QUADRUPLING_REACH, doublingTaps, DOUBLING_REACH)
        if (!matters(doubled, 2 * (count + QUADRUPLING_REACH), lastGain)) return
        io.view(halves, 2 * count).fill(0)
        // The first of the doubled levels is one too early for the first point.
        for (const taps of lastTaps)
          raiseToTruePeaks(halves, doubled + io.levelBytes, 2 * count, taps, QUADRUPLING_REACH)
        raiseToLargerHalves(peaks, halves, count)
      })
  }
}

/** Interpolated points under this are all but denormal, and slow. There the sample peak stands for the true peak. */
const MIN_INTERPOLATED = 1e-290

export class TruePeakMeter {
  readonly #dtype: DType
  readonly #channelCount: number
  readonly #scanner: TruePeakScanner
  #peak = 0

  constructor(dtype: DType, channelCount: number, sampleRate: number, purpose: PeakPurpose) {
    this.#dtype = dtype
    this.#channelCount = channelCount
    this.#scanner = new TruePeakScanner(dtype, sampleRate, purpose)
  }

  push(planes: Block): void {
    withBlockIo('f64', 0, (io) => {
      const include = (values: Pointer, count: number): number => {
        const [min, max] = io.extremes(values, count)
        const peak = Math.max(-min, max)
        this.#peak = Math.max(this.#peak, peak)
        return peak
      }
      const raise = this.#scanner.open(io, (levels, count, gain) => {
        const bound = include(levels, count) * gain * (1 + 1e-12)
        return bound > Math.max(this.#peak, MIN_INTERPOLATED)
      })
      const peaks = io.allocate()
      forEachBlock(planes[0].length, (start, count) => {
        io.view(peaks, count).fill(0)
        raise(planes, start, count, peaks)
        include(peaks, count)
      })
    })
  }

  /** The true peak in full scale, the ringing before the first frame and after the last included. */
  finish(): number {
    this.push(new Array<Plane>(this.#channelCount).fill(silentPlane(this.#dtype, 2 * REACH)))
    return this.#peak
  }
}
