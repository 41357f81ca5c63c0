// Run-time checks of arguments. Each returns its value, typed, or throws a ParameterError.
import { refuseOtherCopy } from '../base/copies.js'
import { counted, describe, kindOf, listChoices } from '../base/describe.js'
import { DTYPE_NAMES, type DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'

/** What librosa, SciPy and soundfile call our options, in lower case and without underscores. */
const FOREIGN_KEYS: ReadonlyMap<string, string> = new Map([
  ['sr', 'sampleRate'],
  ['fs', 'sampleRate'],
  ['rate', 'sampleRate'],
  ['nfft', 'fftSize'],
  ['hoplength', 'hop'],
  ['hopsize', 'hop'],
  ['winlength', 'windowSize'],
  ['nmels', 'bands'],
  ['nmfcc', 'coefficients'],
  ['nperseg', 'segmentSize'],
  ['noverlap', 'overlap'],
  ['rollpercent', 'fraction'],
  ['btype', 'type'],
  ['ftype', 'family'],
])

/** The one of `keys` that an unknown key was probably meant to be. */
function likelyKey(unknown: string, keys: readonly string[]): string | undefined {
  const plain = unknown.toLowerCase().replaceAll('_', '')
  return keys.find((key) => key.toLowerCase() === plain || key === FOREIGN_KEYS.get(plain))
}

/** `min` and `max` are allowed values; `above` and `below` are not. */
export interface Bounds {
  readonly min?: number
  readonly max?: number
  readonly above?: number
  readonly below?: number
}

export function reject(name: string, value: unknown, rule: string): never {
  refuseOtherCopy(name, value)
  return fail('ParameterError', `${name} is ${describe(value)}; it must be ${rule}`)
}

function isWithin(
  value: number,
  { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity }: Bounds,
): boolean {
  return value >= min && value <= max && value > above && value < below
}

function describeBounds({ min, max, above, below }: Bounds): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`
  const limits = { 'of at least': min, above, 'of at most': max, below }
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined)
  return given.map(([words, limit]) => ` ${words} ${limit}`).join(' and')
}

export function ifGiven<A, B>(value: A | undefined, check: (value: A) => B): B | undefined {
  return value === undefined ? undefined : check(value)
}

export function checkNumber(name: string, value: unknown, bounds: Bounds = {}): number {
  if (typeof value === 'number' && isWithin(value, bounds)) return value
  return reject(name, value, `a finite number${describeBounds(bounds)}`)
}

export function checkInteger(name: string, value: unknown, bounds: Bounds = {}): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && isWithin(value, bounds)) return value
  return reject(name, value, `a whole number${describeBounds(bounds)}`)
}

export function checkBoolean(name: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : reject(name, value, 'true or false')
}

export function checkString(name: string, value: unknown): string {
  return typeof value === 'string' ? value : reject(name, value, 'a string')
}

export function checkChoice<const T>(name: string, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : reject(name, value, listChoices(choices))
}

export function checkFunction<F>(name: string, value: F): F {
  return typeof value === 'function' ? value : reject(name, value, 'a function')
}

export function checkDType<D extends DType>(value: D): D {
  return checkChoice('dtype', value, DTYPE_NAMES) as D
}

export function checkSampleRate(value: unknown, name = 'sampleRate'): number {
  return checkInteger(name, value, { above: 0 })
}

export function checkSeed(value: unknown): number {
  if (value === undefined)
    fail('ParameterError', 'seed is missing; anything random needs one, so pass any whole number')
  return checkInteger('seed', value)
}

export function checkChannelIndex(value: unknown, channelCount: number, name = 'channel'): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < channelCount) return value
  return reject(
    name,
    value,
    `a whole number from 0 to ${channelCount - 1}, as the audio has ${counted(channelCount, 'channel')}`,
  )
}

export function isTypedArray(value: unknown): value is ArrayBufferView & ArrayLike<number> {
  return ArrayBuffer.isView(value) && kindOf(value) !== 'DataView'
}

/** A copy of an array or typed array of finite numbers. */
export function checkNumbers(name: string, values: unknown, bounds: Bounds = {}): Float64Array<ArrayBuffer> {
  if (!Array.isArray(values) && !isTypedArray(values)) return reject(name, values, 'an array of numbers')
  const copy = new Float64Array(values.length)
  for (let i = 0; i < copy.length; i++) {
    const value: unknown = values[i]
    copy[i] = typeof value === 'number' && isWithin(value, bounds) ? value : checkNumber(`${name}[${i}]`, value, bounds)
  }
  return copy
}

/** A list with one weight for each of `count` things, which `noun` names. */
export function checkWeights(
  name: string,
  value: unknown,
  count: number,
  noun: string,
  bounds?: Bounds,
): Float64Array<ArrayBuffer> {
  const weights = checkNumbers(name, value, bounds)
  if (weights.length === count) return weights
  const fix = `give one per ${noun}`
  return fail('ParameterError', `${name} has ${counted(weights.length, 'weight')} for ${counted(count, noun)}; ${fix}`)
}

/** An options object with no keys but these; `undefined` counts as an empty one. The values are the caller's to check. */
export function checkOptions<O extends object>(
  options: O | undefined,
  keys: readonly string[],
  name = 'options',
): Partial<O> {
  if (options === undefined) return {}
  if (kindOf(options) !== 'Object') reject(name, options, `an object such as { ${keys.slice(0, 3).join(', ')} }`)
  for (const key of Object.keys(options)) {
    if (keys.includes(key)) continue
    const meant = likelyKey(key, keys)
    const fix = `use ${meant ? describe(meant) : listChoices(keys)}`
    fail('ParameterError', `${name} has the unknown key ${describe(key)}; ${fix}`)
  }
  // Each is read once and by name, so that a getter of a class counts too.
  const copy: Partial<O> = {}
  for (const key of keys as readonly (keyof O)[]) {
    const value = options[key]
    if (value !== undefined) copy[key] = value
  }
  return copy
}

export function checkFrequencyRange(fMin: unknown, fMax: unknown, sampleRate: number): { fMin: number; fMax: number } {
  const range = { fMin: checkNumber('fMin', fMin, { min: 0 }), fMax: checkNumber('fMax', fMax, { above: 0 }) }
  if (range.fMax > sampleRate / 2) {
    const rule = `at most ${sampleRate / 2} Hz, the Nyquist frequency of audio at ${sampleRate} Hz`
    reject('fMax', fMax, `${rule}; lower it, or resample() to a higher rate first`)
  }
  if (range.fMin >= range.fMax) reject('fMin', fMin, `below fMax, which is ${range.fMax} Hz`)
  return range
}
