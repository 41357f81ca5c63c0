import type { ByteSource } from './source.js'

/** A source that can tell how far it can be read without waiting. */
export interface ArrivingSource extends ByteSource {
  readonly arrivedBytes?: number
}

/** Waits for `min` bytes, and gives as many more, up to `max`, as have arrived. Fewer than `min` mean the end. */
export async function readArrived(
  source: ArrivingSource,
  position: number,
  min: number,
  max: number,
): Promise<Uint8Array> {
  if (source.arrivedBytes !== undefined) await source.read(position, min)
  return source.read(position, Math.max(min, Math.min(max, (source.arrivedBytes ?? Infinity) - position)))
}
