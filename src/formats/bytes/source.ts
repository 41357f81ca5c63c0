/** How far a forward-only source can go back from the position of its latest `read`. */
export const LOOK_BACK_BYTES = 1 << 18

/**
 * Reads bytes by position. A result is shorter than requested only at the end of the source; it stays valid and must
 * not be modified. Memory use depends on the bytes that exist, never on the length requested. Make one call at a time.
 * Every call checks the abort signal.
 */
export interface ByteSource {
  /** The size in bytes. A forward-only source knows it only once it has reached its end. */
  readonly size: number | undefined
  readonly seekable: boolean
  /** How many bytes a forward-only source has received. Reading up to there needs no waiting. */
  readonly receivedBytes?: number
  /** The absolute path, if this is a regular file. */
  readonly path?: string
  /** A forward-only source discards bytes that are more than {@link LOOK_BACK_BYTES} before `position`. */
  read(position: number, length: number): Promise<Uint8Array>
  /** Like `read`, but discards nothing. Use it for headers, since another decoder may have to restart from byte 0. */
  peek(position: number, length: number): Promise<Uint8Array>
  /** Fills all of `target` if that needs no waiting, and returns whether it did. */
  readNow?(target: Uint8Array, position: number): boolean
  /** Never fails, and may be called twice. */
  close(): Promise<void>
}

/** Yields the bytes from `start` to the end, in pieces of `length` bytes. The last may be shorter. */
export async function* readInPieces(source: ByteSource, start = 0, length = 1 << 16): AsyncGenerator<Uint8Array> {
  for (let position = start; ; position += length) {
    const bytes = await source.read(position, length)
    if (bytes.length > 0) yield bytes
    if (bytes.length < length) return
  }
}

export interface WindowSize {
  /** The parser cannot go on with fewer bytes. */
  readonly needed: number
  /** More would be of no use yet. */
  readonly wanted: number
}

/** Reads the bytes that are wanted. From a live source it waits only for those needed, and adds what has arrived. */
export async function readWindow(
  source: ByteSource,
  position: number,
  { needed, wanted }: WindowSize,
  isLive = false,
): Promise<{ readonly bytes: Uint8Array; readonly isEnd: boolean }> {
  const length = isLive && !source.seekable ? needed : wanted
  const bytes = await source.read(position, length)
  const available = Math.min(wanted, (source.receivedBytes ?? 0) - position)
  if (available > length) return { bytes: await source.read(position, available), isEnd: false }
  return { bytes, isEnd: bytes.length < length }
}
