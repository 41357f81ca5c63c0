// FLAC with one frame to a packet.
import { fail } from '../../../base/errors.js'
import { ForwardSource } from '../../bytes/forward-source.js'
import { silentBlocks } from '../../codecs/damage.js'
import { isSameFormat, parseFrameHeader, type FlacFormat, type FlacFrameHeader } from '../../flac/frame-header.js'
import { FrameWindow } from '../../flac/frame-window.js'
import { dtypeOf } from '../../flac/frames.js'
import { readLayout } from '../../flac/layouts.js'
import { readMetadata } from '../../flac/metadata.js'
import type { Codec, CreateDecoder } from '../track.js'

function formatOf({ sampleRate, channelCount, bits }: FlacFrameHeader, stated: FlacFormat): FlacFormat {
  return { sampleRate: sampleRate || stated.sampleRate, channelCount, bits: bits || stated.bits }
}

/** `header` is the start of a FLAC file, up to its first frame. */
export async function openFlac(header: Uint8Array, firstPacket: Uint8Array | undefined): Promise<Codec> {
  const pieces = [header].values()
  const source = new ForwardSource({ next: () => Promise.resolve(pieces.next()), cancel() {} })
  // Muxers often copy only the first block, and leave it marked as not the last.
  const { streamInfo, tags } = await readMetadata(source, 0, () => {}, false)
  if (!streamInfo?.sampleRate || streamInfo.bits < 4) {
    fail('FormatError', 'the FLAC track has no valid STREAMINFO; get another copy of the file')
  }
  const first = firstPacket && parseFrameHeader(firstPacket, 0)
  const format = first ? formatOf(first, streamInfo) : streamInfo
  const { sampleRate, channelCount, bits } = format
  const signal = { dtype: dtypeOf(bits), sampleRate, channelCount, layout: readLayout(tags, channelCount) }
  const createDecoder: CreateDecoder = ({ onInvalid }) => ({
    pass: () => true,
    decode: ({ packets, lengths }) =>
      packets.flatMap((packet, i) => {
        const planes = FrameWindow.use(packet, true, (window) => {
          const frame = parseFrameHeader(packet, 0)
          const end = frame && window.decode(0, frame, bits, 0)
          if (end === undefined || !window.passesCrc(0, end)) return undefined
          return window.planes(lengths[i], format, signal.dtype, undefined)
        })
        if (!planes) onInvalid(lengths[i])
        return planes ? [planes] : [...silentBlocks(signal, lengths[i])]
      }),
  })
  return {
    encoding: 'flac',
    bitDepth: bits,
    signal,
    createCounter: () => (packet) => {
      const frame = parseFrameHeader(packet, 0)
      return frame && isSameFormat(formatOf(frame, format), format) ? frame.frameCount : undefined
    },
    findDecoder: () => Promise.resolve(createDecoder),
  }
}
