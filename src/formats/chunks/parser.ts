// A header parser is a generator that asks for bytes, so one parser serves files, streams and the synchronous calls.
import type { ByteSource } from '../bytes/source.js'
import type { DecodeContext } from '../format.js'

/** A request for bytes, or a notice that everything up to `passTo` (maybe Infinity) is samples and can be skipped. */
export type Request = BytesRequest | { readonly passTo: number }

interface BytesRequest {
  readonly position: number
  readonly length: number
  /** For live input: wait only for this many bytes, and add those that have arrived, up to `length`. */
  readonly needed?: number
}

export type Parser<A> = Generator<Request, A, Uint8Array>

export interface ParseContext extends Omit<DecodeContext, 'abort'> {
  /** `input.size` is known once a request has reached the end of the source. */
  readonly input: Pick<ByteSource, 'size' | 'seekable'>
  readonly wantsMetadata: boolean
}

export function* bytesAt(position: number, length: number): Parser<Uint8Array> {
  return yield { position, length }
}

/** Whether the file has at least this many bytes. */
export function* reaches(size: number): Parser<boolean> {
  return (yield* bytesAt(size - 1, 1)).length === 1
}

export function parseBytes<A>(parser: Parser<A>, bytes: Uint8Array): A {
  let step = parser.next()
  while (!step.done) {
    const request = step.value
    step =
      'passTo' in request ? parser.next() : parser.next(bytes.subarray(request.position).subarray(0, request.length))
  }
  return step.value
}

export async function answer(request: Request, source: ByteSource): Promise<Uint8Array> {
  if ('passTo' in request) return source.read(request.passTo, 0)
  const { position, length, needed = length } = request
  const bytes = await source.peek(position, needed)
  const available = Math.min(length, (source.receivedBytes ?? Infinity) - position)
  return available > needed ? source.peek(position, available) : bytes
}

/** Runs a parser on a source. A forward-only source discards the samples that the parser skips. */
export async function parseSource<A>(parser: Parser<A>, source: ByteSource): Promise<A> {
  let step = parser.next()
  while (!step.done) step = parser.next(await answer(step.value, source))
  return step.value
}
