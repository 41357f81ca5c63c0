import { kindOf } from './describe.js'
import type { Plane } from './dtype.js'

/** A byte view of a Uint8Array, Buffer, DataView or ArrayBuffer. Other typed arrays are refused as likely samples. */
export function asBytes(value: unknown): Uint8Array | undefined {
  const kind = kindOf(value)
  const isView = ArrayBuffer.isView(value)
  if (!(isView ? ['Uint8Array', 'DataView'] : ['ArrayBuffer', 'SharedArrayBuffer']).includes(kind)) return undefined
  const buffer = isView ? value.buffer : (value as ArrayBuffer)
  // A buffer that was transferred away has no length, and cannot be viewed.
  if (buffer.byteLength === 0) return new Uint8Array()
  return isView ? new Uint8Array(buffer, value.byteOffset, value.byteLength) : new Uint8Array(buffer)
}

export function bytesOfPlane(plane: Plane): Uint8Array<ArrayBuffer> {
  return new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength)
}
