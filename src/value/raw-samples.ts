// Turns what callers hand to constructors into valid planes.
import { describe, kindOf } from '../base/describe.js'
import { DTYPES, type DType, type Plane } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { planeToFill } from '../base/uncleared.js'
import { firstInvalidSample } from '../dsp/planes/validity.js'
import { checkChoice, isTypedArray, reject } from '../checks/arguments.js'
import { checkSize } from '../checks/limits.js'

/**
 * Raw samples: a typed array, an array or any iterable of numbers.
 *
 * @category Value
 * @api type
 */
export type SampleSource = ArrayLike<number> | Iterable<number>

/**
 * The dtype that samples of type `S` get when none is named.
 *
 * @category Compile-time checks
 * @api type
 */
export type DTypeOf<S> = S extends Float32Array
  ? 'f32'
  : S extends Int16Array
    ? 'i16'
    : S extends Int32Array
      ? 'i32'
      : S extends Uint8Array
        ? 'u8'
        : Float32Array extends S
          ? DType
          : 'f64'

/**
 * What to do with NaN and infinite samples: fail with an `InvariantError`, or replace them with silence.
 *
 * @category Value
 * @api type
 */
export type NonFiniteRule = 'error' | 'zero'

const HELD_BY: Readonly<Record<string, readonly DType[] | undefined>> = {
  Uint8Array: ['u8'],
  Int16Array: ['i16'],
  Int32Array: ['i32', 'i24'],
  Float32Array: ['f32'],
  Float64Array: ['f64'],
}

export function checkNonFiniteRule(rule: unknown = 'error'): NonFiniteRule {
  return checkChoice('nonFinite', rule, ['error', 'zero'])
}

/** An array, typed array or iterable as something with a length. An iterable is used up. */
export function toIndexable<T>(name: string, source: ArrayLike<T> | Iterable<T>, rule: string): ArrayLike<T> {
  if (typeof source !== 'object' || source === null) return reject(name, source, rule)
  if ('length' in source && Number.isSafeInteger(source.length) && source.length >= 0) return source
  return Symbol.iterator in source ? Array.from(source) : reject(name, source, rule)
}

export function checkSamples(name: string, source: SampleSource): ArrayLike<number> {
  return toIndexable(name, source, 'a typed array, an array or an iterable of numbers')
}

function dtypeOfArray(samples: ArrayLike<number>, named: DType | undefined): DType {
  if (!isTypedArray(samples)) return named ?? 'f64'
  const kind = kindOf(samples)
  const held =
    HELD_BY[kind] ?? fail('ParameterError', `no dtype is stored in ${describe(samples)}; pass its bytes to fromBytes()`)
  if (named === undefined && kind === 'Uint8Array') {
    const fix =
      "for an encoded file use read() or decodeWav(), for raw PCM fromBytes(), and for 8-bit samples pass dtype: 'u8'"
    fail('ParameterError', `a Uint8Array or Buffer is seldom samples; ${fix}`)
  }
  if (named !== undefined && !held.includes(named)) {
    const fix = `leave dtype out, then call convert('${named}') to keep the level or cast('${named}') to keep the numbers`
    fail('ParameterError', `dtype is '${named}' but the samples are ${describe(samples)}; ${fix}`)
  }
  return named ?? held[0]
}

/** The one dtype of all these arrays. */
export function resolveDType(arrays: readonly ArrayLike<number>[], named: DType | undefined): DType {
  const dtype = dtypeOfArray(arrays[0], named)
  const odd = arrays.find((samples) => dtypeOfArray(samples, named) !== dtype)
  if (odd)
    fail(
      'MismatchError',
      `the samples mix ${describe(arrays[0])} with ${describe(odd)}; give them all as one kind of array`,
    )
  return dtype
}

function rejectSample(value: number, dtype: DType, place: string): never {
  if (!Number.isFinite(value)) {
    const fix = "nonFinite: 'zero' makes such samples silent"
    fail('InvariantError', `${place} is ${value}, and every sample must be finite; ${fix}`)
  }
  const { isFloat, min, max } = DTYPES[dtype]
  const range = `${isFloat ? '' : 'whole '}numbers from ${min} to ${max}`
  const fix = `for levels in full scale, make float audio and call convert('${dtype}')`
  return fail('InvariantError', `${place} is ${value}, and ${dtype} holds ${range}; ${fix}`)
}

/** Where sample `index` of a plane is, in words. */
export type Locate = (index: number) => string

export const inChannel =
  (channel: number): Locate =>
  (index) =>
    `frame ${index} of channel ${channel}`

/** Checks a plane. Under `'zero'` it zeroes non-finite samples in place, so the plane must not be shared yet. */
export function validatePlane(plane: Plane, dtype: DType, nonFinite: NonFiniteRule, locate: Locate): Plane {
  const first = firstInvalidSample(plane, dtype)
  if (first < 0) return plane
  if (nonFinite === 'error' || !DTYPES[dtype].isFloat) rejectSample(plane[first], dtype, locate(first))
  for (let i = first; i < plane.length; i++) if (!Number.isFinite(plane[i])) plane[i] = 0
  return plane
}

/** A valid copy of the samples. A typed array must be the dtype's own. */
export function copyToPlane(samples: ArrayLike<number>, dtype: DType, nonFinite: NonFiniteRule, locate: Locate): Plane {
  checkSize(1, samples.length)
  const plane = planeToFill(dtype, samples.length)
  if (isTypedArray(samples)) {
    plane.set(samples)
    return validatePlane(plane, dtype, nonFinite, locate)
  }
  const { isFloat, min, max, center } = DTYPES[dtype]
  for (let i = 0; i < plane.length; i++) {
    const value: unknown = samples[i]
    if (typeof value !== 'number') return reject(locate(i), value, 'a number')
    if (value >= min && value <= max && (isFloat || Number.isInteger(value))) plane[i] = value
    else if (nonFinite === 'zero' && !Number.isFinite(value)) plane[i] = center
    else rejectSample(value, dtype, locate(i))
  }
  return plane
}
