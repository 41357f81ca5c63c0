import type { Plane } from '../../../base/dtype.js'
import { decoding, startPackage } from '../packages.js'

/** Takes whole frames with no info frame among them, so it trims nothing. Always gives two planes. */
export type Mpg123 = (frames: Uint8Array) => readonly Plane[]

/** Each decoder has a WebAssembly instance of its own, which the garbage collector takes. */
export async function createMpg123(): Promise<Mpg123> {
  const decoder = await startPackage('@audio/decode-mp3', async () => (await import('@audio/decode-mp3')).decoder())
  // The package asks for this message just before it prints it and tries again, possibly for ever.
  Object.assign(decoder, {
    _getErrorMessage(code: number): never {
      throw new Error(`mpg123 failed with code ${code}`)
    },
  })
  return (frames) => decoding('MP3', () => decoder.decode(frames).channelData as Float32Array<ArrayBuffer>[])
}
