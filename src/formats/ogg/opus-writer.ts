// Writes Ogg Opus (RFC 7845). Nothing is patched afterwards, so a pipe gets the same bytes as a file.
import { counted, listChoices } from '../../base/describe.js'
import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkNumber } from '../../checks/arguments.js'
import { asciiBytes, joinBytes, littleEndian } from '../bytes/binary.js'
import type { ByteSink } from '../bytes/sink.js'
import { inEvenBlocks } from '../codecs/even-blocks.js'
import { createStreamEncoders, PACKETS_PER_SECOND, type StreamSettings } from '../codecs/libopus.js'
import { checkLevels } from '../codecs/lossy.js'
import type { EncodeContext, Encoder } from '../format.js'
import { oggComment } from './metadata.js'
import { chooseMapping, joinStreams, type OpusMapping } from './opus-mapping.js'
import { PageWriter } from './packets.js'
import { SerialHash } from './serial.js'

const RATES = [8000, 12_000, 16_000, 24_000, 48_000]
/** Positions count frames at this rate, whatever the encoder's. */
const GRANULE_RATE = 48_000
const PACKET_GRANULES = GRANULE_RATE / PACKETS_PER_SECOND
const BLOCK_PACKETS = 8
const PAGE_BYTES = 4096
/** In kbit/s. */
const MIN_CHANNEL_BITRATE = 6
const MAX_CHANNEL_BITRATE = 256
/** A packet whose first byte is lower uses the speech mode, which works on 16-bit samples. */
const FIRST_MUSIC_BYTE = 0x80

function checkRate(sampleRate: number): void {
  if (RATES.includes(sampleRate)) return
  const fix = `call resample(${RATES.find((rate) => rate > sampleRate) ?? GRANULE_RATE}) first`
  fail('UnsupportedError', `the sample rate is ${sampleRate} Hz and Opus holds ${listChoices(RATES)}; ${fix}`)
}

/** The bitrate is checked here, since libopus would silently use the nearest that it has. */
function settingsOf({ streams }: OpusMapping, { signal, options }: EncodeContext): StreamSettings[] {
  const { channelCount, sampleRate } = signal
  // A pair needs half as much again as one channel.
  const shares = streams.map(({ length }) => (length + 1) / 2)
  const shareCount = shares.reduce((sum, share) => sum + share)
  const bitrate = checkNumber(
    `bitrate, in kbit/s for ${counted(channelCount, 'channel')},`,
    options.bitrate ?? shareCount * (16 + sampleRate / 1000),
    { min: MIN_CHANNEL_BITRATE * (streams.length > 1 ? channelCount : 1), max: MAX_CHANNEL_BITRATE * channelCount },
  )
  return streams.map(({ length }, i) => ({
    channelCount: length,
    bitrate: Math.round((1000 * bitrate * shares[i]) / shareCount),
  }))
}

/** Lays packets out in pages of up to a second. The last is held back, since its position gives the length. */
class OpusMuxer {
  readonly #pages: PageWriter
  #packets: Uint8Array[] = []
  #byteCount = 0
  #granule = 0

  constructor(serial: number) {
    this.#pages = new PageWriter(serial)
  }

  headers(packets: readonly Uint8Array[]): Uint8Array {
    return joinBytes(packets.map((packet) => this.#pages.write([packet], 0)))
  }

  add(packets: readonly Uint8Array[]): Uint8Array {
    const pages: Uint8Array[] = []
    for (const packet of packets) {
      const isFull = this.#byteCount + packet.length > PAGE_BYTES || this.#packets.length >= PACKETS_PER_SECOND
      if (isFull && this.#packets.length > 0) {
        pages.push(this.#pages.write(this.#packets.splice(0), this.#granule))
        this.#byteCount = 0
      }
      this.#packets.push(packet)
      this.#byteCount += packet.length
      this.#granule += PACKET_GRANULES
    }
    return joinBytes(pages)
  }

  finish(granule: number): Uint8Array {
    return this.#pages.write(this.#packets, granule, true)
  }
}

export async function createOpusEncoder(sink: ByteSink, context: EncodeContext): Promise<Encoder> {
  const { signal, warn } = context
  const { sampleRate, channelCount } = signal
  checkRate(sampleRate)
  const mapping = chooseMapping(signal, warn)
  const settings = settingsOf(mapping, context)
  const tags = joinBytes([asciiBytes('OpusTags'), oggComment(context, 'Opus')])
  let encoders = await createStreamEncoders(sampleRate, settings)
  const packetFrames = sampleRate / PACKETS_PER_SECOND
  const granulesOf = (frameCount: number): number => frameCount * (GRANULE_RATE / sampleRate)
  const hash = new SerialHash(joinBytes([tags, mapping.bytes, asciiBytes(JSON.stringify([sampleRate, settings]))]))
  const silence = new Array<Plane>(channelCount).fill(new Float32Array(0))
  /** The packets that are not yet in the muxer, which needs the serial number. */
  const waiting: Uint8Array[] = []
  let muxer: OpusMuxer | undefined
  let preSkip = granulesOf(encoders[0].lookAhead)
  let packetCount = 0

  function encodePacket(planes: readonly Plane[]): void {
    const packets = mapping.streams.map((channels, i) => {
      const own = channels.map((channel) => planes[channel])
      const packet = encoders[i].encode(own)
      if (packet[0] < FIRST_MUSIC_BYTE && own.some((plane) => plane.some((sample) => Math.abs(sample) > 1)))
        warn("samples past full scale were clipped by Opus's speech mode; call normalize() first")
      return packet
    })
    waiting.push(joinStreams(packets))
    packetCount++
  }

  async function flush(): Promise<OpusMuxer> {
    if (!muxer) {
      const fields = [[1, channelCount], littleEndian(preSkip, 2), littleEndian(sampleRate, 4), [0, 0], mapping.bytes]
      muxer = new OpusMuxer(hash.serial)
      await sink.write(muxer.headers([joinBytes([asciiBytes('OpusHead'), ...fields]), tags]))
    }
    const pages = muxer.add(waiting.splice(0))
    if (pages.length > 0) await sink.write(pages)
    return muxer
  }

  const encoder = inEvenBlocks(signal, BLOCK_PACKETS * packetFrames, {
    async encode(block) {
      block.forEach(checkLevels)
      if (!muxer) hash.add(block)
      // ffmpeg cannot trim both ends within one packet, so a shorter clip is delayed into the next with silence.
      const room = packetFrames - encoders[0].lookAhead
      const isShort = packetCount === 0 && block[0].length < room
      if (isShort) preSkip = PACKET_GRANULES
      const planes = isShort ? block.map((plane) => Float32Array.of(...new Float32Array(room), ...plane)) : block
      for (let at = 0; at < planes[0].length; at += packetFrames)
        encodePacket(planes.map((plane) => plane.subarray(at, at + packetFrames)))
      if (hash.isSettled) await flush()
    },
    async finish(frameCount) {
      const end = preSkip + granulesOf(frameCount)
      while (packetCount * PACKET_GRANULES < end) encodePacket(silence)
      await sink.write((await flush()).finish(end))
    },
  })
  return { ...encoder, close: () => void (encoders = []) }
}
