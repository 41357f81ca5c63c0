import type { Either } from 'fp-ts/lib/Either.js'

function isEither(value: unknown): value is Either<unknown, unknown> {
  if (typeof value !== 'object' || value === null || !('_tag' in value)) return false
  return (value._tag === 'Right' && 'right' in value) || (value._tag === 'Left' && 'left' in value)
}

/** The result of a caller's step, which may be in either style: a `Left` is thrown. */
export function unwrap<A>(result: Either<unknown, A> | A): A {
  if (!isEither(result)) return result
  if (result._tag === 'Left') throw result.left
  return result.right
}
