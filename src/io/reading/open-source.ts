import { platform } from '#platform'
import { withSource } from '../../base/boundary.js'
import { asBytes } from '../../base/bytes.js'
import { describe, kindOf } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { createPacer, stopIfAborted } from '../../checks/abort.js'
import { reject } from '../../checks/arguments.js'
import { ForwardSource, type Supply } from '../../formats/bytes/forward-source.js'
import type { ByteSource } from '../../formats/bytes/source.js'
import { blobSource, fileSource, memorySource } from './seekable-sources.js'

/**
 * Where an audio file comes from: a path, a `file:` URL, its bytes, a `Blob` or `File`, a `Response` or `Request`, a web
 * stream, or any async iterable of bytes, such as a Node stream. The last three can be read once, and are closed
 * afterwards. Of a `node:http` server's request the rest is thrown away instead, so that it can still be answered.
 *
 * @category Files
 * @api type
 */
export type AudioSource =
  | string
  | URL
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  | Request
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>

const PIPE_BYTES = 1 << 16

export const has = (value: unknown, method: string | symbol): boolean =>
  typeof (value as Record<string | symbol, unknown> | null | undefined)?.[method] === 'function'
const isLocation = (value: unknown): value is string | URL => typeof value === 'string' || kindOf(value) === 'URL'
const isBlob = (value: unknown): value is Blob => has(value, 'arrayBuffer') && has(value, 'slice')
const isResponse = (value: unknown): value is Response => has(value, 'arrayBuffer') && 'bodyUsed' in (value as object)

/** A path, or a URL that is sure to be a `file:` one. */
export function checkLocation(name: string, value: unknown): string | URL {
  if (!isLocation(value) || value === '') return reject(name, value, 'a file path or a file: URL')
  if (typeof value === 'string' && value.includes('\0')) reject(name, value, 'a path, with no NUL character in it')
  const text = String(value)
  if (typeof value === 'string' && !/^([a-z][a-z\d+.-]+:\/\/|file:\/)/i.test(text)) return value
  if (/^file:/i.test(text)) return URL.canParse(text) ? new URL(text) : reject(name, text, 'a well-formed file: URL')
  const fix = 'use a path or a file: URL, or fetch it yourself and read the Response'
  return fail('UnsupportedError', `${name} is ${describe(text)}, and this library opens no connection; ${fix}`)
}

/** Whether a source of this kind can be opened twice. A path may still turn out to be a pipe. */
function canReopen(source: AudioSource): boolean {
  return isLocation(source) || asBytes(source) !== undefined || isBlob(source)
}

/** It counts what has arrived, and pauses now and then, since a producer that is always ready never lets a timer run. */
export function forwardSource(supply: Supply, signal: AbortSignal | undefined): ByteSource {
  const pace = createPacer(signal)
  async function next(): ReturnType<Supply['next']> {
    await pace()
    return supply.next()
  }
  return new ForwardSource({ next, cancel: () => supply.cancel() }, signal)
}

async function openPath(location: string | URL, signal: AbortSignal | undefined): Promise<ByteSource> {
  const path = await platform.resolvePath(location)
  const file = await platform.openFile(path, signal)
  if (file.size !== undefined) return fileSource(file, file.size, path, signal)
  const room = new Uint8Array(PIPE_BYTES)
  const next: Supply['next'] = async () => {
    const count = await file.read(room, null)
    return { done: count === 0, value: room.subarray(0, count) }
  }
  return forwardSource({ next, cancel: () => file.close() }, signal)
}

function failUsed(what: string): never {
  const fix = 'keep its bytes instead'
  return fail('UnsupportedError', `the ${what} has been read already, and can be read only once; ${fix}`)
}

const usedStreams = new WeakSet<object>()

/** A request that `node:http` received. A client's response has no method. */
const isServerRequest = (stream: object): boolean =>
  'httpVersion' in stream && typeof (stream as { method?: unknown }).method === 'string'

/** Closing a request would drop its connection, and the server's answer with it. So the rest is read and thrown away. */
async function drain(iterator: AsyncIterator<unknown>): Promise<void> {
  try {
    while (!(await iterator.next()).done);
  } catch {
    // The sender gave up.
  }
}

export function supplyOf(stream: ReadableStream<unknown> | AsyncIterable<unknown>): Supply {
  if (usedStreams.has(stream)) failUsed('stream')
  if ('getReader' in stream) {
    if (stream.locked) failUsed('stream')
    const reader = stream.getReader()
    return { next: () => reader.read(), cancel: () => reader.cancel() }
  }
  const iterator = stream[Symbol.asyncIterator]()
  // An iterable that makes a fresh pass each time is not used up.
  if (has(stream, 'destroy') || has(stream, 'next')) usedStreams.add(stream)
  return {
    next: () => Promise.resolve(iterator.next()),
    cancel() {
      if (isServerRequest(stream)) return void drain(iterator)
      // A Node stream's iterator would wait for the read in progress first.
      ;(stream as { destroy?: () => void }).destroy?.()
      return iterator.return?.()
    },
  }
}

function openResponse(response: Response, signal: AbortSignal | undefined): ByteSource {
  if (response.bodyUsed) failUsed('Response')
  const source = response.body ? forwardSource(supplyOf(response.body), signal) : memorySource(new Uint8Array(0))
  if (response.ok !== false) return source
  void source.close()
  return fail('IoError', `the Response has status ${response.status}, so it holds no audio; check its address`)
}

/** The caller closes it. */
export async function openSource(source: AudioSource, signal?: AbortSignal): Promise<ByteSource> {
  if (canReopen(source)) stopIfAborted(signal)
  if (isLocation(source)) return openPath(checkLocation('source', source), signal)
  const bytes = asBytes(source)
  if (bytes) return memorySource(bytes, signal)
  if (isBlob(source)) return blobSource(source, signal)
  if (isResponse(source)) return openResponse(source, signal)
  if (has(source, 'getReader') || has(source, Symbol.asyncIterator)) {
    return forwardSource(supplyOf(source as AsyncIterable<Uint8Array>), signal)
  }
  return reject('source', source, "a path, a file: URL, a file's bytes, a Blob, a Response or a stream of bytes")
}

/** Opens the source for `job`, whose errors then name the file. The job closes it. */
export async function withSourceOpened<A>(
  from: AudioSource,
  signal: AbortSignal | undefined,
  job: (source: ByteSource) => Promise<A>,
): Promise<A> {
  const path = isLocation(from) ? await platform.resolvePath(checkLocation('source', from)) : undefined
  try {
    return await job(await openSource(path ?? from, signal))
  } catch (error) {
    throw withSource(error, path)
  }
}
