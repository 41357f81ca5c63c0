/** A big-endian float of 4 or 8 bytes, or NaN if the bytes end too soon. */
export function floatAt(bytes: Uint8Array, at: number, width: 4 | 8): number {
  if (at + width > bytes.length) return NaN
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, width)
  return width === 4 ? view.getFloat32(0) : view.getFloat64(0)
}
