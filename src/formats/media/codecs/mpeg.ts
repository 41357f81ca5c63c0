// MP3, and layers I and II, with whole frames in each packet.
import { defaultLayout } from '../../../value/layout.js'
import { checkDecoded } from '../../codecs/lossy.js'
import { FrameDecoder } from '../../mp3/frame-decoder.js'
import { isSameStream, parseMpegHeader, type MpegHeader } from '../../mp3/frame-header.js'
import type { MpegFrame } from '../../mp3/frames.js'
import { Reservoir, silenced } from '../../mp3/reservoir.js'
import { RunUp, type CodedFrame } from '../../mp3/run-up.js'
import type { Batch, Blocks, Codec, DecoderContext, TrackDecoder } from '../track.js'
import type { PeekPacket } from './description.js'

/** A cut may leave the first packets broken. */
const MAX_PEEKED_PACKETS = 8
const UNDAMAGED = { position: 0, info: undefined, gapless: undefined, isAfterTag: false, isAfterLoss: false }

/** The frames of a packet, or none if it holds anything else. Mono frames may stand in a stereo stream. */
function framesIn(packet: Uint8Array, first: MpegHeader): MpegFrame[] {
  const frames: MpegFrame[] = []
  for (let at = 0; at < packet.length;) {
    const header = parseMpegHeader(packet, at)
    if (!header || !isSameStream(header, first) || header.channelCount > first.channelCount) return []
    if (at + header.byteLength > packet.length) return []
    frames.push({ ...UNDAMAGED, isBeforeLoss: false, header, bytes: packet.subarray(at, (at += header.byteLength)) })
  }
  return frames
}

function createDecoder(first: MpegHeader, { onInvalid }: DecoderContext): TrackDecoder {
  const reservoir = new Reservoir()
  const runUp = new RunUp()
  const decoder = new FrameDecoder(({ header }) => onInvalid(header.frameCount))
  let latest: CodedFrame | undefined
  let hasSound = false
  /** Frames of the run-up that are still to be dropped, and frames after those that are still to come. */
  let [unwanted, owed] = [0, 0]

  function admit({ packets }: Batch): CodedFrame[] {
    return packets
      .flatMap((packet) => framesIn(packet, first))
      .map((frame) => {
        const { bytes, fault } = reservoir.admit(frame)
        // After a cut the first frames lack their reservoir, which is not damage.
        if (fault !== undefined && hasSound) onInvalid(first.frameCount)
        hasSound ||= fault === undefined
        return (latest = { header: frame.header, bytes, start: 0, isSilenced: bytes !== frame.bytes })
      })
  }

  async function decodeFrames(frames: readonly CodedFrame[]): Promise<Blocks> {
    return (await decoder.decode(frames)).map((planes) => {
      const start = Math.min(unwanted, planes[0].length)
      const count = Math.min(owed, planes[0].length - start)
      unwanted -= start
      owed -= count
      return checkDecoded(planes.slice(0, first.channelCount).map((plane) => plane.subarray(start, start + count)))
    })
  }

  return {
    pass(batch) {
      for (const frame of admit(batch)) runUp.add(frame)
      return true
    },
    decode(batch) {
      const { input } = runUp.take()
      unwanted += input.length * first.frameCount
      owed += batch.frameCount
      return decodeFrames([...input, ...admit(batch)])
    },
    // mpg123 may hold a frame back until it has seen the next header.
    async flush() {
      const filler = latest && { ...latest, bytes: silenced(latest), isSilenced: true }
      return filler && owed > 0 ? decodeFrames([filler, filler]) : []
    },
    close: () => decoder.close(),
  }
}

/** Gives `undefined` if no frame is found, or they are in the free format. */
export async function openMpeg(peek: PeekPacket): Promise<Codec | undefined> {
  for (let index = 0; index < MAX_PEEKED_PACKETS; index++) {
    const first = parseMpegHeader((await peek(index)) ?? new Uint8Array(0), 0)
    if (!first?.bitrate) continue
    const { layer, sampleRate, channelCount, frameCount } = first
    return {
      encoding: `mp${layer}`,
      signal: { dtype: 'f32', sampleRate, channelCount, layout: defaultLayout(channelCount, 'interleaved') },
      createCounter: () => (packet) => framesIn(packet, first).length * frameCount || undefined,
      findDecoder: () => Promise.resolve((context) => createDecoder(first, context)),
    }
  }
  return undefined
}
