import { asBytes } from '../../base/bytes.js'
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { stopIfAborted, untilAborted } from '../../checks/abort.js'
import { LOOK_BACK_BYTES, type ByteSource } from './source.js'

/** Where a forward-only source gets its bytes. */
export interface Supply {
  next(): Promise<{ readonly done?: boolean; readonly value?: unknown }>
  cancel(): unknown
}

const MIN_ROOM_BYTES = 1 << 10
/** The most room that is made for bytes that were asked for and may not exist. */
const MAX_ADVANCE_BYTES = 1 << 20

export class ForwardSource implements ByteSource {
  readonly seekable = false
  size: number | undefined
  readonly #supply: Supply
  readonly #signal: AbortSignal | undefined
  /** Only ever appended to, so views of it stay valid. It holds the bytes from `#start` up to `#end`. */
  #buffer = new Uint8Array(0)
  #start = 0
  #end = 0
  #readPosition = 0
  #isClosed = false

  constructor(supply: Supply, signal?: AbortSignal) {
    this.#supply = supply
    this.#signal = signal
  }

  get receivedBytes(): number {
    return this.#end
  }

  read(position: number, length: number): Promise<Uint8Array> {
    this.#readPosition = Math.max(this.#readPosition, position)
    return this.peek(position, length)
  }

  async peek(position: number, length: number): Promise<Uint8Array> {
    stopIfAborted(this.#signal)
    if (position < this.#oldestKept) {
      fail('UnsupportedError', 'this file cannot be read in one pass; give it as a path, bytes or a Blob')
    }
    while (this.size === undefined && this.#end < position + length) {
      const { done, value } = await untilAborted(this.#supply.next(), this.#signal)
      // Closing the source ends a pending read; do not mistake that for the end of the file.
      if (this.#isClosed) fail('IoError', 'the source was closed while it was being read')
      if (done) this.size = this.#end
      else this.#append(value, position + length - this.#end)
    }
    return this.#buffer.subarray(position - this.#start, Math.min(position + length, this.#end) - this.#start)
  }

  close(): Promise<void> {
    this.#isClosed = true
    // Not awaited: a stalled producer may never answer.
    new Promise((resolve) => resolve(this.#supply.cancel())).catch(() => {})
    return Promise.resolve()
  }

  get #oldestKept(): number {
    return Math.max(0, Math.min(this.#readPosition, this.#end) - LOOK_BACK_BYTES)
  }

  /** `awaitedBytes` is how many the pending read still lacks. */
  #append(piece: unknown, awaitedBytes: number): void {
    const bytes =
      asBytes(piece) ??
      fail('ParameterError', `the stream gave ${describe(piece)}; it must give bytes, so set no text encoding on it`)
    if (this.#end - this.#start + bytes.length > this.#buffer.length) {
      const start = this.#oldestKept
      const kept = this.#buffer.subarray(start - this.#start, this.#end - this.#start)
      const room = Math.max(MIN_ROOM_BYTES, kept.length, Math.min(awaitedBytes, MAX_ADVANCE_BYTES))
      this.#buffer = new Uint8Array(kept.length + bytes.length + room)
      this.#buffer.set(kept)
      this.#start = start
    }
    this.#buffer.set(bytes, this.#end - this.#start)
    this.#end += bytes.length
  }
}
