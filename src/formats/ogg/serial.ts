// Chained Ogg files need different serial numbers, yet the same audio must give the same bytes. So the number is a
// hash of how the file begins, up to and including its first sound.
import { bytesOfPlane } from '../../base/bytes.js'
import type { Plane } from '../../base/dtype.js'
import { crc32 } from '../codecs/crc.js'

/** The first block of sound may hold only its first sample, so one more is needed. */
const SOUNDING_BLOCKS = 2
/** Nothing can be written until the number is known, so this bounds what waits: 25 minutes of 8,192 frames at 44.1 kHz. */
const MAX_BLOCKS = 8192

export class SerialHash {
  #hash: number
  #blockCount = 0
  #soundingCount = 0

  /** `settings` is whatever else tells two files apart, such as their tags. */
  constructor(settings: Uint8Array) {
    // From a start of 0, any number of zeros would hash to 0.
    this.#hash = crc32(settings) | 1
  }

  add(planes: readonly Plane[]): void {
    for (const plane of planes) this.#hash = crc32(bytesOfPlane(plane), this.#hash)
    this.#blockCount++
    const isSounding = (plane: Plane): boolean => plane.some((sample) => sample !== plane[0])
    if (this.#soundingCount > 0 || planes.some(isSounding)) this.#soundingCount++
  }

  get isSettled(): boolean {
    return this.#soundingCount >= SOUNDING_BLOCKS || this.#blockCount >= MAX_BLOCKS
  }

  get serial(): number {
    return this.#hash >>> 1
  }
}
