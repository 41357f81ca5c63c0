import type { DType } from '../../base/dtype.js'

/** How one sample is stored in bytes. */
export interface PcmFormat {
  readonly kind: 'signed' | 'unsigned' | 'float' | 'alaw' | 'mulaw'
  /** Bytes per sample, from 1 to 8. */
  readonly width: number
  readonly bigEndian: boolean
  /** Bits above the sample that carry nothing, in four bytes only. Default: 0. */
  readonly highPadBits?: number
  /** Bytes below the sample that carry nothing. Default: 0. */
  readonly lowPadBytes?: number
}

const INTEGER_DTYPES: readonly DType[] = ['u8', 'i16', 'i24', 'i32']

/** The narrowest dtype that loses nothing. */
export function dtypeOfPcm({ kind, width, highPadBits = 0, lowPadBytes = 0 }: PcmFormat): DType {
  if (kind === 'float') return width === 4 ? 'f32' : 'f64'
  if (kind === 'alaw' || kind === 'mulaw') return 'i16'
  return INTEGER_DTYPES[width - lowPadBytes - (highPadBits >> 3) - 1] ?? 'f64'
}

const FORMATS: Readonly<Record<DType, Omit<PcmFormat, 'bigEndian'>>> = {
  u8: { kind: 'unsigned', width: 1 },
  i16: { kind: 'signed', width: 2 },
  i24: { kind: 'signed', width: 3 },
  i32: { kind: 'signed', width: 4 },
  f32: { kind: 'float', width: 4 },
  f64: { kind: 'float', width: 8 },
}

/** The usual way to store a dtype. */
export function pcmOfDType(dtype: DType, bigEndian = false): PcmFormat {
  return { ...FORMATS[dtype], bigEndian }
}

/** Whether byte `index` of any sample is not zero, counting from the least significant. */
export function usesByte(bytes: Uint8Array, { width, bigEndian }: PcmFormat, index: number): boolean {
  for (let at = bigEndian ? width - 1 - index : index; at < bytes.length; at += width) if (bytes[at] !== 0) return true
  return false
}

/** Whether the bytes that the format drops as padding hold anything. */
export function usesLowPadding(bytes: Uint8Array, format: PcmFormat): boolean {
  for (let index = 0; index < (format.lowPadBytes ?? 0); index++) if (usesByte(bytes, format, index)) return true
  return false
}
