// The spectra of windows, folded together as they are made, so that memory does not grow with the audio's length.
import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { bytesFor, realFftPlan } from '../../dsp/fft/index.js'
import { dbOfAmplitude, dbOfPower } from '../../dsp/levels/decibels.js'
import { momentsOf } from '../../dsp/levels/level-meter.js'
import { withBlockIo } from '../../kernels/block-io.js'

export interface WindowSource {
  readonly planes: readonly Plane[]
  readonly dtype: DType
  readonly fftSize: number
  /** No more than `fftSize` of them; zeros make up the rest. */
  readonly weights: Float64Array
  /** The first frame of a window. Outside the planes there is silence. */
  readonly startOf: (window: number) => number
}

export interface WindowPowers {
  /** Per bin, over the windows from `first` up to `end`, in the channel where it is greatest. The array is reused. */
  readonly fold: (first: number, end: number, how: 'greatest' | 'mean') => Float64Array
  /** A power in dBFS, where a full-scale sine at the centre of a bin reads 0. */
  readonly toDb: (power: number) => number
}

/** Brings the peak near 1, so that neither sums nor squares overflow or vanish. */
function zoomOf({ planes, dtype }: WindowSource): number {
  if (!DTYPES[dtype].isFloat) return 1
  const peak = Math.max(...momentsOf(planes, dtype, ['extremes']).map(({ min, max }) => Math.max(-min, max)))
  const most = dtype === 'f32' ? 1e30 : 1e300
  return Math.max(1 / most, Math.min(most, 1 / peak))
}

export function withWindowPowers<A>(source: WindowSource, job: (powers: WindowPowers) => A): A {
  const { planes, dtype, fftSize, weights, startOf } = source
  const { precision } = DTYPES[dtype]
  const plan = realFftPlan(fftSize, precision)
  const bins = plan.binCount
  const zoom = zoomOf(source)
  const gain = Math.abs(weights.reduce((total, weight) => total + weight, 0)) / 2 || 1
  const offsetDb = dbOfAmplitude(zoom) + dbOfAmplitude(gain)
  return withBlockIo(precision, plan.workspaceBytes + bytesFor(precision, fftSize, fftSize, bins, bins), (io) => {
    const fft = plan.bind(io.workspace)
    const gains = io.workspace.upload(
      precision,
      weights.map((weight) => weight * zoom),
    )
    const frame = io.workspace.allocateZeros(precision, fftSize)
    const [re, im] = [io.view(io.allocate(bins), bins), io.view(io.allocate(bins), bins)]
    const [folded, sums] = [new Float64Array(bins), new Float64Array(bins)]

    function add(plane: Plane, window: number, how: 'greatest' | 'mean'): void {
      io.load(plane, dtype, startOf(window), weights.length, frame)
      io.kernels.applyGains(frame, gains, weights.length)
      fft.forward(frame, re.byteOffset, im.byteOffset)
      // These two bins have no mirror image to share a tone with.
      re[0] /= 2
      if (fftSize % 2 === 0) re[bins - 1] /= 2
      if (how === 'mean') for (let bin = 0; bin < bins; bin++) sums[bin] += re[bin] * re[bin] + im[bin] * im[bin]
      else {
        for (let bin = 0; bin < bins; bin++) {
          const power = re[bin] * re[bin] + im[bin] * im[bin]
          if (power > folded[bin]) folded[bin] = power
        }
      }
    }

    function fold(first: number, end: number, how: 'greatest' | 'mean'): Float64Array {
      folded.fill(0)
      for (const plane of planes) {
        for (let window = first; window < end; window++) add(plane, window, how)
        if (how === 'greatest') continue
        sums.forEach((sum, bin) => (folded[bin] = Math.max(folded[bin], sum / (end - first))))
        sums.fill(0)
      }
      return folded
    }

    return job({ fold, toDb: (power) => dbOfPower(power) - offsetDb })
  })
}
