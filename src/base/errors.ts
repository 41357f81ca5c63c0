import { printable } from './printable.js'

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
 * An {@link AudioError} as plain data.
 *
 * @category Errors
 * @api type
 */
export interface AudioErrorJson {
  /** The kind of failure. */
  readonly _tag: AudioErrorTag
  /** The call that failed. */
  readonly operation: string
  /** The whole message, which starts with the operation. */
  readonly message: string
  /** The path of the file at fault, if there is one. */
  readonly source?: string
}

const TAGS: readonly AudioErrorTag[] = [
  'ParameterError',
  'InvariantError',
  'MismatchError',
  'FormatError',
  'UnsupportedError',
  'IoError',
  'LimitError',
]
const MARK = Symbol.for('audio-samples.AudioError')

/**
 * Every failure of this library, whether thrown or in a `Left`. Switch on `_tag`; the wording of `message` may change.
 * Control characters in a message are escaped, so it is safe to print.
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
  /** The absolute path of the file at fault, if the error is about one that has a path. */
  declare readonly source?: string

  /** Makes an error, for steps of your own that should fail the way the library's do. */
  constructor(
    tag: AudioErrorTag,
    message: string,
    options: { readonly operation?: string; readonly cause?: unknown; readonly source?: string } = {},
  ) {
    const { operation = '', cause, source } = options ?? {}
    super(
      printable(operation === '' ? String(message) : `${operation}: ${String(message)}`),
      cause === undefined ? undefined : { cause },
    )
    this._tag = tag
    this.operation = operation
    if (source !== undefined) this.source = source
  }

  /**
   * The tag, operation, message and source, as `JSON.stringify` writes them. The cause and the stack are left out.
   *
   * @example
   * ```ts
   * new AudioError('IoError', 'no disk').toJSON() // => { _tag: 'IoError', operation: '', message: 'no disk' }
   * ```
   */
  toJSON(): AudioErrorJson {
    const { _tag, operation, message, source } = this
    return { _tag, operation, message, ...(source !== undefined && { source }) }
  }

  /**
   * The error that {@link AudioError.toJSON} described, from that data once it is parsed.
   *
   * @throws `FormatError` for anything else.
   * @example
   * ```ts
   * const text = JSON.stringify(new AudioError('IoError', 'no disk', { operation: 'write' }))
   * AudioError.fromJSON(JSON.parse(text)).message // => 'write: no disk'
   * ```
   */
  static fromJSON(json: unknown): AudioError {
    const { _tag, operation, message, source } = (json ?? {}) as Partial<Record<keyof AudioErrorJson, unknown>>
    const tag = TAGS.find((known) => known === _tag)
    if (!tag || typeof operation !== 'string' || typeof message !== 'string' || typeof (source ?? '') !== 'string') {
      const rule = 'it needs a known _tag, an operation and a message; pass the parsed result of toJSON()'
      throw new AudioError('FormatError', `this is not the JSON of an AudioError: ${rule}`, { operation: 'fromJSON' })
    }
    const text =
      message.startsWith(`${operation}: `) && operation !== '' ? message.slice(operation.length + 2) : message
    return new AudioError(tag, text, { operation, source: (source as string | null) ?? undefined })
  }

  /** @hidden */
  static [Symbol.hasInstance](value: unknown): boolean {
    // The mark is the same in every copy of the package. A subclass keeps the ordinary test.
    if (this !== AudioError) return Function.prototype[Symbol.hasInstance].call(this, value)
    return typeof value === 'object' && value !== null && MARK in value
  }

  static {
    this.prototype.name = 'AudioError'
    Object.defineProperty(this.prototype, MARK, { value: true })
  }
}

/**
 * Throws an {@link AudioError}. The message gives the value, the rule and the fix; the public wrapper puts the
 * operation's name in front.
 */
export function fail(tag: AudioErrorTag, message: string, cause?: unknown): never {
  throw new AudioError(tag, message, { cause })
}
