// Several packets in one run of bytes, as Matroska's blocks and the headers of Vorbis hold them.
import { uintAt } from '../bytes/binary.js'

/** How many bytes an EBML number takes, from its first: 1 to 8, or 9 if it is invalid. */
export function vintWidth(firstByte: number | undefined): number {
  return Math.clz32(firstByte ?? 0) - 23
}

/** An EBML number, without the bit that marks its width. */
export function vintAt(bytes: Uint8Array, at: number, width: number): number {
  return (bytes[at] & (0xff >> width)) * 2 ** (8 * width - 8) + uintAt(bytes, at + 1, width - 1, true)
}

/** The first byte is the count less one, and the sizes of all but the last follow. Gives `undefined` if they do not fit. */
export function splitLaced(bytes: Uint8Array, lacing: 'xiph' | 'fixed' | 'ebml'): Uint8Array[] | undefined {
  const sizes: number[] = []
  let at = 1
  while (sizes.length < bytes[0]) {
    let size = 0
    if (lacing === 'fixed') size = (bytes.length - 1) / (bytes[0] + 1)
    else if (lacing === 'xiph') {
      do size += bytes[at]
      while (bytes[at++] === 255)
    } else {
      // Each size after the first is a signed difference.
      const width = vintWidth(bytes[at])
      size = vintAt(bytes, at, width) + (sizes.length > 0 ? sizes[sizes.length - 1] - (2 ** (7 * width - 1) - 1) : 0)
      at += width
    }
    if (!Number.isInteger(size) || size < 0) return undefined
    sizes.push(size)
  }
  const packets = sizes.map((size) => bytes.subarray(at, (at += size)))
  return at <= bytes.length ? [...packets, bytes.subarray(at)] : undefined
}
