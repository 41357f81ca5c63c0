// Turns what a task returned into JSON data, without the losses that `JSON.stringify` keeps quiet about.
import { describe, kindOf } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { isTypedArray } from '../../checks/arguments.js'
import type { Warn } from '../../checks/warnings.js'

function unwrap(returned: unknown): unknown {
  const either = returned as { _tag?: unknown; left?: unknown; right?: unknown } | null | undefined
  if (either?._tag === 'Left') throw either.left
  return either?._tag === 'Right' ? either.right : returned
}

/** Throws the error in a `Left`. */
export function toResult(returned: unknown, warn: Warn): unknown {
  const result = unwrap(returned)
  if (typeof result === 'function') {
    fail('ParameterError', 'the task returned a function; if it is a TaskEither, call it and return its promise')
  }
  function convert(key: string, value: unknown): unknown {
    const place = key === '' ? 'the result' : `'${key}' in the result`
    if (typeof value === 'number' && !Number.isFinite(value)) {
      // As in the command's JSON. `null` would read as zero.
      warn(`${place} is ${value}, which JSON lacks, so it was written as a string`)
      return String(value)
    }
    if (isTypedArray(value)) return Array.from(value)
    if (['Object', 'Array', 'String', 'Number', 'Boolean', 'Null', 'Undefined'].includes(kindOf(value))) return value
    return fail(
      'ParameterError',
      `${place} is ${describe(value)}, which is not JSON data; return plain data, or save it`,
    )
  }
  return result === undefined ? undefined : JSON.parse(JSON.stringify(result, convert))
}
