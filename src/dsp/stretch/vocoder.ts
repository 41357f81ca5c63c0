// A phase vocoder with identity phase locking (Laroche and Dolson, 1999). Every channel gets the same rotation in each
// bin and the same gain, so the differences between channels in level and phase come through.
import type { Precision } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, realFftPlan } from '../fft/index.js'
import { allocateSplit, type Split } from '../fft/scratch.js'
import type { RecentInput } from '../planes/carried.js'
import { windowWeights } from '../windows/windows.js'

export const HOPS_PER_WINDOW = 4
/** What the squares of Hann windows add up to at that overlap. */
const OVERLAP_GAIN = 1.5
/** The newest window, and before it the hops that complete the last window to which nothing more will be added. */
const HOPS_HELD = 2 * HOPS_PER_WINDOW - 1

export interface VocoderShape {
  readonly channelCount: number
  /** In frames, a multiple of 4. */
  readonly windowSize: number
}

export interface Vocoder {
  /** Each channel's output so far, from the oldest hop held. */
  readonly sums: readonly Pointer[]
  /** The greatest magnitude among the input's frames from `start` up to `end`, at most a window and a hop. */
  peakOf(start: number, end: number): number
  /** Multiplies all the levels that it holds. */
  rescale(factor: number): void
  /** Adds the input's window around frame `center`, times `zoom`, to the newest window of each sum. Returns its energy. */
  add(center: number, zoom: number): number
  /** The energy of the oldest window of the sums, measured in the same way. */
  finishedEnergy(): number
  /** Drops the oldest hop. */
  advance(): void
}

export function vocoderBytes({ channelCount, windowSize }: VocoderShape, precision: Precision): number {
  const arrays = 9 + 5 * channelCount
  return realFftPlan(windowSize, precision).workspaceBytes + arrays * bytesFor(precision, windowSize + 2)
}

/** `carried` allocates the arrays that hold its state. */
export function bindVocoder(
  io: BlockIo,
  { channelCount, windowSize: size }: VocoderShape,
  input: RecentInput,
  carried: (length: number) => Pointer,
): Vocoder {
  const { kernels, workspace, precision } = io
  const plan = realFftPlan(size, precision)
  const { binCount } = plan
  const hop = size / HOPS_PER_WINDOW
  const fft = plan.bind(workspace)
  const taper = workspace.upload(precision, windowWeights({ name: 'hann' }, size, 'periodic'))
  const window = io.allocate(size + hop)
  const carriedSplit = (): Split => ({ re: carried(binCount + 4), im: carried(binCount + 4) })
  const spectra = Array.from({ length: channelCount }, carriedSplit)
  const rotation = carriedSplit()
  const sums = spectra.map(() => carried(HOPS_HELD * hop))
  const cross = allocateSplit(workspace, precision, binCount)
  const power = io.allocate(binCount)
  const spare = allocateSplit(workspace, precision, binCount)
  const totals = [cross.re, cross.im, power].map((total) => io.view(total, binCount + 4))
  const moving = sums.map((sum) => io.view(sum, HOPS_HELD * hop))

  function analyse(channel: number, center: number, zoom: number, { re, im }: Split): void {
    input.load(io, channel, center - size / 2, size, window)
    kernels.scale(window, size, zoom)
    kernels.applyGains(window, taper, size)
    fft.forward(window, re, im)
  }

  return {
    sums,
    peakOf(start, end) {
      let peak = 0
      for (let channel = 0; channel < channelCount && end > start; channel++) {
        input.load(io, channel, start, end - start, window)
        const [min, max] = io.extremes(window, end - start)
        peak = Math.max(peak, -min, max)
      }
      return peak
    },
    rescale(factor) {
      for (const { re, im } of spectra) for (const part of [re, im]) kernels.scale(part, binCount, factor)
      for (const sum of sums) kernels.scale(sum, HOPS_HELD * hop, factor)
    },
    add(center, zoom) {
      let energy = 0
      for (const total of totals) total.fill(0)
      spectra.forEach((spectrum, channel) => {
        // The window one hop before this one would join it seamlessly. Its phase against the window last used is the
        // turn that makes that one join as well, with no frequency to estimate and no angle to unwrap.
        analyse(channel, center - hop, zoom, spare)
        kernels.addCrossSpectrum(spectrum.re, spectrum.im, spare.re, spare.im, cross.re, cross.im, binCount)
        analyse(channel, center, zoom, spectrum)
        kernels.addPowerSpectrum(spectrum.re, spectrum.im, power, binCount)
        energy += kernels.sumOfSquares(window, size, 0)
      })
      kernels.advanceRotations(power, cross.re, cross.im, rotation.re, rotation.im, binCount)
      spectra.forEach(({ re, im }, channel) => {
        kernels.complexMultiply(re, im, rotation.re, rotation.im, spare.re, spare.im, binCount)
        fft.inverse(spare.re, spare.im, window)
        kernels.applyGains(window, taper, size)
        kernels.addScaled(sums[channel] + (HOPS_HELD * hop - size) * io.levelBytes, window, size, 1 / OVERLAP_GAIN)
      })
      return energy
    },
    finishedEnergy: () =>
      sums.reduce((total, sum) => {
        kernels.scaleInto(sum, window, size, 1)
        kernels.applyGains(window, taper, size)
        return total + kernels.sumOfSquares(window, size, 0)
      }, 0),
    advance: () => moving.forEach((sum) => sum.copyWithin(0, hop).fill(0, -hop)),
  }
}
