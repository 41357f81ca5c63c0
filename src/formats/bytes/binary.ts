// Small tools for binary formats.

/** Decodes a few bytes as one character each. Stops early at the end of `bytes`. */
export function asciiAt(bytes: Uint8Array, start: number, length: number): string {
  let text = ''
  for (let i = start; i < Math.min(bytes.length, start + length); i++) text += String.fromCharCode(bytes[i])
  return text
}

export function asciiBytes(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0))
}

export function joinBytes(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0))
  let offset = 0
  for (const part of parts) {
    joined.set(part, offset)
    offset += part.length
  }
  return joined
}

/** An unsigned number of `width` bytes. Bytes past the end count as zero, so a short chunk never throws. */
export function uintAt(bytes: Uint8Array, start: number, width: number, bigEndian = false): number {
  let value = 0
  for (let i = 0; i < width; i++) value = value * 256 + (bytes[start + (bigEndian ? i : width - 1 - i)] ?? 0)
  return value
}

/** A two's complement number of up to four bytes. */
export function intAt(bytes: Uint8Array, start: number, width: number, bigEndian = false): number {
  const spareBits = 32 - 8 * width
  return (uintAt(bytes, start, width, bigEndian) << spareBits) >> spareBits
}

/** A whole number in `width` bytes, least significant first. A negative one becomes two's complement. */
export function littleEndian(value: number, width: number): number[] {
  const bytes: number[] = []
  for (let rest = value; bytes.length < width; rest = Math.floor(rest / 256)) bytes.push(rest & 0xff)
  return bytes
}

export function bigEndian(value: number, width: number): number[] {
  return littleEndian(value, width).reverse()
}
