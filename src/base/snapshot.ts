// A call that does its work later copies its arguments first, since the caller may change them in the meantime.
import { kindOf } from './describe.js'

/** Deeper than any option goes. It also ends the copying of an object that holds itself. */
const MAX_DEPTH = 6

function copyOf(value: unknown, depth: number): unknown {
  if (depth > MAX_DEPTH) return value
  if (Array.isArray(value)) return value.map((item) => copyOf(item, depth + 1))
  // A Buffer's own slice() is a view.
  if (ArrayBuffer.isView(value) && kindOf(value) !== 'DataView') return Uint8Array.prototype.slice.call(value)
  if (kindOf(value) !== 'Object') return value
  const source = value as Record<string, unknown>
  const copy = Object.create(Object.getPrototypeOf(source) as object | null) as object
  for (
    let owner: object | null = source;
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner) as object | null
  ) {
    for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      // Inherited methods stay where they are. Inherited getters are read now.
      const isData = owner === source || (key !== '__proto__' && typeof property.value !== 'function')
      if (!isData || Object.hasOwn(copy, key)) continue
      const enumerable = owner === source && property.enumerable
      Object.defineProperty(copy, key, { value: copyOf(source[key], depth + 1), enumerable })
    }
  }
  return copy
}

/** A deep copy of arrays and objects. Audio, results, signals and functions are kept as they are. */
export function snapshot<A>(value: A): A {
  try {
    return copyOf(value, 0) as A
  } catch {
    // A getter threw. It will again where the call reads it, and there the error is reported in the call's own style.
    return value
  }
}
