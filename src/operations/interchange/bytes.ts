import { kindOf } from '../../base/describe.js'
import type { Plane } from '../../base/dtype.js'
import { reject } from '../../core/arguments.js'

/** A view of a file's bytes. Typed arrays of wider values are more likely samples, and are refused. */
export function checkFileBytes(name: string, value: unknown, rule: string): Uint8Array {
  const kind = kindOf(value)
  if (kind === 'ArrayBuffer' || kind === 'SharedArrayBuffer') {
    // A buffer that was transferred away has no length, and cannot be viewed.
    return (value as ArrayBuffer).byteLength === 0 ? new Uint8Array() : new Uint8Array(value as ArrayBuffer)
  }
  return ArrayBuffer.isView(value) && kind === 'Uint8Array' ? (value as Uint8Array) : reject(name, value, rule)
}

export function bytesOfPlane(plane: Plane): Uint8Array<ArrayBuffer> {
  return new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength)
}

/** Whether the bytes start with these characters, one byte each. */
export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, i) => bytes[i] === character.charCodeAt(0))
}

export const ZIP_MAGIC = 'PK\x03\x04'
