/** Where an encoder puts a file. Make one call at a time; the bytes may be reused once it has resolved. */
export interface ByteSink {
  /** The bytes written so far. */
  readonly size: number
  write(bytes: Uint8Array): Promise<void>
  /** Overwrites bytes that were written before. A pipe has none, so its header must be valid as first written. */
  patch?(position: number, bytes: Uint8Array): Promise<void>
}
