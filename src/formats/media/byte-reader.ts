import { readWindow, type ByteSource } from '../bytes/source.js'

const WINDOW_BYTES = 1 << 16
/** No packet of audio is longer, so a size past this is damage. */
export const MAX_PACKET_BYTES = 1 << 24

/** Serves a demuxer's many small reads from one window. From a live source it waits only for the bytes asked for. */
export class ByteReader {
  #window: Uint8Array = new Uint8Array(0)
  #start = 0

  constructor(
    readonly source: ByteSource,
    readonly isLive = false,
  ) {}

  /** The result is shorter only at the end of the source. */
  async read(position: number, length: number): Promise<Uint8Array> {
    if (position < this.#start || position + length > this.#start + this.#window.length) {
      const size = { needed: length, wanted: Math.max(length, WINDOW_BYTES) }
      this.#window = (await readWindow(this.source, position, size, this.isLive)).bytes
      this.#start = position
    }
    return this.#window.subarray(position - this.#start, position - this.#start + length)
  }

  /** Whether the source has at least this many bytes. */
  async reaches(size: number): Promise<boolean> {
    return this.source.size === undefined ? (await this.read(size - 1, 1)).length > 0 : size <= this.source.size
  }

  /** The first position from `from` on at which the `length` bytes pass the test, or `undefined`. */
  async find(
    from: number,
    length: number,
    test: (bytes: Uint8Array, at: number) => boolean,
  ): Promise<number | undefined> {
    for (let position = from; (await this.read(position, length)).length === length;) {
      const last = this.#start + this.#window.length - length
      for (; position <= last; position++) if (test(this.#window, position - this.#start)) return position
    }
    return undefined
  }
}
