import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import { visit, type BlockSetup } from '../../kernels/driver.js'
import { cos, exp, log, pow, sin } from '../../kernels/math.js'

/**
 * The slope of a noise's power spectrum: flat, or falling 3 dB (pink) or 6 dB (brown) per octave.
 *
 * @category Generators
 * @api type
 */
export type NoiseColor = 'white' | 'pink' | 'brown'

export const NOISE_COLORS: readonly NoiseColor[] = ['white', 'pink', 'brown']

export interface NoiseSpec {
  readonly color: NoiseColor
  readonly seed: number
  readonly sampleRate: number
  /** Channel c uses the seed's random sequence `firstStream + c`. Generators use 0 to 1,023; dither uses negative ones. */
  readonly firstStream?: number
}

const POLE_COUNT = 8
const SIDE_TAPS = 4
/** Below this the spectrum is flat, so that drift does not take all the power. */
const CORNER_HZ = 5
/** The natural logarithm of the highest pole's corner, in radians per sample. */
const HIGHEST_LOG_CORNER = 3

interface PoleBank {
  readonly poles: readonly number[]
  readonly weights: readonly number[]
  readonly direct: number
}

function integrator(corner: number): PoleBank {
  const only = (value: number): number[] => Array.from({ length: POLE_COUNT }, (_, i) => (i === 0 ? value : 0))
  return { poles: only(1 / (1 + corner)), weights: only(1), direct: 0 }
}

/**
 * (1 - 1/z)^(-1/2) is the integral over u of sqrt(p (1 - p)) / π / (1 - p/z), with p = 1 / (1 + e^u). This is its
 * trapezoid sum. The terms past the low end join the lowest pole, and those past the high end make the direct path.
 */
function halfIntegrator(corner: number): PoleBank {
  const step = (HIGHEST_LOG_CORNER - log(corner)) / (POLE_COUNT - 1)
  const poles = Array.from({ length: POLE_COUNT }, (_, i) => 1 / (1 + corner * exp(i * step)))
  const weights = poles.map((pole) => (Math.sqrt(pole * (1 - pole)) * step) / Math.PI)
  const tail = 1 / (exp(step / 2) - 1)
  weights[0] *= 1 + tail
  return { poles, weights, direct: weights[POLE_COUNT - 1] * tail }
}

/** A sampled integrator falls as 2 sin(ω/2), not as ω. These taps are the cosine series of the ratio to that power. */
function slopeCorrection(exponent: number): number[] {
  const points = 16
  const angles = Array.from({ length: points }, (_, i) => ((i + 0.5) * Math.PI) / points)
  const gains = angles.map((angle) => pow(sin(angle / 2) / (angle / 2), exponent))
  return Array.from(
    { length: SIDE_TAPS + 1 },
    (_, tap) => gains.reduce((sum, gain, i) => sum + gain * cos(tap * angles[i]), 0) / points,
  )
}

/**
 * Writes noise as f64 levels, each channel's blocks in order. White noise is uniform in [-1, 1); the other colours have
 * no set level, so measure them. Channels are independent, and a second run gives the same bits.
 */
export function noiseBlocks({ color, seed, sampleRate, firstStream = 0 }: NoiseSpec): BlockSetup {
  if (color === 'white') {
    return (io) => (levels, count, start, channel) =>
      io.workspace.kernels.uniformNoise(levels, count, seed, firstStream + channel, start)
  }
  const corner = 2 * Math.PI * Math.min(1 / 4000, Math.max(1e-6, CORNER_HZ / sampleRate))
  const { poles, weights, direct } = color === 'pink' ? halfIntegrator(corner) : integrator(corner)
  const taps = slopeCorrection(color === 'pink' ? 0.5 : 1)
  return ({ workspace }) => {
    const { kernels } = workspace
    const filter = workspace.upload('f64', [...poles, ...weights, direct, ...taps])
    const state = workspace.allocate('f64', POLE_COUNT)
    const block = workspace.allocate('f64', BLOCK_FRAMES + 2 * SIDE_TAPS)
    return (levels, count, start, channel) => {
      if (start === 0) {
        // Each pole starts at its long-run variance, so that the low octaves do not fade in.
        kernels.uniformNoise(state, POLE_COUNT, seed, firstStream + channel, -POLE_COUNT)
        const outputs = workspace.view('f64', state, POLE_COUNT)
        poles.forEach((pole, i) => (outputs[i] *= weights[i] / Math.sqrt(1 - pole * pole)))
      }
      kernels.uniformNoise(block, count + 2 * SIDE_TAPS, seed, firstStream + channel, start)
      kernels.colorNoise(block, count, filter, state)
      workspace.view('f64', levels, count).set(workspace.view('f64', block, count))
    }
  }
}

/** The greatest magnitude among {@link noiseBlocks}' levels. Making the noise twice saves holding all of it in f64. */
export function noisePeak(
  spec: NoiseSpec,
  shape: { readonly channelCount: number; readonly frameCount: number },
): number {
  let peak = 0
  visit({ dtype: 'f64', channelCount: shape.channelCount, frameCount: shape.frameCount }, (io) => {
    const fill = noiseBlocks(spec)(io)
    return (levels, count, start, channel) => {
      fill(levels, count, start, channel)
      const [min, max] = io.extremes(levels, count)
      peak = Math.max(peak, -min, max)
    }
  })
  return peak
}
