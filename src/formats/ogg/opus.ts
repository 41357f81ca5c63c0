// Opus in Ogg (RFC 7845), decoded by libopus.
import { allocatePlanes } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { asciiAt, intAt, uintAt } from '../bytes/binary.js'
import { decoding, FFMPEG_FIX, startPackage } from '../codecs/packages.js'
import { inSpeakerOrder, lossySignal, type OggCodec } from './codec.js'
import { takeRoom } from './opus-room.js'

const SAMPLE_RATE = 48_000
const MAX_PACKET_FRAMES = 5760
const SILENT_CHANNEL = 255

/** The number of frames in a packet, from its first one or two bytes (RFC 6716, section 3.1). 0 if it is invalid. */
function framesOf(packet: Uint8Array): number {
  if (packet.length === 0) return 0
  const mode = packet[0] >> 3
  const length = mode < 12 ? [480, 960, 1920, 2880][mode & 3] : mode < 16 ? 480 << (mode & 1) : 120 << (mode & 3)
  const frames = length * [1, 2, 2, packet[1] & 0x3f][packet[0] & 3]
  return frames <= MAX_PACKET_FRAMES ? frames : 0
}

export function openOpus([head, tags]: readonly Uint8Array[]): OggCodec {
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
    channelMappingTable.every((index) => index < codedCount || index === SILENT_CHANNEL) &&
    asciiAt(tags, 0, 8) === 'OpusTags'
  if (!isValid) fail('FormatError', 'the Opus headers are invalid; get another copy of the file')
  const signal = lossySignal(SAMPLE_RATE, channels, family <= 1)
  const settings = { channels, streamCount, coupledStreamCount, channelMappingTable, outputGain: intAt(head, 16, 2) }
  return {
    signal,
    tags: tags.subarray(8),
    preSkip: uintAt(head, 10, 2),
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
      return {
        decode(packets) {
          room.noteProgress()
          // libopus would treat an empty packet as lost, and synthesize 120 ms for it.
          const valid = packets.filter((packet) => framesOf(packet) > 0)
          const { channelData, errors, samplesDecoded } = decoding('Opus', () => opus.decodeFrames(valid))
          const planes =
            samplesDecoded > 0 ? (channelData as Float32Array<ArrayBuffer>[]) : allocatePlanes('f32', channels, 0)
          return {
            planes: inSpeakerOrder(planes, signal),
            isWhole: errors.length === 0 && valid.length === packets.length,
          }
        },
        close,
      }
    },
  }
}
