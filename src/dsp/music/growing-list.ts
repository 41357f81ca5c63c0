/** Numbers whose count is not known beforehand, packed as a typed array packs them. */
export class GrowingList {
  #values = new Float64Array(1024)
  length = 0

  push(value: number): void {
    if (this.length === this.#values.length) {
      const larger = new Float64Array(2 * this.length)
      larger.set(this.#values)
      this.#values = larger
    }
    this.#values[this.length++] = value
  }

  /** A view that holds until the next push. */
  get values(): Float64Array<ArrayBuffer> {
    return this.#values.subarray(0, this.length)
  }
}
