// The 80-bit float in which AIFF gives its sample rate: a sign, 15 bits of exponent and 64 of mantissa.
import { bigEndian, uintAt } from '../bytes/binary.js'

const BIAS = 16_383

export function readExtendedFloat(bytes: Uint8Array, at: number): number {
  const head = uintAt(bytes, at, 2, true)
  if ((head & 0x7fff) === 0x7fff && (bytes[at + 2] & 0x7f || uintAt(bytes, at + 3, 7) > 0)) return NaN
  const magnitude = (uintAt(bytes, at + 2, 8, true) / 2 ** 63) * 2 ** ((head & 0x7fff) - BIAS)
  return head & 0x8000 ? -magnitude : magnitude
}

/** `value` must be a positive integer. */
export function writeExtendedFloat(value: number): number[] {
  const exponent = value.toString(2).length - 1
  return [...bigEndian(BIAS + exponent, 2), ...bigEndian(value * 2 ** (63 - exponent), 8)]
}
