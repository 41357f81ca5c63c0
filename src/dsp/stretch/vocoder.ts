// A phase vocoder with identity phase locking (Laroche and Dolson, 1999). Every channel gets the same rotation in each
// bin and the same gain, so the differences between channels in level and phase come through.
import { precisionOf, type DType, type Plane } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { log2, pow } from '../../kernels/math.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, realFftPlan } from '../fft/index.js'
import { allocateSplit, type Split } from '../fft/scratch.js'
import { momentsOf } from '../levels/level-meter.js'
import { peakOf, pooled } from '../levels/moments.js'
import { windowWeights } from '../windows/windows.js'

export interface StretchJob {
  readonly planes: readonly Plane[]
  readonly dtype: DType
  /** Input frames per output frame. */
  readonly speed: number
  /** Of the output. */
  readonly frameCount: number
  /** In frames, a multiple of 4. */
  readonly windowSize: number
}

/** Takes a hop of one channel. Hops come in order, each for every channel in turn. */
export type HopSink = (levels: Pointer, start: number, count: number, channel: number) => void

const HOPS_PER_WINDOW = 4
/** What the squares of Hann windows add up to at that overlap. */
const OVERLAP_GAIN = 1.5
/** The newest window, and before it the hops that complete the last window to which nothing more will be added. */
const HOPS_HELD = 2 * HOPS_PER_WINDOW - 1
/** The largest make-up gain. Where more seems needed, the sound has moved in time rather than cancelled. */
const MAX_MAKE_UP = 3

export function stretchBytes({ planes, dtype, windowSize }: StretchJob): number {
  const precision = precisionOf(dtype)
  return (
    realFftPlan(windowSize, precision).workspaceBytes + (8 + 5 * planes.length) * bytesFor(precision, windowSize + 2)
  )
}

/** A power of two that brings the peak near 1, so that squares neither overflow nor vanish. */
function zoomOf({ planes, dtype }: StretchJob): number {
  const most = precisionOf(dtype) === 'f32' ? 100 : 900
  const octaves = Math.round(log2(peakOf(pooled(momentsOf(planes, dtype, ['extremes'])))))
  return pow(2, -Math.min(most, Math.max(-most, octaves)))
}

interface Vocoder {
  /** Adds the input's window around frame `center` to the newest window of each sum, and returns its energy. */
  add(center: number, sums: readonly Pointer[]): number
  /** The energy of one window of output, measured in the same way. */
  energyAt(levels: Pointer): number
}

function bindVocoder(io: BlockIo, { planes, dtype, windowSize: size }: StretchJob, zoom: number): Vocoder {
  const { kernels, workspace, precision } = io
  const plan = realFftPlan(size, precision)
  const { binCount } = plan
  const hop = size / HOPS_PER_WINDOW
  const fft = plan.bind(workspace)
  const taper = workspace.upload(precision, windowWeights({ name: 'hann' }, size, 'periodic'))
  const window = io.allocate(size)
  const zeros = (): Pointer => workspace.allocateZeros(precision, binCount + 4)
  const silence = (): Split => ({ re: zeros(), im: zeros() })
  const [spectra, rotation, cross, power] = [planes.map(silence), silence(), silence(), zeros()]
  const spare = allocateSplit(workspace, precision, binCount)
  const totals = [cross.re, cross.im, power].map((total) => io.view(total, binCount))

  function analyse(plane: Plane, center: number, { re, im }: Split): void {
    io.load(plane, dtype, center - size / 2, size, window)
    kernels.scale(window, size, zoom)
    kernels.applyGains(window, taper, size)
    fft.forward(window, re, im)
  }

  return {
    add(center, sums) {
      let energy = 0
      for (const total of totals) total.fill(0)
      spectra.forEach((spectrum, channel) => {
        // The window one hop before this one would join it seamlessly. Its phase against the window last used is the
        // turn that makes that one join as well, with no frequency to estimate and no angle to unwrap.
        analyse(planes[channel], center - hop, spare)
        kernels.addCrossSpectrum(spectrum.re, spectrum.im, spare.re, spare.im, cross.re, cross.im, binCount)
        analyse(planes[channel], center, spectrum)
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
    energyAt(levels) {
      kernels.scaleInto(levels, window, size, 1)
      kernels.applyGains(window, taper, size)
      return kernels.sumOfSquares(window, size, 0)
    },
  }
}

/**
 * Hands the stretched audio to `sink`. Windows of noise partly cancel where they overlap, so each finished window is
 * brought back to the energy of the one it came from. `io` has the dtype's precision and {@link stretchBytes} of room.
 */
export function stretch(io: BlockIo, job: StretchJob, sink: HopSink): void {
  const { speed, frameCount } = job
  const hop = job.windowSize / HOPS_PER_WINDOW
  const zoom = zoomOf(job)
  const vocoder = bindVocoder(io, job, zoom)
  const sums = job.planes.map(() => io.workspace.allocateZeros(io.precision, HOPS_HELD * hop))
  const output = io.allocate(hop)
  const gains = io.view(io.allocate(hop), hop)
  const wanted = new Array<number>(HOPS_PER_WINDOW - 1).fill(0)
  let gain = 1

  // The first window is the earliest that reaches frame 0. Output lags four hops behind the newest window's centre.
  for (let center = -hop, start = -5 * hop; start < frameCount; center += hop, start += hop) {
    wanted.push(vocoder.add(Math.round(center * speed), sums))
    const energy = sums.reduce((total, sum) => total + vocoder.energyAt(sum), 0)
    const [target] = wanted.splice(0, 1)
    const nextGain = energy > 0 ? Math.min(MAX_MAKE_UP, Math.sqrt(target / energy)) : 1
    for (let i = 0, step = (nextGain - gain) / hop; i < hop; i++) gains[i] = (gain + step * i) / zoom
    gain = nextGain
    sums.forEach((sum, channel) => {
      io.view(sum, HOPS_HELD * hop)
        .copyWithin(0, hop)
        .fill(0, -hop)
      if (start < 0) return
      io.kernels.scaleInto(sum, output, hop, 1)
      io.kernels.applyGains(output, gains.byteOffset, hop)
      sink(output, start, Math.min(hop, frameCount - start), channel)
    })
  }
}
