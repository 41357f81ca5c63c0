import { platform } from '#platform'
import { joinBytes } from '../../formats/bytes/binary.js'
import type { ByteSink } from '../../formats/bytes/sink.js'
import type { AtomicFileOptions } from '../platform/types.js'

/** Nothing shows at the destination until `commit`. */
export interface AtomicSink extends ByteSink {
  commit(): Promise<void>
  /** Never fails, and may be called twice. */
  discard(): Promise<void>
}

/** Smaller writes are gathered, since each costs a trip to the thread pool. */
const GATHER_BYTES = 1 << 16

export async function openFileSink(path: string, options?: AtomicFileOptions): Promise<AtomicSink> {
  const file = await platform.createAtomicFile(path, options)
  let gathered: Uint8Array[] = []
  let flushed = 0
  let size = 0
  function flush(): Promise<void> {
    const writing = file.write(gathered.length === 1 ? gathered[0] : joinBytes(gathered), flushed)
    gathered = []
    flushed = size
    return writing
  }
  return {
    get size() {
      return size
    },
    async write(bytes) {
      if (bytes.length >= GATHER_BYTES && gathered.length > 0) await flush()
      size += bytes.length
      const isFull = size - flushed >= GATHER_BYTES
      gathered.push(isFull ? bytes : new Uint8Array(bytes))
      if (isFull) await flush()
    },
    async patch(position, bytes) {
      await flush()
      await file.write(bytes, position)
    },
    async commit() {
      await flush()
      await file.commit()
    },
    discard: () => file.discard(),
  }
}

interface MemorySink extends AtomicSink {
  /** Everything written, in a buffer of its own. */
  bytes(): Uint8Array<ArrayBuffer>
}

export function createMemorySink(): MemorySink {
  const parts: Uint8Array[] = []
  const patches: [number, Uint8Array][] = []
  let size = 0
  return {
    get size() {
      return size
    },
    write(bytes) {
      parts.push(new Uint8Array(bytes))
      size += bytes.length
      return Promise.resolve()
    },
    patch(position, bytes) {
      patches.push([position, new Uint8Array(bytes)])
      return Promise.resolve()
    },
    commit: () => Promise.resolve(),
    discard: () => Promise.resolve(),
    bytes() {
      const joined = joinBytes(parts)
      for (const [position, bytes] of patches) joined.set(bytes, position)
      return joined
    },
  }
}

/** Hands each piece to `send`, which may keep it, and waits for that. What was sent cannot be patched or discarded. */
export function createPipeSink(send: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>): AtomicSink {
  let size = 0
  return {
    get size() {
      return size
    },
    write(bytes) {
      size += bytes.length
      return bytes.length > 0 ? send(new Uint8Array(bytes)) : Promise.resolve()
    },
    commit: () => Promise.resolve(),
    discard: () => Promise.resolve(),
  }
}
