// The spectra of windows, folded together as they are made, so that memory does not grow with the audio's length.
import { DTYPES, type DType } from '../../base/dtype.js'
import { bytesFor, realFftPlan } from '../../dsp/fft/index.js'
import { dbOfAmplitude } from '../../dsp/levels/decibels.js'
import { momentsOf } from '../../dsp/levels/level-meter.js'
import { Framer } from '../../dsp/spectral/framer.js'
import { bindWindows, windowsBytes, type WindowGrid, type Windows } from '../../dsp/spectral/framing.js'
import { withBlockIo } from '../../kernels/block-io.js'
import type { Block } from '../../kernels/pending.js'
import type { Input } from '../../pipeline/operation.js'

export interface Transform {
  readonly fftSize: number
  /** No more than `fftSize` of them; zeros make up the rest. */
  readonly weights: Float64Array
  /** A factor on the samples, from {@link zoomTracker}. */
  readonly zoom: number
}

/** Folds the power of each bin of one window into `powers`. */
export type FoldWindow = (window: number, powers: Float64Array, how: 'greatest' | 'sum') => void

/** Peaks from 1 / this to this need no zoom. */
const MAX_PLAIN_PEAK = 1e15

/** Gives, after each block, a factor that brings an extreme peak near 1, so that squares neither overflow nor vanish. */
export function zoomTracker(dtype: DType): (block: Block) => number {
  if (!DTYPES[dtype].isFloat) return () => 1
  const most = dtype === 'f32' ? 1e30 : 1e300
  let peak = 0
  return (block) => {
    for (const { min, max } of momentsOf(block, dtype, ['extremes'])) peak = Math.max(peak, -min, max)
    const isPlain = peak === 0 || (peak < MAX_PLAIN_PEAK && peak > 1 / MAX_PLAIN_PEAK)
    return isPlain ? 1 : Math.max(1 / most, Math.min(most, 1 / peak))
  }
}

/** The power, in dB, of a full-scale sine at the centre of a bin. */
export function fullScaleDb({ weights, zoom }: Transform): number {
  const gain = Math.abs(weights.reduce((total, weight) => total + weight, 0)) / 2 || 1
  return dbOfAmplitude(zoom) + dbOfAmplitude(gain)
}

/** Turns the blocks of one channel into batches of windows. */
export function framerOf(input: Input, grid: WindowGrid, take: (windows: Windows) => void): Framer {
  const { dtype, sampleRate, frameCount } = input
  return new Framer({ dtype, precision: DTYPES[dtype].precision, sampleRate, frameCount }, grid, take)
}

export function withWindowPowers(windows: Windows, transform: Transform, job: (fold: FoldWindow) => void): void {
  const { fftSize, weights, zoom } = transform
  const { precision } = windows.track
  const plan = realFftPlan(fftSize, precision)
  const bins = plan.binCount
  const bytes = plan.workspaceBytes + windowsBytes(windows) + bytesFor(precision, fftSize, fftSize, bins, bins)
  withBlockIo(precision, bytes, (io) => {
    const fft = plan.bind(io.workspace)
    const gains = io.workspace.upload(precision, zoom === 1 ? weights : weights.map((weight) => weight * zoom))
    const frame = io.view(io.workspace.allocateZeros(precision, fftSize), fftSize)
    const [re, im] = [io.view(io.allocate(bins), bins), io.view(io.allocate(bins), bins)]
    const windowAt = bindWindows(io, windows)
    job((window, powers, how) => {
      frame.set(io.view(windowAt(window), weights.length))
      io.kernels.applyGains(frame.byteOffset, gains, weights.length)
      fft.forward(frame.byteOffset, re.byteOffset, im.byteOffset)
      // These two bins have no mirror image to share a tone with.
      re[0] /= 2
      if (fftSize % 2 === 0) re[bins - 1] /= 2
      if (how === 'sum') for (let bin = 0; bin < bins; bin++) powers[bin] += re[bin] * re[bin] + im[bin] * im[bin]
      else {
        for (let bin = 0; bin < bins; bin++) {
          const power = re[bin] * re[bin] + im[bin] * im[bin]
          if (power > powers[bin]) powers[bin] = power
        }
      }
    })
  })
}
