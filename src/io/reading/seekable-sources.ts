import { fail } from '../../base/errors.js'
import { unclearedBuffer } from '../../base/uncleared.js'
import { createPacer, stopIfAborted } from '../../checks/abort.js'
import type { ByteSource } from '../../formats/bytes/source.js'
import type { OpenFile } from '../platform/types.js'

/** Small reads share one fetch of this size, so a header costs one trip to the disk. */
const WINDOW_BYTES = 1 << 14
/** Node takes a length of 31 bits. */
const MAX_BYTES_PER_READ = 1 << 30

type Fetch = (position: number, length: number) => Promise<Uint8Array>

export function memorySource(bytes: Uint8Array, signal?: AbortSignal): ByteSource {
  const pace = createPacer(signal)
  const read: Fetch = async (position, length) => {
    await pace()
    return bytes.subarray(position, position + length)
  }
  return { size: bytes.length, seekable: true, read, peek: read, close: () => Promise.resolve() }
}

function windowed(size: number, fetch: Fetch, signal: AbortSignal | undefined): Fetch {
  let window: Uint8Array = new Uint8Array(0)
  let start = 0
  const pace = createPacer(signal)
  return async (position, asked) => {
    await pace()
    const length = Math.min(asked, size - position)
    if (length <= 0) return new Uint8Array(0)
    if (position < start || position + length > start + window.length) {
      if (length >= WINDOW_BYTES) return fetch(position, length)
      window = await fetch(position, Math.min(WINDOW_BYTES, size - position))
      start = position
    }
    return window.subarray(position - start, position - start + length)
  }
}

export function blobSource(blob: Blob, signal?: AbortSignal): ByteSource {
  const fetch: Fetch = async (position, length) =>
    new Uint8Array(await blob.slice(position, position + length).arrayBuffer())
  const read = windowed(blob.size, fetch, signal)
  return { size: blob.size, seekable: true, read, peek: read, close: () => Promise.resolve() }
}

export function fileSource(file: OpenFile, size: number, path: string, signal?: AbortSignal): ByteSource {
  async function fetch(position: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(unclearedBuffer(length))
    for (let done = 0; done < length;) {
      const count = await file.read(bytes.subarray(done, done + MAX_BYTES_PER_READ), position + done)
      if (count === 0) fail('IoError', `'${path}' shrank while it was being read; read it again once it is finished`)
      done += count
    }
    return bytes
  }
  function readNow(target: Uint8Array, position: number): boolean {
    stopIfAborted(signal)
    return file.readNow(target, position) === target.length
  }
  const read = windowed(size, fetch, signal)
  return { size, seekable: true, path, read, peek: read, readNow, close: () => file.close() }
}
