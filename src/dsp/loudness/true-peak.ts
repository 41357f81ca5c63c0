// True peak by four-fold oversampling (BS.1770, annex 2), with a Hann-windowed sinc.
import { silentPlane, type DType, type Plane } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES, forEachBlock } from '../../kernels/blocks.js'
import { cos, sin } from '../../kernels/math.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'

export interface Interpolator {
  /** How many samples on each side of a point go into it. */
  readonly reach: number
  /** As the kernel `raiseToTruePeaks` takes them. */
  readonly taps: readonly number[]
  /** No interpolated point is more than this many times the largest sample around it. */
  readonly worstGain: number
  /** The greatest sum of |weight| × distance, in frames from the sample before the point. */
  readonly spread: number
}

const interpolators: Partial<Record<number, Interpolator>> = {}

function designInterpolator(reach: number): Interpolator {
  const weight = (t: number): number => ((sin(Math.PI * t) / (Math.PI * t)) * (1 + cos((Math.PI * t) / reach))) / 2
  const taps = Array.from({ length: reach }, (_, k) => {
    const [near, far] = [weight(k + 0.25), weight(k + 0.75)]
    return [weight(k + 0.5), (near + far) / 2, (near - far) / 2]
  }).flat()
  const offsets = Array.from({ length: 2 * reach }, (_, i) => i + 1 - reach)
  const worstSum = (factor: (offset: number) => number): number =>
    Math.max(
      ...[0.25, 0.5, 0.75].map((point) => offsets.reduce((sum, k) => sum + Math.abs(weight(k - point)) * factor(k), 0)),
    )
  return { reach, taps, worstGain: worstSum(() => 1), spread: worstSum(Math.abs) }
}

/** At each rate the points include those that libebur128 looks at, so it never reads higher than we do. */
export function interpolatorFor(sampleRate: number): Interpolator {
  const reach = sampleRate < 96_000 ? 6 : 12
  return (interpolators[reach] ??= designInterpolator(reach))
}

/** Raises each of `peaks` to the true peak between the frame `reach` earlier and its successor, over all channels. */
export type RaisePeaks = (planes: Block, start: number, count: number, peaks: Pointer) => void

/** Remembers each channel's last samples, so that a signal may come in pieces. The history starts as silence. */
export class TruePeakScanner {
  readonly #dtype: DType
  readonly #interpolator: Interpolator
  readonly #histories: Float64Array[] = []

  constructor(dtype: DType, interpolator: Interpolator) {
    this.#dtype = dtype
    this.#interpolator = interpolator
  }

  /** `matters` gets each channel's block with its history, and returns false to skip one that cannot raise the peaks. */
  open(io: BlockIo, matters?: (levels: Pointer, count: number) => boolean): RaisePeaks {
    const { reach } = this.#interpolator
    const kept = 2 * reach - 1
    const taps = io.workspace.upload('f64', this.#interpolator.taps)
    const levels = io.allocate(kept + BLOCK_FRAMES)
    const view = io.view(levels, kept + BLOCK_FRAMES)
    return (planes, start, count, peaks) =>
      planes.forEach((plane, channel) => {
        const history = (this.#histories[channel] ??= new Float64Array(kept))
        view.set(history)
        io.load(plane, this.#dtype, start, count, levels + kept * io.levelBytes)
        history.set(view.subarray(count, count + kept))
        if (matters?.(levels, kept + count) === false) return
        io.workspace.kernels.raiseToTruePeaks(peaks, levels, count, taps, reach)
      })
  }
}

/** Interpolated points under this are all but denormal, and slow. There the sample peak stands for the true peak. */
const MIN_INTERPOLATED = 1e-290

export class TruePeakMeter {
  readonly #dtype: DType
  readonly #channelCount: number
  readonly #interpolator: Interpolator
  readonly #scanner: TruePeakScanner
  #peak = 0

  constructor(dtype: DType, channelCount: number, sampleRate: number) {
    this.#dtype = dtype
    this.#channelCount = channelCount
    this.#interpolator = interpolatorFor(sampleRate)
    this.#scanner = new TruePeakScanner(dtype, this.#interpolator)
  }

  push(planes: Block): void {
    withBlockIo('f64', 0, (io) => {
      const include = (values: Pointer, count: number): number => {
        const [min, max] = io.extremes(values, count)
        const peak = Math.max(-min, max)
        this.#peak = Math.max(this.#peak, peak)
        return peak
      }
      const raise = this.#scanner.open(io, (levels, count) => {
        const bound = include(levels, count) * this.#interpolator.worstGain * (1 + 1e-12)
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
    this.push(new Array<Plane>(this.#channelCount).fill(silentPlane(this.#dtype, 2 * this.#interpolator.reach)))
    return this.#peak
  }
}
