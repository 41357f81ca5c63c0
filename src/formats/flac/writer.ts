import { DTYPES, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import type { Signal } from '../../value/signal.js'
import { asciiBytes, bigEndian, joinBytes } from '../bytes/binary.js'
import type { ByteSink } from '../bytes/sink.js'
import { crc16 } from '../codecs/crc.js'
import { inEvenBlocks } from '../codecs/even-blocks.js'
import type { EncodeContext, Encoder } from '../format.js'
import { MetadataCarrier } from '../metadata/carrier.js'
import { bytesOfExtra } from '../metadata/extras.js'
import { tagEntries } from '../metadata/tags.js'
import { vorbisCommentBytes } from '../metadata/vorbis-comment.js'
import { SampleChecksum } from './checksum.js'
import { MAX_HEADER_BYTES, writeFrameHeader, type FlacFormat } from './frame-header.js'
import { isMaskTag, layoutTags } from './layouts.js'
import { LAST_BLOCK, STREAMINFO, VORBIS_COMMENT, writeStreamInfo } from './metadata.js'

const BLOCK_FRAMES = 4096
const ROW_BYTES = 4 * BLOCK_FRAMES
const MAX_CHANNELS = 8
const MAX_RATE = 2 ** 20 - 1
const STREAMINFO_POSITION = 8

function checkSignal({ channelCount, sampleRate }: Signal): void {
  if (channelCount > MAX_CHANNELS) {
    const fix = 'write WAV, or call selectChannels() first'
    fail('UnsupportedError', `the audio has ${channelCount} channels and FLAC holds up to ${MAX_CHANNELS}; ${fix}`)
  }
  if (sampleRate > MAX_RATE) {
    const fix = 'write WAV, or call resample() first'
    fail('UnsupportedError', `the sample rate is ${sampleRate} Hz and FLAC holds up to ${MAX_RATE}; ${fix}`)
  }
}

function metadataBlock(type: number, body: Uint8Array): Uint8Array {
  if (body.length >= 1 << 24)
    fail('LimitError', `the tags take ${body.length} bytes and FLAC holds 16 MiB; shorten them`)
  return joinBytes([[type], bigEndian(body.length, 3), body])
}

/** The blocks that follow STREAMINFO. */
function metadataBlocks({ signal, metadata, frameCount = 0, warn }: EncodeContext): Uint8Array[] {
  const tags = Object.fromEntries(tagEntries(metadata.tags).filter((tag) => !isMaskTag(tag)))
  const carrier = new MetadataCarrier({ ...metadata, tags }, 'flac', warn)
  const comment = vorbisCommentBytes(carrier, frameCount / signal.sampleRate, layoutTags(signal.layout))
  const blocks = [
    { type: VORBIS_COMMENT, body: comment },
    ...carrier.take('block').map((extra) => ({ type: Number(extra.id), body: bytesOfExtra(extra) })),
  ]
  carrier.warnOfRest('FLAC')
  return blocks.map(({ type, body }, i) => metadataBlock(i === blocks.length - 1 ? type | LAST_BLOCK : type, body))
}

function encodeFrame(
  workspace: Workspace,
  rows: Pointer,
  count: number,
  format: FlacFormat,
  number: number,
): Uint8Array {
  const { channelCount, bits } = format
  const { kernels } = workspace
  const isPair = channelCount === 2 && bits < 32
  const assignment = isPair ? kernels.flacDecorrelate(rows, rows + ROW_BYTES, count) : channelCount - 1
  const header = writeFrameHeader(format, number, count, assignment)
  const work = workspace.allocate('f64', count + 16)
  const frame = workspace.allocate('u8', MAX_HEADER_BYTES + channelCount * (8 + ROW_BYTES))
  const end =
    header.length + kernels.flacEncodeSubframes(rows, ROW_BYTES, count, assignment, bits, work, frame + header.length)
  const bytes = workspace.view('u8', frame, end + 2)
  bytes.set(header)
  bytes.set(bigEndian(crc16(bytes.subarray(0, end)), 2), end)
  return bytes.slice()
}

export async function createFlacEncoder(sink: ByteSink, context: EncodeContext): Promise<Encoder> {
  const { signal } = context
  checkSignal(signal)
  const { bits, center } = DTYPES[signal.dtype]
  const format = { sampleRate: signal.sampleRate, channelCount: signal.channelCount, bits }
  // Zeros stand for what is not known yet, and for a length that does not fit the 36-bit field.
  const streamInfo = (frameCount = 0, md5?: Uint8Array, frameBytes = [0, 0]): Uint8Array =>
    writeStreamInfo({ ...format, frameCount: frameCount < 2 ** 36 ? frameCount : 0, md5 }, BLOCK_FRAMES, frameBytes)
  await sink.write(
    joinBytes([
      asciiBytes('fLaC'),
      metadataBlock(STREAMINFO, streamInfo(context.frameCount)),
      ...metadataBlocks(context),
    ]),
  )
  const checksum = new SampleChecksum(format)
  let number = 0
  let smallest = Infinity
  let largest = 0

  function encode(workspace: Workspace, planes: readonly Plane[]): Uint8Array {
    const count = planes[0].length
    const rows = workspace.allocate('u8', planes.length * ROW_BYTES)
    planes.forEach((plane, channel) => {
      workspace.view('i32', rows + channel * ROW_BYTES, count).set(plane)
      if (center > 0) workspace.kernels.flacRescale(rows + channel * ROW_BYTES, count, 0, -center)
    })
    checksum.add(workspace, rows, ROW_BYTES, count)
    const frame = encodeFrame(workspace, rows, count, format, number++)
    smallest = Math.min(smallest, frame.length)
    largest = Math.max(largest, frame.length)
    return frame
  }

  return inEvenBlocks(signal, BLOCK_FRAMES, {
    encode: (planes) => sink.write(withWorkspace(0, (workspace) => encode(workspace, planes))),
    finish: async (frameCount) =>
      sink.patch?.(STREAMINFO_POSITION, streamInfo(frameCount, checksum.finish(), [smallest, largest])),
  })
}
