/**
 * The kind of an {@link AudioError}.
 *
 * - `ParameterError`: an argument is wrong or out of range, or a callback threw (see `cause`).
 * - `InvariantError`: the samples given or produced would not make valid audio.
 * - `MismatchError`: two values, or a value and what the call needs, disagree.
 * - `FormatError`: bytes or text are not what they claim.
 * - `UnsupportedError`: valid, but not something this library does.
 * - `IoError`: the system failed, or the call was aborted (see `cause`).
 * - `LimitError`: past a stated limit, or out of memory.
 *
 * @category Errors
 * @api type
 */
export type AudioErrorTag =
  'ParameterError' | 'InvariantError' | 'MismatchError' | 'FormatError' | 'UnsupportedError' | 'IoError' | 'LimitError'

/**
 * Every failure of this library, whether thrown or in a `Left`. Switch on `_tag`; the wording of `message` may change.
 *
 * @example
 * ```ts
 * try {
 *   silence({ duration: 1, sampleRate: 8000 }).trim(5)
 * } catch (error) {
 *   error instanceof AudioError && error._tag // => 'ParameterError'
 * }
 * ```
 * @category Errors
 * @api value
 */
export class AudioError extends Error {
  /** The kind of failure. */
  readonly _tag: AudioErrorTag
  /** The call that failed, such as `'trim'`. The message starts with it. Empty on an error made without one. */
  readonly operation: string

  /** Makes an error, for steps of your own that should fail the way the library's do. */
  constructor(
    tag: AudioErrorTag,
    message: string,
    options: { readonly operation?: string; readonly cause?: unknown } = {},
  ) {
    const { operation = '', cause } = options ?? {}
    super(
      operation === '' ? String(message) : `${operation}: ${String(message)}`,
      cause === undefined ? undefined : { cause },
    )
    this._tag = tag
    this.operation = operation
  }

  static {
    this.prototype.name = 'AudioError'
  }
}

/**
 * Throws an {@link AudioError}. The message gives the value, the rule and the fix; the public wrapper puts the
 * operation's name in front.
 */
export function fail(tag: AudioErrorTag, message: string, cause?: unknown): never {
  throw new AudioError(tag, message, { cause })
}
