// Opus, with the headers of RFC 7845, decoded by libopus.
import { allocatePlanes, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { asciiAt, intAt, uintAt } from '../bytes/binary.js'
import { decoding, FFMPEG_FIX, startPackage } from '../codecs/packages.js'
import { inSpeakerOrder, lossySignal, type OggCodec, type Reach, type XiphCodec } from './codec.js'
import { takeRoom } from './opus-room.js'

const SAMPLE_RATE = 48_000
const MAX_PACKET_FRAMES = 5760
const SILENT_CHANNEL = 255
const FIRST_CELT_MODE = 16
/** Streams that were copied out of WebM have their times rounded to a millisecond. */
const GRANULE_ERROR = 48
const RUN_UP_FRAMES = 0.4 * SAMPLE_RATE
/** A packet this short holds no sound. The decoder makes up noise for it, from all that it has heard before. */
const MAX_DTX_BYTES = 2

/** The number of frames in a packet, from its first one or two bytes (RFC 6716, section 3.1). 0 if it is invalid. */
function framesOf(packet: Uint8Array): number {
  if (packet.length === 0) return 0
  const mode = packet[0] >> 3
  const length = mode < 12 ? [480, 960, 1920, 2880][mode & 3] : mode < 16 ? 480 << (mode & 1) : 120 << (mode & 3)
  const frames = length * [1, 2, 2, packet[1] & 0x3f][packet[0] & 3]
  return frames <= MAX_PACKET_FRAMES ? frames : 0
}

/**
 * CELT, the music mode, soon forgets. SILK, the speech mode, feeds its rounding errors back, so two decoders can stay
 * 0.005 apart until the speaker pauses. The first byte gives only the first stream's mode.
 */
function reachOf(packet: Uint8Array, streamCount: number): Reach {
  if (packet.length <= MAX_DTX_BYTES) return 'endless'
  return streamCount === 1 && packet[0] >> 3 >= FIRST_CELT_MODE ? 'brief' : 'lingering'
}

/** The planes of the packets that decoded, with silence put in for each of those that `failed`. */
function withSilence(planes: readonly Plane[], packets: readonly Uint8Array[], failed: ReadonlySet<number>): Plane[] {
  const lengths = packets.map(framesOf)
  const frameCount = lengths.reduce((sum, length) => sum + length, 0)
  return planes.map((plane) => {
    const whole = new Float32Array(frameCount)
    for (let i = 0, from = 0, to = 0; i < lengths.length; to += lengths[i++]) {
      if (!failed.has(i)) whole.set(plane.subarray(from, (from += lengths[i])), to)
    }
    return whole
  })
}

function failOnHeaders(): never {
  return fail('FormatError', 'the Opus headers are invalid; get another copy of the file')
}

export function openOpus([head, tags]: readonly Uint8Array[]): OggCodec {
  const codec = opusCodec(head)
  return asciiAt(tags, 0, 8) === 'OpusTags' ? { ...codec, tags: tags.subarray(8) } : failOnHeaders()
}

/** `head` is the identification header, which begins with "OpusHead". */
export function opusCodec(head: Uint8Array): XiphCodec {
  const version = head[8]
  const channels = head[9]
  const family = head[18]
  if (version > 15 || (family > 2 && family < 255)) {
    const problem = `Opus of version ${version} with channel mapping family ${family} is not built in`
    fail('UnsupportedError', `${problem}; ${FFMPEG_FIX}`)
  }
  const [streamCount, coupledStreamCount] = family === 0 ? [1, channels - 1] : head.subarray(19, 21)
  const channelMappingTable = family === 0 ? [0, 1].slice(0, channels) : [...head.subarray(21, 21 + channels)]
  const codedCount = streamCount + coupledStreamCount
  const isValid =
    channels > 0 &&
    channelMappingTable.length === channels &&
    streamCount >= Math.max(1, coupledStreamCount) &&
    codedCount <= 255 &&
    channelMappingTable.every((index) => index < codedCount || index === SILENT_CHANNEL)
  if (!isValid) failOnHeaders()
  const signal = lossySignal(SAMPLE_RATE, channels, family <= 1)
  const settings = { channels, streamCount, coupledStreamCount, channelMappingTable, outputGain: intAt(head, 16, 2) }
  return {
    signal,
    preSkip: uintAt(head, 10, 2),
    granuleError: GRANULE_ERROR,
    runUpFrames: RUN_UP_FRAMES,
    reachOf: (packet) => reachOf(packet, streamCount),
    // libopus would treat an empty packet as lost, and synthesize 120 ms for it.
    isValid: (packet) => framesOf(packet) > 0,
    createCounter: () => framesOf,
    async createDecoder() {
      const opus = await startPackage('@audio/decode-opus', async () =>
        (await import('@audio/decode-opus/core')).createOpusDecoder(),
      )
      const room = await takeRoom(Math.max(channels, codedCount))
      function close(): void {
        opus.free()
        room.leave()
      }
      try {
        decoding('Opus', () => opus.configure(settings))
      } catch (error) {
        close()
        throw error
      }
      let packetCount = 0
      return {
        decode(packets) {
          room.noteProgress()
          const { channelData, errors, samplesDecoded } = decoding('Opus', () => opus.decodeFrames([...packets]))
          const failed = new Set(errors.map(({ frameNumber }) => frameNumber - packetCount))
          packetCount += packets.length
          const decoded =
            samplesDecoded > 0 ? (channelData as Float32Array<ArrayBuffer>[]) : allocatePlanes('f32', channels, 0)
          const planes = failed.size > 0 ? withSilence(decoded, packets, failed) : decoded
          return { planes: inSpeakerOrder(planes, signal), lostFrames: planes[0].length - samplesDecoded }
        },
        close,
      }
    },
  }
}
