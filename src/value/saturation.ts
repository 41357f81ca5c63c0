// Counts clipped samples so that taking a value apart and putting it together again counts none of them twice.

/**
 * The history of a value's clipped samples: those that one call clipped, and the histories of that call's inputs. Which
 * samples were clipped is not recorded, so every part of a value has the whole's history.
 */
export interface Clipping {
  readonly count: number
  readonly earlier: readonly Clipping[]
  /** The sum of the counts in this history, each taken once. */
  readonly total: number
}

/** A running count, to which histories that overlap can be added. */
export class ClippingTally {
  total = 0
  readonly #seen = new Set<Clipping>()
  readonly #included: Clipping[] = []
  #own = 0

  add(count: number): void {
    this.#own += count
    this.total += count
  }

  include(clipping: Clipping | undefined): void {
    if (!clipping || this.#seen.has(clipping)) return
    this.#included.push(clipping)
    const waiting = [clipping]
    for (const next of waiting) {
      if (this.#seen.has(next)) continue
      this.#seen.add(next)
      this.total += next.count
      for (const earlier of next.earlier) waiting.push(earlier)
    }
  }

  /** All that was counted so far. */
  history(): Clipping | undefined {
    return this.total > 0 ? { count: this.#own, earlier: [...this.#included], total: this.total } : undefined
  }
}

/** The history after a call that clipped `count` samples. Audio that was never clipped has none. */
export function clippingAfter(count: number, inputs: readonly (Clipping | undefined)[]): Clipping | undefined {
  const earlier = inputs.filter((input) => input !== undefined)
  if (earlier.length <= 1) return count === 0 ? earlier[0] : { count, earlier, total: count + (earlier[0]?.total ?? 0) }
  const tally = new ClippingTally()
  earlier.forEach((clipping) => tally.include(clipping))
  tally.add(count)
  return tally.history()
}
