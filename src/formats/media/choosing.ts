// What the demuxers say about a file's tracks.
import { fail } from '../../base/errors.js'
import type { DecodeContext } from '../format.js'
import type { Packet, Track } from './track.js'

/** The first of the audio tracks that a player would choose, or else the first. */
export function chooseTrack<A>(
  name: string,
  tracks: readonly A[],
  isDefault: (track: A) => boolean,
  { warn, inform = warn }: DecodeContext,
): A {
  if (tracks.length === 0) fail('FormatError', `the ${name} file has no audio track; give one with sound`)
  const index = Math.max(0, tracks.findIndex(isDefault))
  const which = index === 0 ? 'the first' : `number ${index + 1}, the default,`
  if (tracks.length > 1) inform(`the ${name} file has ${tracks.length} audio tracks; only ${which} was read`)
  return tracks[index]
}

export function failEncrypted(name: string): never {
  return fail('UnsupportedError', `the audio of the ${name} file is encrypted; get a copy without protection`)
}

/** Lets a codec see the first packets, which are then given again. */
export class PacketQueue implements AsyncIterator<Packet, string | undefined> {
  readonly #seen: IteratorResult<Packet, string | undefined>[] = []

  constructor(readonly rest: Track['packets']) {}

  /** The packet with this number, counting from 0. Call it only before `next`. */
  readonly peek = async (index: number): Promise<Uint8Array | undefined> => {
    while (this.#seen.length <= index && !this.#seen.at(-1)?.done) this.#seen.push(await this.rest.next())
    const result = this.#seen.at(index)
    return !result || result.done ? undefined : result.value.bytes
  }

  next(): Promise<IteratorResult<Packet, string | undefined>> {
    const seen = this.#seen.shift()
    return seen ? Promise.resolve(seen) : this.rest.next()
  }
}
