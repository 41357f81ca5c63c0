// Analyses that need one FFT of the whole track, and so all of it in memory at once.
import { allocatePlane, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES, forEachBlock } from '../../kernels/blocks.js'
import type { Rendered } from '../../kernels/driver.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, realFftPlan, type RealFft } from '../fft/index.js'
import { checkFinite } from './columns.js'
import type { Floats } from './numeric.js'
import type { Track } from './track.js'

interface Transform {
  readonly fft: RealFft
  /** The track, padded with zeros. */
  readonly levels: Pointer
  readonly re: Pointer
  readonly im: Pointer
  readonly binCount: number
}

function withTransform<A>(track: Track, size: number, job: (io: BlockIo, transform: Transform) => A): A {
  const plan = realFftPlan(size, track.precision)
  const { binCount } = plan
  const bytes = plan.workspaceBytes + bytesFor(track.precision, size, binCount, binCount)
  return withBlockIo(track.precision, bytes, (io) => {
    const [levels, re, im] = [size, binCount, binCount].map((length) => io.allocate(length))
    track.bind(io)(0, size, levels)
    return job(io, { fft: plan.bind(io.workspace), levels, re, im, binCount })
  })
}

/** Halves the bins at 0 Hz and at Nyquist, which have no mirror image to add to them. */
export function halveUnpairedBins(values: Floats, fftSize: number): Floats {
  values[0] /= 2
  if (fftSize % 2 === 0) values[fftSize / 2] /= 2
  return values
}

/** One-sided, and scaled so that a sine on a bin reads its amplitude. */
export function amplitudeSpectrum(track: Track, weightAt: (frame: number) => number, fftSize: number): Floats {
  return withTransform(track, fftSize, (io, { fft, levels, re, im, binCount }) => {
    const weights = io.view(io.allocate(), BLOCK_FRAMES)
    let total = 0
    forEachBlock(track.frameCount, (start, count) => {
      for (let i = 0; i < count; i++) total += weights[i] = weightAt(start + i)
      io.kernels.applyGains(levels + start * io.levelBytes, weights.byteOffset, count)
    })
    if (total === 0) fail('ParameterError', "the window's weights add up to 0; use a window such as 'hann'")
    io.kernels.scale(levels, track.frameCount, 2 / total)
    fft.forward(levels, re, im)
    io.kernels.binMagnitudes(re, im, re, binCount)
    checkFinite(io, re, binCount)
    return halveUnpairedBins(io.view(re, binCount).slice(), fftSize)
  })
}

/** The magnitude of the analytic signal, as `abs(scipy.signal.hilbert(x))`. */
export function analyticMagnitude(track: Track, dtype: DType): Rendered {
  const { frameCount } = track
  return withTransform(track, frameCount, (io, { fft, levels, re, im, binCount }) => {
    fft.forward(levels, re, im)
    // A quarter turn of every bin. The inverse drops what that leaves at 0 Hz and at Nyquist.
    io.kernels.scale(re, binCount, -1)
    fft.inverse(im, re, levels)
    const plane = allocatePlane(dtype, frameCount)
    const load = track.bind(io)
    const block = io.allocate()
    forEachBlock(frameCount, (start, count) => {
      load(start, count, block)
      io.kernels.binMagnitudes(block, levels + start * io.levelBytes, block, count)
      checkFinite(io, block, count)
      io.store(block, plane, dtype, start, count)
    })
    return { planes: [plane], saturated: io.saturated }
  })
}
