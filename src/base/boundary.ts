// Wraps the public calls, so that any error inside one reaches the caller as an AudioError that names the call.
import type { Either } from 'fp-ts/lib/Either.js'
import type { Option } from 'fp-ts/lib/Option.js'
import { describe, kindOf } from './describe.js'
import { AudioError, fail, type AudioErrorTag } from './errors.js'

const OUT_OF_MEMORY = /alloc|invalid (typed )?array( buffer)? length|invalid string length|string longer|out of memory/i

/** `foreignTag` is for errors that are not ours: those of a caller's callback, or of the system. */
export function toAudioError(operation: string, error: unknown, foreignTag: AudioErrorTag): AudioError {
  if (error instanceof AudioError) {
    return error.operation === ''
      ? new AudioError(error._tag, error.message, { operation, cause: error.cause, source: error.source })
      : error
  }
  const text = error instanceof Error ? error.message : typeof error === 'string' ? error : 'see `cause`'
  if (error instanceof RangeError && OUT_OF_MEMORY.test(text)) {
    const message = `the result does not fit in memory (${text}); work on a shorter stretch, or stream with open()`
    return new AudioError('LimitError', message, { operation, cause: error })
  }
  const message = foreignTag === 'ParameterError' ? `a callback or an argument threw: ${text}` : text
  return new AudioError(foreignTag, message, { operation, cause: error })
}

/** The error with `source` as its file, unless it names one already. Other errors and sources pass as they are. */
export function withSource(error: unknown, source: string | undefined): unknown {
  if (source === undefined || !(error instanceof AudioError) || error.source !== undefined || error.operation !== '')
    return error
  return new AudioError(error._tag, error.message, { cause: error.cause, source })
}

/** Options given to a call that takes none must not pass unnoticed. Other values may be the index from `Array.map`. */
function refuseOptions(surplus: unknown): void {
  if (surplus === undefined || kindOf(surplus) !== 'Object') return
  const [key] = Object.keys(surplus as object)
  if (key !== undefined)
    fail('ParameterError', `got the unknown key ${describe(key)}, and this call takes no options; leave them out`)
}

/** `surplus` is the argument after the last one that the call takes. */
export function run<A>(operation: string, job: () => A, surplus?: unknown): A {
  try {
    refuseOptions(surplus)
    return job()
  } catch (error) {
    throw toAudioError(operation, error, 'ParameterError')
  }
}

type Method = (this: unknown, ...args: unknown[]) => unknown

/** Puts each synchronous method of a hand-written class behind {@link run}, under its own name. */
export function guardMethods({ prototype }: { readonly prototype: object }): void {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name === 'constructor' || typeof value !== 'function') continue
    const method = value as Method
    const guarded: Method = function (...args) {
      return run(name, () => method.apply(this, args), args[method.length])
    }
    Object.defineProperty(prototype, name, { value: Object.defineProperty(guarded, 'name', { value: name }) })
  }
}

export async function runAsync<A>(operation: string, job: () => Promise<A>, surplus?: unknown): Promise<A> {
  try {
    refuseOptions(surplus)
    return await job()
  } catch (error) {
    throw toAudioError(operation, error, 'IoError')
  }
}

// Either is plain data, so building it here keeps fp-ts's modules out of start-up time.
export function attempt<A>(operation: string, job: () => A, surplus?: unknown): Either<AudioError, A> {
  try {
    refuseOptions(surplus)
    return { _tag: 'Right', right: job() }
  } catch (error) {
    return { _tag: 'Left', left: toAudioError(operation, error, 'ParameterError') }
  }
}

export async function attemptAsync<A>(
  operation: string,
  job: () => Promise<A>,
  surplus?: unknown,
): Promise<Either<AudioError, A>> {
  try {
    refuseOptions(surplus)
    return { _tag: 'Right', right: await job() }
  } catch (error) {
    return { _tag: 'Left', left: toAudioError(operation, error, 'IoError') }
  }
}

export function lookUp<A>(operation: string, job: () => A | undefined, surplus?: unknown): Option<A> {
  const found = attempt(operation, job, surplus)
  return found._tag === 'Right' && found.right !== undefined ? { _tag: 'Some', value: found.right } : { _tag: 'None' }
}
