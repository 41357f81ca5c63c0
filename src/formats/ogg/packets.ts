// Packets from the pages of one logical stream, and pages from packets.
import { fail } from '../../base/errors.js'
import { joinBytes } from '../bytes/binary.js'
import { CONTINUED, FIRST, LAST, writePage, type Page } from './pages.js'

/** Tags with pictures are the largest packets. */
const MAX_PACKET_BYTES = 1 << 27
const MAX_SEGMENTS = 255

export class PacketJoiner {
  #parts: Uint8Array[] = []
  #byteCount = 0
  /** Whether the current packet began on a missing page. */
  #isHeadless = false

  /** The whole packets that end on this page. */
  add({ flags, lacing, body }: Page, isAfterLoss = false): Uint8Array[] {
    if (isAfterLoss || (!(flags & CONTINUED) && lacing.length > 0)) this.#restart()
    if (flags & CONTINUED && this.#parts.length === 0) this.#isHeadless = true
    const packets: Uint8Array[] = []
    for (let i = 0, start = 0, end = 0; i < lacing.length; i++) {
      end += lacing[i]
      if (lacing[i] === 255 && i < lacing.length - 1) continue
      this.#parts.push(body.subarray(start, end))
      this.#byteCount += end - start
      start = end
      if (lacing[i] === 255) break
      if (!this.#isHeadless) packets.push(this.#parts.length === 1 ? this.#parts[0] : joinBytes(this.#parts))
      this.#restart()
    }
    if (this.#byteCount > MAX_PACKET_BYTES) {
      fail('LimitError', 'an Ogg packet is longer than the limit of 128 MiB; remove the pictures from the tags')
    }
    return packets
  }

  #restart(): void {
    this.#parts = []
    this.#byteCount = 0
    this.#isHeadless = false
  }
}

export class PageWriter {
  #sequence = 0

  constructor(readonly serial: number) {}

  /** Writes the packets on as few pages as possible. `granule` is the position after the last packet. */
  write(packets: readonly Uint8Array[], granule: number, isLast = false): Uint8Array {
    const segments = joinBytes(
      packets.map(({ length }) => new Uint8Array(Math.floor(length / 255) + 1).fill(255).fill(length % 255, -1)),
    )
    const bytes = joinBytes(packets)
    const pages: Uint8Array[] = []
    for (let first = 0, start = 0; first < segments.length; first += MAX_SEGMENTS) {
      const lacing = segments.subarray(first, first + MAX_SEGMENTS)
      const body = bytes.subarray(start, (start += lacing.reduce((sum, length) => sum + length, 0)))
      const ends = isLast && first + MAX_SEGMENTS >= segments.length
      const flags =
        (segments[first - 1] === 255 ? CONTINUED : 0) | (this.#sequence === 0 ? FIRST : 0) | (ends ? LAST : 0)
      const position = lacing.some((length) => length < 255) ? granule : -1
      pages.push(writePage({ flags, granule: position, serial: this.serial, sequence: this.#sequence++, lacing, body }))
    }
    return joinBytes(pages)
  }
}
