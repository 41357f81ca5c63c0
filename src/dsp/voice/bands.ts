// The power in each band of speech, a hundred times a second.
import type { DType } from '../../base/dtype.js'
import { nextFastSize } from '../fft/index.js'
import { checkPower, HopSpectra } from './hop-spectra.js'

/** In Hz. */
export interface BandRange {
  readonly center: number
  readonly width: number
}

export interface SpeechBand extends BandRange {
  /** The band's share of the mean square in each window, summed over channels. */
  readonly powers: Float64Array
}

export const WINDOW_SECONDS = 0.032

/** Rumble and hum lie below the first. No band is under 200 Hz wide, since a narrower one would flicker in noise. */
const EDGES_HZ = [100, 300, 500, 700, 900, 1150, 1400, 1700, 2000, 2400, 2900, 3400, 4000, 4800, 5800, 7000]

const edgesAt = (sampleRate: number): number[] => EDGES_HZ.filter((hz) => hz <= sampleRate / 2)

export function bandRanges(sampleRate: number): BandRange[] {
  const edges = edgesAt(sampleRate)
  return edges.slice(1).map((high, i) => ({ center: (edges[i] + high) / 2, width: high - edges[i] }))
}

/** Calls `take` with the powers of each window's bands, which are valid during the call. */
export function bandPowers(dtype: DType, sampleRate: number, take: (powers: Float64Array) => void): HopSpectra {
  const size = nextFastSize(WINDOW_SECONDS * sampleRate)
  const bins = edgesAt(sampleRate).map((hz) => Math.round((hz * size) / sampleRate))
  const powers = new Float64Array(bins.length - 1)
  // Both halves of the spectrum, over the mean square of a Hann window.
  const scale = 2 / (0.375 * size * size)
  return new HopSpectra({ dtype, sampleRate, size, fftSize: size, removesMean: false }, (io) => ({
    addChannel(re, im) {
      const { sumOfSquares } = io.kernels
      for (let band = 0; band < powers.length; band++) {
        const offset = bins[band] * io.levelBytes
        const length = bins[band + 1] - bins[band]
        powers[band] += scale * (sumOfSquares(re + offset, length, 0) + sumOfSquares(im + offset, length, 0))
      }
    },
    endWindow() {
      powers.forEach(checkPower)
      take(powers)
      powers.fill(0)
    },
  }))
}
