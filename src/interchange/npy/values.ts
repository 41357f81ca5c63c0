// Turns the values of a NumPy array into one valid plane per channel.
import { bytesOfPlane } from '../../base/bytes.js'
import { allocatePlane, DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { copyToPlane, inChannel, validatePlane, type NonFiniteRule } from '../../value/raw-samples.js'
import { deinterleave } from '../../dsp/planes/interleave.js'
import type { NpyArray } from './header.js'

/** The dtypes that a NumPy type can be read as, the default first. */
const OWN_DTYPES: Readonly<Record<string, readonly DType[] | undefined>> = {
  u1: ['u8'],
  i2: ['i16'],
  i4: ['i32', 'i24'],
  f2: ['f32'],
  f4: ['f32'],
  f8: ['f64'],
}

function halfFloat(bits: number): number {
  const exponent = (bits >> 10) & 31
  const fraction = bits & 1023
  const finite = (exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent)) / (1 << 25)
  const magnitude = exponent < 31 ? finite : fraction === 0 ? Infinity : NaN
  return bits >> 15 ? -magnitude : magnitude
}

/** Readers for the NumPy types that have no matching dtype storage. */
const READERS: Readonly<Record<string, ((view: DataView, at: number, little: boolean) => number) | undefined>> = {
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
}

export function dtypeOfNpy({ type, itemBytes }: NpyArray, named: DType | undefined): DType {
  const own = OWN_DTYPES[type]
  const held = `the array holds ${{ i: 'int', u: 'uint', f: 'float' }[type[0]]}${8 * itemBytes}`
  if (own && named !== undefined && !own.includes(named)) {
    const fix = `leave dtype out, then call convert('${named}') to keep the level or cast('${named}') to keep the numbers`
    fail('MismatchError', `dtype is '${named}' but ${held}; ${fix}`)
  }
  const fix = "name the dtype that its numbers are raw values of, such as dtype: 'i16' or 'f64'"
  return named ?? own?.[0] ?? fail('ParameterError', `${held}, which is no dtype; ${fix}`)
}

function copyStored(bytes: Uint8Array, dtype: DType, bigEndian: boolean): Plane {
  const width = DTYPES[dtype].bytes
  const plane = allocatePlane(dtype, bytes.length / width)
  const target = bytesOfPlane(plane)
  if (bigEndian) for (let i = 0; i < bytes.length; i++) target[i] = bytes[i ^ (width - 1)]
  else target.set(bytes)
  return plane
}

export interface NpyReading {
  readonly dtype: DType
  readonly channelCount: number
  readonly interleaved: boolean
  readonly nonFinite: NonFiniteRule
}

export function planesOfNpy(array: NpyArray, { dtype, channelCount, interleaved, nonFinite }: NpyReading): Plane[] {
  const { data, type, itemBytes, bigEndian } = array
  const channelBytes = data.length / channelCount
  const eachChannel = (make: (channel: number) => Plane): Plane[] =>
    Array.from({ length: channelCount }, (_, channel) => make(channel))
  const read = READERS[type]
  if (read) {
    const view = new DataView(data.buffer, data.byteOffset, data.length)
    const [channelStep, frameStep] = interleaved ? [itemBytes, itemBytes * channelCount] : [channelBytes, itemBytes]
    const numbers = new Array<number>(channelBytes / itemBytes)
    return eachChannel((channel) => {
      for (let i = 0; i < numbers.length; i++)
        numbers[i] = read(view, channel * channelStep + i * frameStep, !bigEndian)
      return copyToPlane(numbers, dtype, nonFinite, inChannel(channel))
    })
  }
  const viewable = !bigEndian && data.byteOffset % itemBytes === 0
  const flat = (): Plane =>
    viewable
      ? new DTYPES[dtype].Array(data.buffer as ArrayBuffer, data.byteOffset, data.length / itemBytes)
      : copyStored(data, dtype, bigEndian)
  const planes = interleaved
    ? deinterleave(flat(), dtype, channelCount)
    : eachChannel((channel) =>
        copyStored(data.subarray(channel * channelBytes, (channel + 1) * channelBytes), dtype, bigEndian),
      )
  return planes.map((plane, channel) => validatePlane(plane, dtype, nonFinite, inChannel(channel)))
}
