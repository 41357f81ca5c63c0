import { kindOf } from './describe.js'

/** A plain view of a Uint8Array, Buffer, DataView or ArrayBuffer. Other typed arrays are more likely samples. */
export function asBytes(value: unknown): Uint8Array | undefined {
  const kind = kindOf(value)
  if (kind === 'ArrayBuffer' || kind === 'SharedArrayBuffer') return new Uint8Array(value as ArrayBuffer)
  if (!ArrayBuffer.isView(value) || (kind !== 'Uint8Array' && kind !== 'DataView')) return undefined
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
}
