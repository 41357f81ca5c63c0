import type { BlockIo } from '../../kernels/block-io.js'
import { expm1 } from '../../kernels/math.js'
import { GrowingList } from '../music/growing-list.js'
import { failOverflow } from '../spectral/columns.js'
import type { LevelSink } from './weighted-levels.js'

/** All in full scale squared. */
export interface Squares {
  /** The time-weighted mean square at the end of each whole interval. */
  readonly readings: Float64Array<ArrayBuffer>
  /** The greatest time-weighted mean square at any frame. */
  readonly greatest: number
  readonly total: number
  readonly peak: number
}

/** The exponential time weighting of IEC 61672-1, from silence. */
export class TimeWeighting {
  readonly #share: number
  readonly #interval: number
  readonly #readings = new GrowingList()
  /** As the kernel `timeWeightSquares` keeps it. */
  readonly #state = new Float64Array(4)

  /** Both are in frames, and need not be whole. Each interval ends at the nearest frame, so readings do not drift. */
  constructor(timeConstant: number, interval: number) {
    this.#share = -expm1(-1 / timeConstant)
    this.#interval = interval
  }

  bind(io: BlockIo): LevelSink {
    const { kernels } = io.workspace
    const state = io.view(io.workspace.upload('f64', this.#state), this.#state.length)
    return {
      add: (levels, count, position) => {
        for (let done = 0; done < count;) {
          const intervalEnd = Math.round((this.#readings.length + 1) * this.#interval) - position
          const end = Math.min(count, intervalEnd)
          kernels.timeWeightSquares(levels + done * io.levelBytes, end - done, this.#share, state.byteOffset)
          if (end === intervalEnd) this.#readings.push(state[0])
          done = end
        }
      },
      save: () => this.#state.set(state),
    }
  }

  finish(): Squares {
    const [, greatest, total, peak] = this.#state
    return Number.isFinite(total) ? { readings: this.#readings.values, greatest, total, peak } : failOverflow('f64')
  }
}
