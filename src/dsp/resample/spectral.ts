// Changes the rate by a ratio of small primes: FFT at one size, low-pass, inverse FFT at another, by overlap-save.
import { DTYPES, type Precision } from '../../base/dtype.js'
import { allocateSplit, bytesFor, loadTable, swapped } from '../fft/scratch.js'
import { isSmooth } from '../fft/sizes.js'
import { stockhamPlan } from '../fft/stockham.js'
import type { RateChanger } from './hop-buffer.js'
import { kaiserAt } from './kaiser.js'
import { outputFrameAt, type Ratio } from './ratio.js'

/** A gain that falls from exactly 1 to exactly 0 along the integral of a Kaiser window. */
export interface LowPass {
  /** Where it reaches 0, as a share of the input's Nyquist frequency. */
  readonly stop: number
  /** Where it leaves 1, as a share of `stop`. */
  readonly flatShare: number
  /** Beyond the margin, the impulse response is of the order of exp(-beta). */
  readonly beta: number
}

/** Larger blocks spend less on their margins, smaller ones stay in the processor's cache. */
const MIN_MARGINS_PER_BLOCK = 10
const MAX_BLOCK_FRAMES = 65_536

/** The margin and the block, counted in periods of the ratio, so that both are whole at both rates. */
function periodsOf(down: number, { stop, flatShare, beta }: LowPass): { margin: number; block: number } {
  const fallCycles = (stop * (1 - flatShare)) / 2
  const margin = Math.ceil((beta + 1) / (Math.PI * fallCycles) / down)
  let block = 16
  while (block < MIN_MARGINS_PER_BLOCK * margin || block * down < 1024) block *= 2
  return { margin, block }
}

export function fitsSpectralChanger(ratio: Ratio, lowPass: LowPass): boolean {
  const [up, down] = [Number(ratio.up), Number(ratio.down)]
  return Math.max(up, down) * periodsOf(down, lowPass).block <= MAX_BLOCK_FRAMES && isSmooth(up * down)
}

/** The gain at each bin from 0 Hz up, with the inverse FFT's scaling. */
function gainsOf({ stop, flatShare, beta }: LowPass, size: number, length: number): Float64Array {
  const halfWidth = (stop * (1 - flatShare) * size) / 4
  const middle = (stop * size) / 2 - halfWidth
  const gains = new Float64Array(length)
  let sum = 0
  for (let bin = length - 1; bin >= 0; bin--) {
    const x = (bin + 0.5 - middle) / halfWidth
    if (Math.abs(x) < 1) sum += kaiserAt(x, beta)
    gains[bin] = sum
  }
  return gains.map((gain) => gain / sum / size)
}

export function spectralChanger(ratio: Ratio, lowPass: LowPass, precision: Precision): RateChanger {
  const { bytes } = DTYPES[precision]
  const [up, down] = [Number(ratio.up), Number(ratio.down)]
  const { margin, block } = periodsOf(down, lowPass)
  const [inSize, outSize] = [block * down, block * up]
  const [inHop, outHop] = [(block - 2 * margin) * down, (block - 2 * margin) * up]
  const topBin = Math.min(Math.floor((lowPass.stop * inSize) / 2), Math.min(inSize, outSize) / 2 - 1)
  const longer = Math.max(inSize, outSize)
  const plans = [stockhamPlan(inSize, precision), stockhamPlan(outSize, precision)]
  const name = `low-pass ${inSize} ${topBin} ${lowPass.stop} ${lowPass.flatShare} ${lowPass.beta}`

  return {
    ratio,
    hop: 2 * inHop,
    margin: margin * down,
    workspaceBytes:
      plans[0].workspaceBytes +
      plans[1].workspaceBytes +
      4 * bytesFor(precision, longer) +
      bytesFor(precision, topBin + 1),
    bind(workspace) {
      const { resampleSpectrum } = workspace.kernels[precision]
      const [forward, inverse] = plans.map((plan) => plan.bind(workspace))
      const gains = loadTable(workspace, precision, name, topBin + 1, (table) =>
        workspace.view(precision, table, topBin + 1).set(gainsOf(lowPass, inSize, topBin + 1)),
      )
      const first = allocateSplit(workspace, precision, longer)
      const second = allocateSplit(workspace, precision, longer)
      return (window, start, _, sink) => {
        // The filter is real, so two blocks pass through it unmixed as the two parts of one complex signal.
        const spectrum = forward.run(first, second, { re: window, im: window + inHop * bytes })
        const resized = spectrum === first ? second : first
        resampleSpectrum(spectrum.re, inSize, resized.re, outSize, gains, topBin)
        resampleSpectrum(spectrum.im, inSize, resized.im, outSize, gains, topBin)
        const blocks = swapped(inverse.run(swapped(resized), spectrum))
        const outStart = outputFrameAt(start, ratio)
        sink(blocks.re + margin * up * bytes, outStart, outHop)
        sink(blocks.im + margin * up * bytes, outStart + outHop, outHop)
      }
    },
  }
}
