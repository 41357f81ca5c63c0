const WINDOWS_PER_STRETCH = 25
const STRETCHES = 8

/** The least value of the last two seconds or so. Values leave it a quarter of a second at a time. */
export class RecentMinimum {
  readonly #stretches = new Float64Array(STRETCHES).fill(Infinity)
  #earlier = Infinity
  #current = Infinity
  #count = 0

  /** Takes the value of the next window, and gives the minimum. */
  next(value: number): number {
    this.#current = Math.min(this.#current, value)
    const least = Math.min(this.#earlier, this.#current)
    if (++this.#count % WINDOWS_PER_STRETCH === 0) {
      this.#stretches[(this.#count / WINDOWS_PER_STRETCH) % STRETCHES] = this.#current
      this.#earlier = this.#stretches.reduce((a, b) => Math.min(a, b))
      this.#current = Infinity
    }
    return least
  }
}
