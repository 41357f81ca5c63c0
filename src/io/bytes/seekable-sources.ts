import { fail } from '../../base/errors.js'
import { stopIfAborted } from '../abort.js'
import type { OpenFile } from '../platform/types.js'
import type { ByteSource } from './source.js'

/** Small reads share one fetch of this size, so a header costs one trip to the disk. */
const WINDOW_BYTES = 1 << 16
/** Up to this size, one fetch of everything is cheaper than two. */
const SMALL_FILE_BYTES = 1 << 19

type Fetch = (position: number, length: number) => Promise<Uint8Array>

export function memorySource(bytes: Uint8Array, signal?: AbortSignal): ByteSource {
  const read: Fetch = (position, length) =>
    new Promise((resolve) => {
      stopIfAborted(signal)
      resolve(bytes.subarray(position, position + length))
    })
  return { size: bytes.length, seekable: true, read, peek: read, close: () => Promise.resolve() }
}

function windowed(size: number, fetch: Fetch, signal: AbortSignal | undefined): Fetch {
  let window: Uint8Array = new Uint8Array(0)
  let start = 0
  return async (position, asked) => {
    stopIfAborted(signal)
    const length = Math.min(asked, size - position)
    if (length <= 0) return new Uint8Array(0)
    if (position < start || position + length > start + window.length) {
      if (length >= WINDOW_BYTES && size > SMALL_FILE_BYTES) return fetch(position, length)
      const from = size > SMALL_FILE_BYTES ? position : 0
      window = await fetch(from, size > SMALL_FILE_BYTES ? Math.min(WINDOW_BYTES, size - from) : size)
      start = from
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
  async function readInto(room: Uint8Array, position: number): Promise<Uint8Array> {
    stopIfAborted(signal)
    const target = room.subarray(0, Math.max(0, size - position))
    for (let done = 0; done < target.length;) {
      const count = await file.read(target.subarray(done), position + done)
      if (count === 0) fail('IoError', `'${path}' shrank while it was being read; read it again once it is finished`)
      done += count
    }
    return target
  }
  const read = windowed(size, (position, length) => readInto(new Uint8Array(length), position), signal)
  const source = { size, seekable: true, path, read, peek: read, close: () => file.close() }
  return size > SMALL_FILE_BYTES ? { ...source, readInto } : source
}
