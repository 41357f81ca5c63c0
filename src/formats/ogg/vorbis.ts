// The Vorbis I headers, and decoding by libvorbis.
import { fail } from '../../base/errors.js'
import type { Signal } from '../../value/signal.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { createInstancePool, type HasHeap } from '../codecs/instance-pool.js'
import { decoding, startPackage } from '../codecs/packages.js'
import { inSpeakerOrder, lossySignal, type OggCodec, type PacketDecoder } from './codec.js'

/** The package's private packet decoder. Its public API parses Ogg itself, and hides damage or throws on it. */
interface Libvorbis extends HasHeap {
  _firstPage: boolean
  readonly _errorsLength: { readonly buf: Int32Array }
  sendSetupHeader(packet: Uint8Array): void
  initDsp(): void
  decodePackets(packets: readonly Uint8Array[]): { channelData: Float32Array<ArrayBuffer>[] }
}

export const COMMENT_PREFIX = '\x03vorbis'
const MODE_BITS = 41

function failOnHeaders(): never {
  return fail('FormatError', 'the Vorbis headers are invalid; get another copy of the file')
}

/**
 * Whether each mode uses the long block. The modes are last in the setup header, so reading backwards avoids parsing
 * the codebooks: each mode contains 32 zero bits, and the mode count precedes them.
 */
function readModes(setup: Uint8Array): boolean[] {
  const bitsAt = (start: number, width: number): number =>
    (uintAt(setup, start >> 3, 3) >> (start & 7)) & ((1 << width) - 1)
  const lastByte = setup.findLastIndex(Boolean)
  const framingBit = 8 * lastByte + 31 - Math.clz32(setup[lastByte])
  const flags: boolean[] = []
  let modes: boolean[] | undefined
  for (let at = framingBit - MODE_BITS; at > 64 && flags.length < 64; at -= MODE_BITS) {
    if (bitsAt(at + 1, 16) !== 0 || bitsAt(at + 17, 16) !== 0 || bitsAt(at + 33, 8) > 63) break
    flags.unshift(bitsAt(at, 1) === 1)
    if (bitsAt(at - 6, 6) === flags.length - 1) modes = [...flags]
  }
  return modes ?? failOnHeaders()
}

const lease = /* @__PURE__ */ createInstancePool(async () => {
  const outer: unknown = await (await import('@audio/decode-vorbis')).decoder()
  return (outer as { _decoder: Libvorbis })._decoder
})

async function createDecoder(identification: Uint8Array, setup: Uint8Array, signal: Signal): Promise<PacketDecoder> {
  const libvorbis = await startPackage('@audio/decode-vorbis', lease)
  const use = <A>(job: (vorbis: Libvorbis) => A): A => decoding('Vorbis', () => libvorbis.use(job))
  use((vorbis) => {
    vorbis._firstPage = true
    vorbis.sendSetupHeader(identification)
    vorbis.sendSetupHeader(setup)
    if (vorbis._errorsLength.buf[0] > 0) failOnHeaders()
    vorbis.initDsp()
  })
  return {
    decode(packets) {
      const { channelData } = use((vorbis) => vorbis.decodePackets(packets))
      const planes = signal.layout.speakers.map((_, i) => channelData[i] ?? new Float32Array(0))
      return { planes: inSpeakerOrder(planes, signal), lostFrames: 0 }
    },
    close: () => libvorbis.release(),
  }
}

export function openVorbis([head, comment, setup]: readonly Uint8Array[]): OggCodec {
  const channelCount = head[11]
  const sampleRate = uintAt(head, 12, 4)
  const [short, long] = [1 << (head[28] & 15), 1 << (head[28] >> 4)]
  const isValid = channelCount > 0 && sampleRate > 0 && short >= 64 && short <= long && long <= 8192
  if (!isValid || asciiAt(comment, 0, 7) !== COMMENT_PREFIX || asciiAt(setup, 0, 7) !== '\x05vorbis') failOnHeaders()
  const modes = readModes(setup)
  const modeMask = (1 << (32 - Math.clz32(modes.length - 1))) - 1
  const isLong = (packet: Uint8Array): boolean | undefined =>
    packet.length === 0 || packet[0] & 1 ? undefined : modes[(packet[0] >> 1) & modeMask]
  const signal = lossySignal(sampleRate, channelCount)
  return {
    signal,
    tags: comment.subarray(COMMENT_PREFIX.length),
    preSkip: 0,
    granuleError: long,
    // A packet overlaps only the one before it.
    runUpFrames: 1,
    reachOf: () => 'brief',
    // An empty packet is legal and holds no audio.
    isValid: (packet) => packet.length === 0 || isLong(packet) !== undefined,
    createCounter() {
      let previous = 0
      return (packet) => {
        const isLongBlock = isLong(packet)
        if (isLongBlock === undefined) return 0
        const size = isLongBlock ? long : short
        const frames = previous > 0 ? (previous + size) / 4 : 0
        previous = size
        return frames
      }
    },
    createDecoder: () => createDecoder(head, setup, signal),
  }
}
