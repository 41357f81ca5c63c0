import type { ByteSource } from './source.js'

const WINDOW_BYTES = 1 << 18

/** A buffered part of a source, so that a parser awaits once per refill and not once per frame. */
export class ByteWindow {
  bytes: Uint8Array = new Uint8Array(0)
  /** The parser's place in `bytes`. It may be moved past their end. */
  at = 0
  /** Whether `bytes` reaches the end of the source. */
  isEnd = false
  #start: number

  /** `lookAhead` is the most bytes that the parser needs at once. It must be under 128 KiB. */
  constructor(
    readonly source: ByteSource,
    start: number,
    readonly lookAhead: number,
  ) {
    this.#start = start
  }

  get position(): number {
    return this.#start + this.at
  }

  get isLow(): boolean {
    return !this.isEnd && this.bytes.length - this.at < this.lookAhead
  }

  /** Reads `length` bytes from the parser's place. A live source makes it wait for all of them, so ask it for few. */
  async refill(length = WINDOW_BYTES): Promise<void> {
    this.#start = this.position
    this.at = 0
    this.bytes = await this.source.read(this.#start, length)
    this.isEnd = this.bytes.length < length
  }
}
