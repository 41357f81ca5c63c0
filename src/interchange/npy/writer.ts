// NumPy's .npy format, version 1.0: magic, the header's length, a Python dict literal, then the values.
import { bytesOfPlane } from '../../base/bytes.js'
import { kindOf } from '../../base/describe.js'
import type { Plane } from '../../base/dtype.js'

export const NPY_MAGIC = '\x93NUMPY'

const PREAMBLE_BYTES = NPY_MAGIC.length + 4
/** The values start on a multiple of this, so that they can be memory-mapped. */
const ALIGNMENT = 64

/** Every runtime with WebAssembly SIMD is little-endian. */
const DESCRIPTIONS: Readonly<Record<string, string>> = {
  Uint8Array: '|u1',
  Int16Array: '<i2',
  Int32Array: '<i4',
  Float32Array: '<f4',
  Float64Array: '<f8',
}

/**
 * A row-major array as the bytes of a .npy file. `values` is one typed array, or several of one kind that follow each
 * other. With `complex`, floats come in pairs, real then imaginary, and `shape` counts the pairs.
 */
export function encodeNpy(
  values: Plane | readonly Plane[],
  shape: readonly number[],
  { complex = false }: { readonly complex?: boolean } = {},
): Uint8Array<ArrayBuffer> {
  const parts = ArrayBuffer.isView(values) ? [values] : values
  const description = complex ? `<c${2 * parts[0].BYTES_PER_ELEMENT}` : DESCRIPTIONS[kindOf(parts[0])]
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`
  const dict = `{'descr': '${description}', 'fortran_order': False, 'shape': ${tuple}, }`
  const dataOffset = Math.ceil((PREAMBLE_BYTES + dict.length + 1) / ALIGNMENT) * ALIGNMENT
  const headerBytes = dataOffset - PREAMBLE_BYTES
  const preamble = NPY_MAGIC + String.fromCharCode(1, 0, headerBytes & 0xff, headerBytes >> 8)
  const head = `${preamble}${dict.padEnd(headerBytes - 1)}\n`

  const bytes = new Uint8Array(parts.reduce((total, part) => total + part.byteLength, dataOffset))
  for (let i = 0; i < head.length; i++) bytes[i] = head.charCodeAt(i)
  let offset = dataOffset
  for (const part of parts) {
    bytes.set(bytesOfPlane(part), offset)
    offset += part.byteLength
  }
  return bytes
}
