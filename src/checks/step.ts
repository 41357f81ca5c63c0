import type { Either } from 'fp-ts/lib/Either.js'
import type { AudioError } from '../base/errors.js'

/**
 * A step of your own, for `pipe`, `onRange`, `mapChannels` and the like. It returns its result bare or in an `Either`,
 * and a `Left` becomes the failure of the whole call. `More` is what some calls pass after the input, such as an index.
 *
 * @category Value
 * @api type
 */
export type Step<Input, Output, More extends unknown[] = []> = (
  input: Input,
  ...more: More
) => Either<AudioError, Output> | Output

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
