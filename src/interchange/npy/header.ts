import { counted, describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { NPY_MAGIC } from './writer.js'
import { startsWith, ZIP_MAGIC } from '../magic.js'

export interface NpyArray {
  /** NumPy's kind and size in bytes, such as `f4`. */
  readonly type: string
  readonly itemBytes: number
  readonly bigEndian: boolean
  readonly fortranOrder: boolean
  readonly shape: readonly number[]
  /** Exactly the bytes that the shape calls for. */
  readonly data: Uint8Array
}

const VERSION_AT = NPY_MAGIC.length
const LENGTH_AT = VERSION_AT + 2
/** NumPy itself refuses headers past 10,000 bytes. */
const MAX_HEADER_BYTES = 1 << 16
const REAL_TYPE = /^([<>|=]?)([iu][1248]|f[248])$/
/** Python 2 wrote an L after each length. */
const SHAPE = /^\(\s*(?:\d+L?\s*,\s*)*(?:\d+L?\s*)?\)$/

function damaged(fault: string): never {
  return fail('FormatError', `${fault}; pass all the bytes of a file that numpy.save() wrote`)
}

function splitFile(bytes: Uint8Array): { header: string; data: Uint8Array } {
  if (startsWith(bytes, ZIP_MAGIC))
    fail('UnsupportedError', 'this is a zip archive, such as .npz; unzip it and pass one .npy file')
  if (!startsWith(bytes, NPY_MAGIC)) damaged('the bytes do not start as a .npy file does')
  const version = bytes[VERSION_AT]
  if (version > 3) fail('UnsupportedError', `this is version ${version} of .npy; save it as version 1, 2 or 3`)
  if (version === 0) damaged('there is no version 0 of .npy')
  const start = LENGTH_AT + (version === 1 ? 2 : 4)
  const length = bytes.subarray(LENGTH_AT, start).reduceRight((sum, byte) => sum * 256 + byte, 0)
  if (start + length > bytes.length) damaged(`the file ends within its header, after ${bytes.length} bytes`)
  if (length > MAX_HEADER_BYTES) damaged(`the header claims ${length} bytes, and an array of numbers needs about 120`)
  const header = new TextDecoder().decode(new Uint8Array(bytes.subarray(start, start + length)))
  return { header, data: bytes.subarray(start + length) }
}

/** The text of one value in the header's dict. For a list (only structured arrays have one), just the bracket. */
function field(header: string, key: string): string {
  const [, value, ...repeats] = header.split(new RegExp(`['"]${key}['"]\\s*:`))
  const literal = /^\s*('[^']*'|"[^"]*"|\([^)]*\)|\[|\w+)/.exec(value ?? '')?.[1]
  return literal !== undefined && repeats.length === 0
    ? literal
    : damaged(`the header ${describe(header)} does not give one '${key}'`)
}

export function parseNpy(bytes: Uint8Array): NpyArray {
  const { header, data } = splitFile(bytes)
  const description = field(header, 'descr')
  const real = REAL_TYPE.exec(description.slice(1, -1))
  if (!real) {
    const held = description === '[' ? 'records' : `values of type ${describe(description.slice(1, -1))}`
    const fix = "convert it with astype('float32')"
    fail('UnsupportedError', `the array holds ${held}, and samples are integers or floats; ${fix}`)
  }
  const order = field(header, 'fortran_order')
  const tuple = field(header, 'shape')
  if (order !== 'True' && order !== 'False') damaged(`fortran_order is ${describe(order)}, not True or False`)
  if (!SHAPE.test(tuple)) damaged(`the shape ${describe(tuple)} is not a tuple of whole numbers`)
  const [, byteOrder, type] = real
  const itemBytes = Number(type[1])
  const shape = (tuple.match(/\d+/g) ?? []).map(Number)
  const byteCount = shape.reduce((product, length) => product * length, itemBytes)
  if (byteCount !== data.length) {
    const fault = `the shape ${describe(shape)} of ${type} calls for ${counted(byteCount, 'byte')} and there are ${data.length}`
    damaged(
      `${fault}, so the file ${byteCount < data.length ? 'holds more than one array' : 'is truncated'} or is damaged`,
    )
  }
  return { type, itemBytes, bigEndian: byteOrder === '>', fortranOrder: order === 'True', shape, data }
}
