import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { bytesFor, realFftPlan } from '../fft/index.js'
import { checkFinite } from '../spectral/columns.js'
import { halveUnpairedBins } from '../spectral/whole-clip.js'
import { windowWeights } from '../windows/windows.js'
import type { LevelSink } from './weighted-levels.js'

/** Long enough to resolve tones of a few hertz, and short enough for a real oscillator to keep to its bins. */
const SEGMENT_SECONDS = 4
const MAX_SEGMENT_FRAMES = 1 << 21
/** Kaiser's beta. The first leaks 150 dB down. The second is narrower, for a clip of few cycles, and leaks 90 dB down. */
const CLEAN_BETA = 20
const NARROW_BETA = 12

/** A one-sided power spectrum of any scale, without DC. */
export interface TonePowers {
  readonly powers: Float64Array
  readonly fftSize: number
  /** A tone's power lies within this many bins of it. */
  readonly lobe: number
}

const lobeOf = (beta: number): number => Math.sqrt(1 + (beta / Math.PI) * (beta / Math.PI))

/** Adds the powers of a segment to `sums`. */
function addPowers(segment: Float64Array, beta: number, sums: Float64Array): void {
  const size = segment.length
  const plan = realFftPlan(size, 'f64')
  const { binCount } = plan
  withBlockIo('f64', plan.workspaceBytes + bytesFor('f64', size, size, binCount, binCount), (io) => {
    const { workspace, kernels } = io
    const levels = workspace.upload('f64', segment)
    const weights = workspace.upload('f64', windowWeights({ name: 'kaiser', beta }, size, 'periodic'))
    const [re, im] = [binCount, binCount].map((length) => io.allocate(length))
    // The plain mean holds the tone's unfinished cycle, so removing it would add an offset. The windowed mean does not.
    const offset = workspace.kernels.sumOfPairProducts(levels, weights, size) / kernels.sum(weights, size)
    kernels.remap(levels, size, offset, 1, 1, 0)
    kernels.binProducts(levels, weights, levels, size)
    plan.bind(workspace).forward(levels, re, im)
    kernels.binPowers(re, im, re, binCount)
    io.view(im, binCount).set(sums)
    kernels.addScaled(im, re, binCount, 1)
    checkFinite(io, im, binCount)
    sums.set(io.view(im, binCount))
  })
}

/** Sums the spectra of long segments that overlap by three quarters. Shorter audio is one segment. */
export class ToneSpectrum {
  readonly #segment: Float64Array
  #filled = 0
  #sums: Float64Array<ArrayBuffer> | undefined

  constructor(sampleRate: number) {
    let size = 4096
    while (size < Math.min(SEGMENT_SECONDS * sampleRate, MAX_SEGMENT_FRAMES)) size *= 2
    this.#segment = new Float64Array(size)
  }

  bind(io: BlockIo): LevelSink {
    return { add: (levels, count) => this.#add(io.workspace.view('f64', levels, count)), save() {} }
  }

  /** The spectrum through the cleanest window, and then through a narrower one if there is one to try. */
  *finish(): Generator<TonePowers> {
    const fftSize = this.#sums ? this.#segment.length : this.#filled
    for (const beta of this.#sums ? [CLEAN_BETA] : [CLEAN_BETA, NARROW_BETA]) {
      const powers = this.#sums ?? new Float64Array((fftSize >> 1) + 1)
      if (!this.#sums) addPowers(this.#segment.subarray(0, fftSize), beta, powers)
      halveUnpairedBins(powers, fftSize)
      yield { powers, fftSize, lobe: lobeOf(beta) }
    }
  }

  #add(levels: Float64Array): void {
    const size = this.#segment.length
    for (let done = 0; done < levels.length;) {
      const part = levels.subarray(done, done + size - this.#filled)
      this.#segment.set(part, this.#filled)
      this.#filled += part.length
      done += part.length
      if (this.#filled < size) return
      addPowers(this.#segment, CLEAN_BETA, (this.#sums ??= new Float64Array(size / 2 + 1)))
      this.#segment.copyWithin(0, size / 4)
      this.#filled -= size / 4
    }
  }
}
