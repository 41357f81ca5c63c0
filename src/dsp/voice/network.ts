// A small convolutional network that scores each window from the features of the last second and the next quarter.
import { withWorkspace } from '../../kernels/workspace.js'
import { FEATURES } from './features.js'

/** Signed bytes in hexadecimal, times a scale: a layer's biases, then the weights of each of its inputs. */
export interface PackedLayer {
  readonly scale: number
  readonly bytes: string
}

/** A layer from the features to the units, one for each dilation, and one from the units to the score. */
export type Weights = readonly Float32Array[]

// As in scripts/voice/fit.py.
const UNITS = 24
const TAPS = 3
const DILATIONS = [1, 2, 4, 8, 16, 32]
const LOOK_AHEAD_WINDOWS = 25

const BATCH_WINDOWS = 256

export function unpackWeights(layers: readonly PackedLayer[]): Weights {
  return layers.map(({ scale, bytes }) => {
    const signed = new Int8Array(bytes.length / 2).map((_, i) => parseInt(bytes.slice(2 * i, 2 * i + 2), 16))
    return Float32Array.from(signed, (value) => value * scale)
  })
}

/** Gives `take` the log odds of speech in each window, in order. */
export class VoiceNetwork {
  readonly #weights: Weights
  readonly #take: (score: number) => void
  /** The rows that each dilated layer still needs of its input. */
  readonly #histories = DILATIONS.map((dilation) => new Float32Array((TAPS - 1) * dilation * UNITS))
  readonly #batch = new Float32Array(BATCH_WINDOWS * FEATURES)
  #waiting = 0
  #scored = 0

  constructor(weights: Weights, take: (score: number) => void) {
    this.#weights = weights
    this.#take = take
  }

  add(row: Float32Array): void {
    this.#batch.set(row, this.#waiting * FEATURES)
    if (++this.#waiting === BATCH_WINDOWS) this.flush()
  }

  /** Gives every score that the rows so far allow. */
  flush(): void {
    const rows = this.#waiting
    if (rows === 0) return
    this.#waiting = 0
    const last = this.#weights[this.#weights.length - 1]
    withWorkspace(0, (workspace) => {
      const { addVoiceLayer } = workspace.kernels
      const features = workspace.upload('f32', this.#batch.subarray(0, rows * FEATURES))
      const target = workspace.allocateZeros('f32', rows * UNITS)
      const units = workspace.view('f32', target, rows * UNITS)
      addVoiceLayer(features, target, rows, FEATURES, 1, 0, workspace.upload('f32', this.#weights[0]))
      this.#histories.forEach((history, layer) => {
        const source = workspace.allocate('f32', history.length + units.length)
        const inputs = workspace.view('f32', source, history.length + units.length)
        inputs.set(history)
        inputs.set(units, history.length)
        history.set(inputs.subarray(units.length))
        const weights = workspace.upload('f32', this.#weights[layer + 1])
        addVoiceLayer(source, target, rows, UNITS, TAPS, DILATIONS[layer], weights)
      })
      for (let row = 0; row < rows; row++) {
        let score = last[0]
        for (let unit = 0; unit < UNITS; unit++) score += last[unit + 1] * units[row * UNITS + unit]
        if (this.#scored++ >= LOOK_AHEAD_WINDOWS) this.#take(score)
      }
    })
  }

  /** The network was fitted with rows of zeros after the end. */
  finish(): void {
    const zeros = new Float32Array(FEATURES)
    for (let i = 0; i < LOOK_AHEAD_WINDOWS; i++) this.add(zeros)
    this.flush()
  }
}
