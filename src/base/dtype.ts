/**
 * How samples are stored: unsigned 8-bit, signed 16-, 24- or 32-bit, or 32- or 64-bit float.
 *
 * @category Value
 * @api type
 */
export type DType = 'u8' | 'i16' | 'i24' | 'i32' | 'f32' | 'f64'

/**
 * The typed array that holds raw samples of dtype `D`.
 *
 * @category Value
 * @api type
 */
export type SampleArray<D extends DType = DType> = {
  /** 0 to 255, silent at 128. */
  u8: Uint8Array<ArrayBuffer>
  /** -2^15 to 2^15 - 1. */
  i16: Int16Array<ArrayBuffer>
  /** -2^23 to 2^23 - 1. */
  i24: Int32Array<ArrayBuffer>
  /** -2^31 to 2^31 - 1. */
  i32: Int32Array<ArrayBuffer>
  /** Levels in full scale. */
  f32: Float32Array<ArrayBuffer>
  /** Levels in full scale. */
  f64: Float64Array<ArrayBuffer>
}[D]

/** The width that arithmetic runs in. */
export type Precision = 'f32' | 'f64'

/** One channel's raw samples. */
export type Plane = SampleArray

export interface DTypeFacts {
  /** The number that the kernels know this dtype by. */
  readonly code: number
  readonly bits: number
  /** Bytes per sample in memory. */
  readonly bytes: number
  readonly isFloat: boolean
  readonly precision: Precision
  /** Raw units per full scale. */
  readonly fullScale: number
  /** The raw value of silence. */
  readonly center: number
  readonly min: number
  readonly max: number
  readonly Array: {
    new (length: number): Plane
    new (buffer: ArrayBuffer, byteOffset: number, length: number): Plane
    readonly name: string
  }
}

function integer(code: number, bits: number, bytes: number, array: DTypeFacts['Array'], center = 0): DTypeFacts {
  const fullScale = (1 << (bits - 2)) * 2
  const precision = bits <= 16 ? 'f32' : 'f64'
  const [min, max] = [center - fullScale, center + fullScale - 1]
  return { code, bits, bytes, isFloat: false, precision, fullScale, center, min, max, Array: array }
}

function float(code: number, precision: Precision, bytes: number, array: DTypeFacts['Array'], max: number): DTypeFacts {
  const bits = bytes * 8
  return { code, bits, bytes, isFloat: true, precision, fullScale: 1, center: 0, min: -max, max, Array: array }
}

export const DTYPES: Readonly<Record<DType, DTypeFacts>> = {
  u8: integer(0, 8, 1, Uint8Array, 128),
  i16: integer(1, 16, 2, Int16Array),
  i24: integer(2, 24, 4, Int32Array),
  i32: integer(3, 32, 4, Int32Array),
  f32: float(4, 'f32', 4, Float32Array, 3.4028234663852886e38),
  f64: float(5, 'f64', 8, Float64Array, Number.MAX_VALUE),
}

export const DTYPE_NAMES = Object.keys(DTYPES) as readonly DType[]

/** A plane of raw zeros, to be overwritten. For `u8` that is not silence: see {@link silentPlane}. */
export function allocatePlane<D extends DType>(dtype: D, length: number): SampleArray<D> {
  return new DTYPES[dtype].Array(length) as SampleArray<D>
}

export function allocatePlanes<D extends DType>(dtype: D, channelCount: number, length: number): SampleArray<D>[] {
  return Array.from({ length: channelCount }, () => allocatePlane(dtype, length))
}

export function silentPlane<D extends DType>(dtype: D, length: number): SampleArray<D> {
  const plane = allocatePlane(dtype, length)
  if (dtype === 'u8') plane.fill(DTYPES.u8.center)
  return plane
}

/** The narrowest precision that serves all of these dtypes. */
export function precisionOf(...dtypes: readonly DType[]): Precision {
  return dtypes.some((dtype) => DTYPES[dtype].precision === 'f64') ? 'f64' : 'f32'
}

/** One raw value as a level in full scale. */
export function toLevel(raw: number, dtype: DType): number {
  return (raw - DTYPES[dtype].center) / DTYPES[dtype].fullScale
}

/** Copies into a caller's array without calling its methods, which could keep hold of the plane. */
export function copyPlane(plane: Plane, target: ArrayBufferView, offset: number): void {
  Uint8Array.prototype.set.call(target, plane, offset)
}
