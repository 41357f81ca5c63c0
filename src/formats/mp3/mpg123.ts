import type { Plane } from '../../base/dtype.js'
import { createInstancePool, type HasHeap } from '../codecs/instance-pool.js'
import { decoding, startPackage } from '../codecs/packages.js'

export interface Mpg123 {
  /** Decodes whole frames, which must not include an info frame, so nothing is trimmed. Always returns two planes. */
  decode(frames: Uint8Array): readonly Plane[]
  close(): void
}

interface PackageDecoder extends HasHeap {
  decode(frames: Uint8Array): { channelData: Plane[] }
  _getErrorMessage(code: number): string
}

const lease = /* @__PURE__ */ createInstancePool(async () => {
  const decoder = (await (await import('@audio/decode-mp3')).decoder()) as unknown as PackageDecoder
  // On an error the package calls this, prints the message and retries, possibly for ever. Throwing here stops that.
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
