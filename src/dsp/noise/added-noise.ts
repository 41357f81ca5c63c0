// Noise is made anew for each pass over it, so it is never held whole.
import { DTYPES, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { transform, visit, type BlockSetup, type Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { noiseBlocks, type NoiseSpec } from './noise.js'

/** If the noise's RMS is at least this many integer steps, rounding changes it by no more than 0.05 dB. */
const SAFE_STEPS = 100
/** As ratios of RMS levels: 0.005 dB and 0.1 dB. */
const AIM = 1.0006
const TOLERANCE = 1.0115
const MAX_TRIES = 40

/** The generators' noise, but with the white kind Gaussian. The filters of the other colours make theirs nearly so. */
export function syntheticNoise(spec: NoiseSpec): BlockSetup {
  const setup = noiseBlocks(spec)
  if (spec.color !== 'white') return setup
  return (io) => {
    const uniform = setup(io)
    return (levels, count, start, channel) => {
      const padded = 4 * Math.ceil(count / 4)
      uniform(levels, padded, start, channel)
      io.workspace.kernels.uniformToGaussian(levels, padded)
    }
  }
}

/** A recording in a loop, from frame `offset` on. If it is mono, every channel gets the same. */
export function loopedNoise(recording: Block, dtype: DType, offset: number): BlockSetup {
  const period = lengthOf(recording)
  return (io) => (levels, count, start, channel) => {
    for (let done = 0; done < count;) {
      const from = (offset + start + done) % period
      const length = Math.min(count - done, period - from)
      io.load(recording[channel % recording.length], dtype, from, length, levels + done * io.levelBytes)
      done += length
    }
  }
}

/** The RMS of the noise times `gain`, rounded to multiples of `step` unless that is 0. */
function rmsOfNoise(noise: BlockSetup, planes: Block, gain: number, step: number): number {
  const frameCount = planes[0].length
  // Adding this and taking it away again rounds to the step.
  const rounder = 1.5 * 2 ** 52 * step
  let squares = 0
  visit({ dtype: 'f64', channelCount: planes.length, frameCount }, (io) => {
    const fill = noise(io)
    return (levels, count, start, channel) => {
      fill(levels, count, start, channel)
      if (step > 0) io.kernels.remap(levels, count, 0, 1, gain, rounder)
      squares += io.kernels.sumOfSquares(levels, count, rounder)
    }
  })
  return Math.sqrt(squares / (frameCount * planes.length)) * (step > 0 ? 1 : gain)
}

/** The gain that gives the noise this RMS once rounded to the dtype, if there is one. */
function gainFor(noise: BlockSetup, planes: Block, dtype: DType, rms: number): number | undefined {
  const step = DTYPES[dtype].isFloat ? 0 : 1 / DTYPES[dtype].fullScale
  const unit = rmsOfNoise(noise, planes, 1, 0)
  if (unit === 0) {
    const fix = 'pass a recording with sound throughout, as removeSilence() leaves it'
    fail('InvariantError', `the stretch of noise that this seed picks is silent, so no gain gives snrDb; ${fix}`)
  }
  if (!Number.isFinite(unit)) fail('InvariantError', "the noise's power overflows f64; call normalize() on it first")
  if (rms >= SAFE_STEPS * step) return rms / unit
  // Rounding moves no sample by more than half a step, which brackets the answer.
  let [low, high] = [Math.max(0, rms - step / 2) / unit, (rms + step / 2) / unit]
  let best: { gain?: number; miss: number } = { miss: TOLERANCE }
  for (let tries = 0; tries < MAX_TRIES && best.miss > AIM; tries++) {
    const gain = (low + high) / 2
    const ratio = rmsOfNoise(noise, planes, gain, step) / rms
    const miss = Math.max(ratio, 1 / ratio)
    if (miss < best.miss) best = { gain, miss }
    if (ratio < 1) low = gain
    else high = gain
  }
  return best.gain
}

/** Adds noise whose RMS over all channels is `rms`. Returns `undefined` if that is too faint for an integer dtype. */
export function withNoise(planes: Block, dtype: DType, noise: BlockSetup, rms: number): Rendered | undefined {
  const gain = gainFor(noise, planes, dtype, rms)
  if (gain === undefined) return undefined
  const add: BlockSetup = (io) => {
    const fill = noise(io)
    const term = io.allocate()
    return (levels, count, start, channel) => {
      fill(term, count, start, channel)
      io.kernels.addScaled(levels, term, count, gain)
    }
  }
  return transform(planes, dtype, add, { precision: 'f64' })
}
