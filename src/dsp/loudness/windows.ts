// The momentary and short-term windows, built from the energy of 10 ms hops.

export const HOPS_PER_SECOND = 100
export const MOMENTARY_HOPS = 40
export const SHORT_TERM_HOPS = 300
/** Gating looks at a window every 100 ms. */
const HOPS_PER_STEP = 10

/** Hops differ by a frame where the rate is no multiple of 100, so that they never drift from the clock. */
export function hopStart(hop: number, sampleRate: number): number {
  return Math.round((hop * sampleRate) / HOPS_PER_SECOND)
}

/** Keeps the last 3 s of hops and one number per 100 ms, which is 2.9 MB for ten hours. */
export class LoudnessWindows {
  /** The greatest power of a window that starts on any hop; 0 until one is whole. */
  readonly momentary = { hops: MOMENTARY_HOPS, energy: 0, greatestPower: 0 }
  readonly shortTerm = { hops: SHORT_TERM_HOPS, energy: 0, greatestPower: 0 }
  readonly #sampleRate: number
  readonly #recent = new Float64Array(SHORT_TERM_HOPS)
  readonly #steps: number[] = []
  #stepEnergy = 0
  #hopCount = 0

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate
  }

  get hopCount(): number {
    return this.#hopCount
  }

  addHop(energy: number): void {
    this.#slide(this.momentary, energy)
    this.#slide(this.shortTerm, energy)
    this.#recent[this.#hopCount++ % SHORT_TERM_HOPS] = energy
    this.#stepEnergy += energy
    if (this.#hopCount % HOPS_PER_STEP > 0) return
    this.#steps.push(this.#stepEnergy)
    this.#stepEnergy = 0
  }

  /** The power of each whole window of that many hops, one every 100 ms. */
  powers(hops: number): Float64Array {
    const steps = this.#steps
    const width = hops / HOPS_PER_STEP
    const powers = new Float64Array(Math.max(0, steps.length - width + 1))
    for (let first = 0; first < powers.length; first++) {
      let energy = 0
      for (let step = first; step < first + width; step++) energy += steps[step]
      powers[first] = energy / this.#frames(first * HOPS_PER_STEP, hops)
    }
    return powers
  }

  #frames(firstHop: number, hops: number): number {
    return hopStart(firstHop + hops, this.#sampleRate) - hopStart(firstHop, this.#sampleRate)
  }

  // A running sum will do: its rounding errors are tiny beside the maximum, which is all that is taken from it.
  #slide(window: LoudnessWindows['momentary'], energy: number): void {
    const leaving = this.#hopCount - window.hops
    window.energy += leaving < 0 ? energy : energy - this.#recent[leaving % SHORT_TERM_HOPS]
    if (leaving < -1) return
    window.greatestPower = Math.max(window.greatestPower, window.energy / this.#frames(leaving + 1, window.hops))
  }
}
