import { fail } from '../../base/errors.js'
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { asciiBytes, bigEndian, joinBytes } from '../bytes/binary.js'
import { chunkBytes } from '../chunks/dialect.js'
import { pcmFormatOf, type PcmFile } from '../chunks/pcm-encoder.js'
import type { EncodeContext } from '../format.js'
import { channelLayoutChunk } from './channel-layout.js'
import { writeExtendedFloat } from './extended-float.js'
import { aiffMetadataChunks, pascalString } from './write-metadata.js'

/** The date of the AIFF-C specification, which serves as its version. */
const AIFC_VERSION = 0xa280_5140
const MAX_SIZE = 0xffff_ffff
/** The bytes of samples that SoX claims when it writes to a pipe. Readers know to stop at the end instead. */
const PIPE_SIZE = 0x7f00_0000

/** The AIFF-C compression type and name, for encodings that plain AIFF cannot hold. */
function compressionOf({ kind, width }: PcmFormat): [string, string] | undefined {
  if (kind === 'float') return [`fl${8 * width}`, `${8 * width}-bit floating point`]
  return kind === 'alaw' ? ['alaw', 'ALaw 2:1'] : kind === 'mulaw' ? ['ulaw', 'uLaw 2:1'] : undefined
}

export function describeAiff(context: EncodeContext): PcmFile {
  const { channelCount, sampleRate, layout } = context.signal
  const usual = pcmFormatOf(context, true)
  const format: PcmFormat = usual.kind === 'unsigned' ? { ...usual, kind: 'signed' } : usual
  const compression = compressionOf(format)
  const extras = joinBytes([channelLayoutChunk(layout), ...aiffMetadataChunks(context.metadata, context.warn)])
  const dataBytesOf = (frameCount: number): number => frameCount * channelCount * format.width

  function header(frameCount: number): Uint8Array {
    const common = [
      bigEndian(channelCount, 2),
      bigEndian(frameCount, 4),
      bigEndian(context.options.encoding ? 16 : 8 * format.width, 2),
      writeExtendedFloat(sampleRate),
      ...(compression ? [asciiBytes(compression[0]), pascalString(compression[1])] : []),
    ]
    const dataBytes = dataBytesOf(frameCount)
    const body = joinBytes([
      asciiBytes(compression ? 'AIFC' : 'AIFF'),
      compression ? chunkBytes('FVER', [bigEndian(AIFC_VERSION, 4)], true) : [],
      chunkBytes('COMM', common, true),
      extras,
      asciiBytes('SSND'),
      bigEndian(8 + dataBytes, 4),
      new Uint8Array(8),
    ])
    return joinBytes([asciiBytes('FORM'), bigEndian(body.length + dataBytes + (dataBytes % 2), 4), body])
  }

  const room = MAX_SIZE - header(0).length
  function checkLength(frameCount: number): void {
    if (dataBytesOf(frameCount) <= room) return
    fail('LimitError', `${frameCount} frames are past AIFF's limit of 4 GiB; write WAV, which becomes RF64`)
  }
  const openEndedHeader = (): Uint8Array => header(Math.floor(PIPE_SIZE / dataBytesOf(1)))
  return { format, header, openEndedHeader, checkLength }
}
