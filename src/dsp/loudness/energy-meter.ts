import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Block } from '../../kernels/pending.js'
import { designKWeighting, type KWeighting } from './k-weighting.js'
import { hopStart, LoudnessWindows } from './windows.js'

/** The numbers that the kernel `addKWeightedSquares` keeps for a pair of channels. */
const STATE_LENGTH = 14
/** Any sum of hops under this stays finite. */
const MAX_ENERGY = 1e280

interface WeightedChannel {
  readonly channel: number
  readonly weight: number
}

/** Sums the channels' K-weighted energy, frame by frame, so the result is the same bits however it is split. */
export class EnergyMeter {
  readonly windows: LoudnessWindows
  readonly #dtype: DType
  readonly #sampleRate: number
  readonly #filter: KWeighting
  /** The kernel takes two channels at a time. */
  readonly #pairs: WeightedChannel[][] = []
  readonly #state: Float64Array
  #frameCount = 0

  constructor(dtype: DType, sampleRate: number, weights: readonly number[]) {
    this.windows = new LoudnessWindows(sampleRate)
    this.#dtype = dtype
    this.#sampleRate = sampleRate
    this.#filter = designKWeighting(sampleRate)
    const counted = weights.map((weight, channel) => ({ channel, weight })).filter(({ weight }) => weight > 0)
    for (let i = 0; i < counted.length; i += 2) this.#pairs.push(counted.slice(i, i + 2))
    this.#state = new Float64Array(this.#pairs.length * STATE_LENGTH)
  }

  push(planes: Block): void {
    withBlockIo('f64', 0, (io) => {
      const { kernels } = io.workspace
      const filter = io.workspace.upload('f64', this.#filter)
      const states = io.workspace.upload('f64', this.#state)
      const buffers = [io.allocate(), io.allocate()]
      forEachBlock(planes[0].length, (start, count) => {
        const hopEnds = this.#hopEnds(count)
        const energies = hopEnds.map(() => 0)
        this.#pairs.forEach((pair, index) => {
          pair.forEach(({ channel }, lane) => io.load(planes[channel], this.#dtype, start, count, buffers[lane]))
          const [first, second] = [buffers[0], buffers[pair.length - 1]]
          const state = states + index * STATE_LENGTH * io.levelBytes
          for (let hop = 0, done = 0; done < count; done = hopEnds[hop++] ?? count) {
            const offset = done * io.levelBytes
            kernels.addKWeightedSquares(first + offset, second + offset, (hopEnds[hop] ?? count) - done, filter, state)
            if (hop === hopEnds.length) break
            energies[hop] += kernels.takeKWeightedSquares(state, pair[0].weight, pair[1]?.weight ?? 0)
          }
        })
        for (const energy of energies) this.#addHop(energy)
        this.#frameCount += count
      })
      this.#state.set(io.view(states, this.#state.length))
    })
  }

  /** Where hops end within the next `count` frames. */
  #hopEnds(count: number): number[] {
    const ends: number[] = []
    for (let hop = this.windows.hopCount + 1; ; hop++) {
      const end = hopStart(hop, this.#sampleRate) - this.#frameCount
      if (end > count) return ends
      ends.push(end)
    }
  }

  #addHop(energy: number): void {
    if (energy < MAX_ENERGY) return this.windows.addHop(energy)
    fail('LimitError', 'levels of about 1e138 and more are too large to square and sum; call normalize() first')
  }
}
