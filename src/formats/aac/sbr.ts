// HE-AAC may say nothing of itself in the header, which then states half the true rate. Its SBR data is in a fill
// element at the end of each packet, so reading backwards finds it without decoding the spectrum before it.
import { BitReader } from '../media/bits.js'
import type { PeekPacket } from '../media/codecs/description.js'
import { END } from './channels.js'

const FILL = 6
const LONG_COUNT = 15
const MAX_FILL_BYTES = LONG_COUNT + 254
const SBR_TYPES = [13, 14]
/** At a constant bitrate, padding may follow the SBR data. */
const MAX_PADDING_ELEMENTS = 4
/** About one plain packet in fifty passes by chance, so this many different ones must. */
const PACKETS_TO_TRUST = 4
const MAX_PEEKED_PACKETS = 16

/** Whether a fill element of SBR data ends at bit `end`, or ends where padding that reaches there begins. */
function endsInSbr(packet: Uint8Array, end: number, paddingLeft: number): boolean {
  for (let count = 0; count <= MAX_FILL_BYTES; count++) {
    // A count of 14 has both forms.
    for (const isLong of count === LONG_COUNT - 1 ? [false, true] : [count >= LONG_COUNT]) {
      const start = end - 8 * count - (isLong ? 15 : 7)
      if (start < 0) return false
      const bits = new BitReader(packet, start)
      if (bits.read(3) !== FILL || bits.read(4) !== (isLong ? LONG_COUNT : count)) continue
      if (isLong && bits.read(8) !== count - LONG_COUNT + 1) continue
      const type = count > 0 ? bits.read(4) : 0
      if (SBR_TYPES.includes(type)) return true
      if (type <= 1 && paddingLeft > 0 && endsInSbr(packet, start, paddingLeft - 1)) return true
    }
  }
  return false
}

function holdsSbr(packet: Uint8Array): boolean {
  const lastByte = packet.findLastIndex(Boolean)
  const end = 8 * lastByte + Math.clz32(packet[lastByte] & -packet[lastByte]) - 23 - 3
  return end > 0 && new BitReader(packet, end).read(3) === END && endsInSbr(packet, end, MAX_PADDING_ELEMENTS)
}

/** Looks at no more packets than it must, since a live source makes it wait for each. */
export async function detectSbr(peek: PeekPacket): Promise<boolean> {
  const matches = new Set<string>()
  let [hits, misses] = [0, 0]
  for (let index = 0; index < MAX_PEEKED_PACKETS; index++) {
    const packet = await peek(index)
    if (!packet) break
    if (holdsSbr(packet)) {
      hits++
      if (matches.add(packet.subarray(-MAX_FILL_BYTES).join()).size === PACKETS_TO_TRUST) return true
    } else if (++misses === PACKETS_TO_TRUST) return false
  }
  return hits > misses
}
