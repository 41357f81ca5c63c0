// `atob` and `btoa` are avoided: they need a character per byte, and `atob` accepts white space and unpadded input.
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const PADDING = 0x3d

let digitCodes: Uint8Array | undefined
let digitValues: Int8Array | undefined

export const base64Length = (byteCount: number): number => 4 * Math.ceil(byteCount / 3)

export function encodeBase64(bytes: Uint8Array): string {
  const codes = (digitCodes ??= new TextEncoder().encode(ALPHABET))
  const text = new Uint8Array(base64Length(bytes.length))
  const byteAt = (index: number): number => (index < bytes.length ? bytes[index] : 0)
  for (let from = 0, to = 0; to < text.length; from += 3, to += 4) {
    const group = (bytes[from] << 16) | (byteAt(from + 1) << 8) | byteAt(from + 2)
    text[to] = codes[group >> 18]
    text[to + 1] = codes[(group >> 12) & 63]
    text[to + 2] = codes[(group >> 6) & 63]
    text[to + 3] = codes[group & 63]
  }
  return new TextDecoder().decode(text.fill(PADDING, Math.ceil((4 * bytes.length) / 3)))
}

/** Decodes text of {@link base64Length} into `bytes`. Returns whether it was padded base64 of exactly that size. */
export function decodeBase64(text: string, bytes: Uint8Array): boolean {
  const values = (digitValues ??= Int8Array.from({ length: 128 }, (_, code) =>
    ALPHABET.indexOf(String.fromCharCode(code)),
  ))
  const digitCount = Math.ceil((4 * bytes.length) / 3)
  const digitAt = (index: number): number => (index < digitCount ? (values[text.charCodeAt(index)] ?? -1) : 0)
  for (let from = 0, to = 0; to < bytes.length; from += 4, to += 3) {
    const group = (digitAt(from) << 18) | (digitAt(from + 1) << 12) | (digitAt(from + 2) << 6) | digitAt(from + 3)
    if (group < 0) return false
    // A typed array ignores the last group's writes past its end.
    bytes[to] = group >> 16
    bytes[to + 1] = group >> 8
    bytes[to + 2] = group
  }
  return /^=*$/.test(text.slice(digitCount))
}

/** For text of our own, which is valid. An AudioWorklet has no `atob`; elsewhere that is the faster way at start-up. */
export function bytesOfBase64(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.floor((3 * text.replace(/=+$/, '').length) / 4))
  if (typeof atob !== 'function') decodeBase64(text, bytes)
  else for (let i = 0, binary = atob(text); i < bytes.length; i++) bytes[i] = binary.charCodeAt(i)
  return bytes
}
