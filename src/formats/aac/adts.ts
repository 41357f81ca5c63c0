// Bare AAC: each packet behind a header of its own (ISO/IEC 13818-7, section 6.2).
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { joinBytes } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { FFMPEG_FIX } from '../codecs/packages.js'
import type { FormatReader } from '../format.js'
import { BitReader, packBits } from '../media/bits.js'
import { ByteReader } from '../media/byte-reader.js'
import { PacketQueue } from '../media/choosing.js'
import { openCodec } from '../media/codecs/open-codec.js'
import { createMediaReader } from '../media/reader.js'
import type { DemuxContext, Demuxer, Packet, Track } from '../media/track.js'
import { otherTagsIn } from '../mp3/found-tags.js'
import { mp3Metadata } from '../mp3/metadata.js'
import { FrameWalker, type Frame } from './adts-frames.js'
import { PROGRAM, readProgram } from './channels.js'
import { AAC_RATES } from './config.js'

/** The AudioSpecificConfig for the frame. With no channel configuration, a program begins its packet. */
function headerOf({ shape }: Frame, packet: Uint8Array): Uint8Array {
  const [objectType, rateIndex, configuration] = [(shape >> 14) + 1, (shape >> 10) & 15, (shape >> 6) & 7]
  const core = [objectType * 8 + (rateIndex >> 1), ((rateIndex & 1) << 7) | (configuration << 3)]
  const bits = new BitReader(packet)
  const program = configuration === 0 && bits.read(3) === PROGRAM ? readProgram(bits).program : undefined
  return joinBytes(program ? [core, packBits(program), [0]] : [core])
}

async function openDemuxer(source: ByteSource, context: DemuxContext): Promise<Demuxer> {
  const leading = await source.peek(0, context.wantsMetadata ? context.start : 0)
  const walker = new FrameWalker(new ByteReader(source, context.live), context.start, context)
  let frame = await walker.next(undefined)
  const bodyOf = ({ position, headerBytes, byteLength }: Frame): Promise<Uint8Array> =>
    walker.bytes.read(position + headerBytes, byteLength - headerBytes)
  function takeLoss(): string | undefined {
    const { skippedBytes } = walker
    walker.skippedBytes = 0
    return skippedBytes > 0 ? `skipped ${counted(skippedBytes, 'byte')} of damaged ADTS data` : undefined
  }

  async function* packets(shape: number): AsyncGenerator<Packet, string | undefined> {
    for (; frame?.shape === shape; frame = await walker.next(shape)) {
      if (frame.packetCount > 1) {
        const problem = `the ADTS frame at byte ${frame.position} holds several packets, which is not built in`
        fail('UnsupportedError', `${problem}; ${FFMPEG_FIX}`)
      }
      walker.position = frame.position + frame.byteLength
      yield { bytes: await bodyOf(frame), loss: takeLoss() }
    }
    if (frame) return undefined
    return takeLoss() ?? (walker.isTruncated ? 'the ADTS file is truncated' : undefined)
  }

  async function nextTrack(): Promise<Track | undefined> {
    if (!frame) return undefined
    const { position, shape } = frame
    const header = headerOf(frame, await bodyOf(frame))
    const stated = { sampleRate: AAC_RATES[(shape >> 10) & 15], channelCount: (shape >> 6) & 7 }
    const queue = new PacketQueue(packets(shape))
    const codec = await openCodec('ADTS', { encoding: 'aac', header, ...stated }, queue.peek)
    return { codec, position, tick: 0, duration: undefined, packets: queue }
  }

  const first =
    (await nextTrack()) ?? fail('FormatError', 'the ADTS file holds no whole frame of audio; get another copy')
  const metadata: Demuxer['metadata'] = () =>
    mp3Metadata(leading, [...otherTagsIn(leading), ...walker.tags], context.warn)
  return { format: 'aac', first, nextTrack, metadata }
}

export const adtsReader: FormatReader = /* @__PURE__ */ createMediaReader('ADTS', openDemuxer)
