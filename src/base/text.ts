/** The characters of Windows-1252 from 0x80 to 0x9f. Some Node versions' TextDecoder gives Latin-1 there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

function decodeWindows1252(bytes: Uint8Array): string {
  const units = Uint16Array.from(bytes, (byte) => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte))
  return new TextDecoder('utf-16le').decode(units)
}

/** Browsers refuse to decode shared memory, so that is copied. */
export function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes)
}

/** Text of no stated encoding: UTF-8 where it is valid as that, and otherwise Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(unshared(bytes))
  } catch {
    return decodeWindows1252(bytes)
  }
}

/** {@link decodeText} up to the first NUL. */
export function decodeTerminatedText(bytes: Uint8Array): string {
  const end = bytes.indexOf(0)
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end))
}

/** UTF-16 in the order of its byte-order mark, or else the one given. */
export function decodeUtf16(bytes: Uint8Array, bigEndian: boolean): string {
  const swaps =
    bytes[0] === 0xfe && bytes[1] === 0xff ? true : bytes[0] === 0xff && bytes[1] === 0xfe ? false : bigEndian
  const even = bytes.slice(0, bytes.length & ~1)
  return new TextDecoder('utf-16le').decode(swaps ? even.map((_, i) => even[i ^ 1]) : even)
}

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}

/** For fields of a fixed width: UTF-8, or Windows-1252 where only that fits and it reads back the same. */
export function encodeTextWithin(text: string, maxBytes: number): Uint8Array | undefined {
  const utf8 = encodeText(text)
  if (utf8.length <= maxBytes) return utf8
  const codeOf = (character: string): number =>
    WINDOWS_1252.includes(character) ? 0x80 + WINDOWS_1252.indexOf(character) : character.charCodeAt(0)
  const narrow = Uint8Array.from(text, codeOf)
  return narrow.length <= maxBytes && decodeText(narrow) === text ? narrow : undefined
}
