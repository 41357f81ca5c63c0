/** Keeps the most recently used values, up to a total of `maxBytes`. */
export class BoundedCache<V> {
  // A Map iterates in order of insertion, so the least recently used entry comes first.
  readonly #entries = new Map<string, { readonly value: V; readonly bytes: number }>()
  #bytes = 0

  constructor(readonly maxBytes: number) {}

  get(key: string): V | undefined {
    const entry = this.#entries.get(key)
    if (entry === undefined) return undefined
    this.#entries.delete(key)
    this.#entries.set(key, entry)
    return entry.value
  }

  /** A value larger than the whole bound is not kept. */
  set(key: string, value: V, bytes: number): void {
    this.#delete(key)
    if (bytes > this.maxBytes) return
    this.#entries.set(key, { value, bytes })
    this.#bytes += bytes
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= this.maxBytes) break
      this.#delete(oldest)
    }
  }

  getOrCreate(key: string, create: () => V, bytesOf: (value: V) => number): V {
    const kept = this.get(key)
    if (kept !== undefined) return kept
    const value = create()
    this.set(key, value, bytesOf(value))
    return value
  }

  #delete(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0
    this.#entries.delete(key)
  }
}
