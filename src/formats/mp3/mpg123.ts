import type { Plane } from '../../base/dtype.js'
import { createInstancePool, type HasHeap } from '../codecs/instance-pool.js'
import { decoding, startPackage } from '../codecs/packages.js'

export interface Mpg123 {
  /** Takes whole frames with no info frame among them, so it trims nothing. Always gives two planes. */
  decode(frames: Uint8Array): readonly Plane[]
  close(): void
}

interface PackageDecoder extends HasHeap {
  decode(frames: Uint8Array): { channelData: Plane[] }
  _getErrorMessage(code: number): string
}

const lease = /* @__PURE__ */ createInstancePool(async () => {
  const decoder = (await (await import('@audio/decode-mp3')).decoder()) as unknown as PackageDecoder
  // The package asks for this message just before it prints it and tries again, possibly for ever.
  decoder._getErrorMessage = (code) => {
    throw new Error(`mpg123 failed with code ${code}`)
  }
  return decoder
})

export async function createMpg123(): Promise<Mpg123> {
  const mpg123 = await startPackage('@audio/decode-mp3', lease)
  return {
    decode: (frames) => decoding('MP3', () => mpg123.use((decoder) => decoder.decode(frames).channelData)),
    close: () => mpg123.release(),
  }
}
