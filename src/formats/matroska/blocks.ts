// The packets in a SimpleBlock or a BlockGroup.
import { intAt, joinBytes } from '../bytes/binary.js'
import { MAX_PACKET_BYTES, type ByteReader } from '../media/byte-reader.js'
import { splitLaced, vintAt, vintWidth } from '../media/lacing.js'
import { ID, Master, parseHead, type ElementHead } from './ebml.js'
import type { TrackEntry } from './tracks.js'

const BLOCK = 0xa1
const DISCARD_PADDING = 0x75a2
const LACINGS = [undefined, 'xiph', 'fixed', 'ebml'] as const
/** Enough to see whose block it is, so that video need not be read. */
const OPENING_BYTES = 32

export interface Block {
  readonly packets: readonly Uint8Array[]
  /** In ticks from the cluster's time. */
  readonly offset: number
  /** In seconds: from the end of the last packet or, if negative, from the start of the first. */
  readonly padding: number
}

function trackNumberAt(bytes: Uint8Array, at: number): number | undefined {
  const width = vintWidth(bytes[at])
  return width <= 8 && at + width <= bytes.length ? vintAt(bytes, at, width) : undefined
}

/** `'other'` is a block of another track, and `'cut'` one that the file ends within. */
export async function readBlock(
  reader: ByteReader,
  { id, start, end }: ElementHead,
  { number, numbers, prefix }: TrackEntry,
): Promise<Block | 'other' | 'cut' | 'invalid'> {
  const isGroup = id === ID.blockGroup
  const opening = await reader.read(start, Math.min(OPENING_BYTES, end - start))
  const firstChild = isGroup ? parseHead(opening, 0) : undefined
  const owner = isGroup && firstChild?.id !== BLOCK ? undefined : trackNumberAt(opening, firstChild?.start ?? 0)
  if (owner !== undefined && owner !== number) return numbers.has(owner) ? 'other' : 'invalid'
  if (end - start > MAX_PACKET_BYTES) return 'invalid'
  const content = await reader.read(start, end - start)
  if (content.length < end - start) return 'cut'

  const group = isGroup ? new Master(content) : undefined
  const bytes = group ? group.child(BLOCK)?.bytes : content
  const stated = bytes && trackNumberAt(bytes, 0)
  if (!bytes || stated === undefined || !numbers.has(stated)) return 'invalid'
  if (stated !== number) return 'other'
  const width = vintWidth(bytes[0])
  const lacing = LACINGS[(bytes[width + 2] >> 1) & 3]
  const body = bytes.subarray(width + 3)
  const packets = lacing ? splitLaced(body, lacing) : [body]
  if (!packets || bytes.length < width + 3) return 'invalid'
  return {
    packets: prefix ? packets.map((packet) => joinBytes([prefix, packet])) : packets,
    offset: intAt(bytes, width, 2, true),
    padding: (group?.int(DISCARD_PADDING) ?? 0) / 1e9,
  }
}
