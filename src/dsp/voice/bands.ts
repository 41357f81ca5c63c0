// The power in each band of speech, a hundred times a second.
import type { DType } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import type { Block } from '../../kernels/pending.js'
import { bytesFor, nextFastSize, realFftPlan } from '../fft/index.js'
import { windowWeights } from '../windows/windows.js'

export interface SpeechBand {
  /** In Hz. */
  readonly center: number
  readonly width: number
  /** The band's share of the mean square in each window, summed over channels. */
  readonly powers: Float64Array
}

export const HOP_SECONDS = 0.01
export const WINDOW_SECONDS = 0.032

/** Rumble and hum lie below the first. No band is under 200 Hz wide, since a narrower one would flicker in noise. */
const EDGES_HZ = [100, 300, 500, 700, 900, 1150, 1400, 1700, 2000, 2400, 2900, 3400, 4000, 4800, 5800, 7000]

export const hopOf = (sampleRate: number): number => Math.round(HOP_SECONDS * sampleRate)

/** Window `i` stands for the `i`th hop. At the ends it is moved inside the audio, so that an edge does not read as a click. */
export function speechBands(planes: Block, dtype: DType, sampleRate: number): SpeechBand[] {
  const frameCount = planes[0].length
  const hop = hopOf(sampleRate)
  const size = nextFastSize(WINDOW_SECONDS * sampleRate)
  const edges = EDGES_HZ.filter((hz) => hz <= sampleRate / 2)
  const bins = edges.map((hz) => Math.round((hz * size) / sampleRate))
  const count = Math.ceil(frameCount / hop)
  const bands = edges.slice(1).map((high, i) => ({
    center: (edges[i] + high) / 2,
    width: high - edges[i],
    powers: new Float64Array(count),
  }))
  // Both halves of the spectrum, over the mean square of a Hann window.
  const scale = 2 / (0.375 * size * size)
  const plan = realFftPlan(size, 'f64')
  withBlockIo('f64', plan.workspaceBytes + 3 * bytesFor('f64', size + 2), (io) => {
    const { applyGains, sumOfSquares } = io.kernels
    const fft = plan.bind(io.workspace)
    const taper = io.workspace.upload('f64', windowWeights({ name: 'hann' }, size, 'periodic'))
    const [window, re, im] = [io.allocate(size), io.allocate(plan.binCount), io.allocate(plan.binCount)]
    for (const plane of planes) {
      for (let index = 0; index < count; index++) {
        const start = Math.floor((index + 0.5) * hop - size / 2)
        io.load(plane, dtype, Math.max(0, Math.min(frameCount - size, start)), size, window)
        applyGains(window, taper, size)
        fft.forward(window, re, im)
        bands.forEach(({ powers }, band) => {
          const [offset, length] = [bins[band] * io.levelBytes, bins[band + 1] - bins[band]]
          powers[index] += scale * (sumOfSquares(re + offset, length, 0) + sumOfSquares(im + offset, length, 0))
        })
      }
    }
  })
  return bands
}
