/** How far before its latest `read` a forward-only source can still go. */
export const LOOK_BACK_BYTES = 1 << 18

/**
 * Bytes by position. Results are shorter than asked only at the end, stay valid, and must not be changed. Memory follows
 * the bytes that exist, never the length asked for. Make one call at a time. Every call heeds the abort signal.
 */
export interface ByteSource {
  /** A forward-only source learns it on meeting its end. */
  readonly size: number | undefined
  readonly seekable: boolean
  /** The absolute path, if this is a regular file. */
  readonly path?: string
  /** A forward-only source forgets what lies over {@link LOOK_BACK_BYTES} before `position`. */
  read(position: number, length: number): Promise<Uint8Array>
  /** Like `read`, but forgets nothing: for headers, after which another decoder may have to start from byte 0. */
  peek(position: number, length: number): Promise<Uint8Array>
  /** Fills all of `target` if that can be done without waiting, and says whether it was. */
  readNow?(target: Uint8Array, position: number): boolean
  /** Never fails, and may be called twice. */
  close(): Promise<void>
}

/** The bytes from `start` to the end, in pieces of `length` but for the last. */
export async function* readInPieces(source: ByteSource, start = 0, length = 1 << 16): AsyncGenerator<Uint8Array> {
  for (let position = start; ; position += length) {
    const bytes = await source.read(position, length)
    if (bytes.length > 0) yield bytes
    if (bytes.length < length) return
  }
}
