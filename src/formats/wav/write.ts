import { fail } from '../../base/errors.js'
import { defaultLayout } from '../../value/layout.js'
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { asciiBytes, joinBytes, littleEndian } from '../bytes/binary.js'
import { chunkBytes } from '../chunks/dialect.js'
import { pcmFormatOf, type PcmFile } from '../chunks/pcm-encoder.js'
import type { EncodeContext } from '../format.js'
import { maskOfSpeakers } from '../speaker-mask.js'
import { FORMAT_TAGS, GUID_END } from './format-chunk.js'
import { SEE_DS64 } from './parse.js'
import { wavMetadataChunks } from './write-metadata.js'

const DS64_BODY_BYTES = 28

function tagOf({ kind }: PcmFormat): number {
  return FORMAT_TAGS[kind === 'signed' || kind === 'unsigned' ? 'pcm' : kind]
}

function speakerMask({ signal, warn }: EncodeContext): number {
  const mask = maskOfSpeakers(signal.layout.speakers)
  if (mask !== undefined) return mask
  const speakers = signal.layout.speakers.join(' ')
  const fix = "put them in WAV's order with selectChannels() to keep the labels"
  warn(`WAV cannot label speakers in the order ${speakers}, so the channels were written unlabelled; ${fix}`)
  return 0
}

function formatChunk(context: EncodeContext, format: PcmFormat): Uint8Array {
  const { channelCount, sampleRate, layout } = context.signal
  if (sampleRate > SEE_DS64) {
    fail('UnsupportedError', `WAV cannot hold a sample rate of ${sampleRate} Hz, only up to 2^32 - 1; write AIFF`)
  }
  const tag = tagOf(format)
  const bits = 8 * format.width
  const blockAlign = channelCount * format.width
  const isUsual = channelCount <= 2 && layout.name === defaultLayout(channelCount, layout.order).name
  const isExtensible = !isUsual || (tag === FORMAT_TAGS.pcm && bits > 16)
  const extension = isExtensible
    ? [
        littleEndian(22, 2),
        littleEndian(bits, 2),
        littleEndian(speakerMask(context), 4),
        littleEndian(tag, 4),
        asciiBytes(GUID_END),
      ]
    : [tag === FORMAT_TAGS.pcm ? [] : [0, 0]]
  return chunkBytes('fmt ', [
    littleEndian(isExtensible ? FORMAT_TAGS.extensible : tag, 2),
    littleEndian(channelCount, 2),
    littleEndian(sampleRate, 4),
    littleEndian(Math.min(SEE_DS64, sampleRate * blockAlign), 4),
    littleEndian(blockAlign, 2),
    littleEndian(bits, 2),
    ...extension,
  ])
}

export function describeWav(context: EncodeContext): PcmFile {
  const { signal, metadata, warn } = context
  const format = pcmFormatOf(context, false)
  const formatBytes = formatChunk(context, format)
  const metadataBytes = joinBytes(wavMetadataChunks(metadata, signal.sampleRate, warn))

  /** `hasRoom` reserves space for RF64's 64-bit sizes. A JUNK chunk fills it unless they are needed. */
  function header(frameCount: number, hasRoom: boolean): { bytes: Uint8Array; isLong: boolean } {
    const dataBytes = frameCount * signal.channelCount * format.width
    const fact =
      tagOf(format) === FORMAT_TAGS.pcm ? [] : chunkBytes('fact', [littleEndian(Math.min(SEE_DS64, frameCount), 4)])
    const chunks = joinBytes([formatBytes, fact, metadataBytes])
    const riffSize = 4 + (hasRoom ? 8 + DS64_BODY_BYTES : 0) + chunks.length + 8 + dataBytes + (dataBytes % 2)
    const isLong = context.options.format === 'rf64' || riffSize >= SEE_DS64
    const sizes = [...[riffSize, dataBytes, frameCount].map((size) => littleEndian(size, 8)), littleEndian(0, 4)]
    const room = isLong ? chunkBytes('ds64', sizes) : chunkBytes('JUNK', [new Uint8Array(DS64_BODY_BYTES)])
    const bytes = joinBytes([
      asciiBytes(isLong ? 'RF64' : 'RIFF'),
      littleEndian(isLong ? SEE_DS64 : riffSize, 4),
      asciiBytes('WAVE'),
      hasRoom ? room : [],
      chunks,
      asciiBytes('data'),
      littleEndian(isLong ? SEE_DS64 : dataBytes, 4),
    ])
    return { bytes, isLong }
  }

  const hasRoom = context.frameCount === undefined || header(context.frameCount, false).isLong

  /** As ffmpeg writes to a pipe: the largest sizes. In RF64 it writes zeros, which it then reads as no audio. */
  function openEndedHeader(): Uint8Array {
    const isLong = context.options.format === 'rf64'
    const unknown = littleEndian(SEE_DS64, 4)
    const huge = littleEndian(2 ** 53, 8)
    const start = [asciiBytes(isLong ? 'RF64' : 'RIFF'), unknown, asciiBytes('WAVE')]
    const sizes = isLong ? chunkBytes('ds64', [huge, huge, new Uint8Array(12)]) : []
    return joinBytes([...start, sizes, formatBytes, metadataBytes, asciiBytes('data'), unknown])
  }
  return { format, header: (frameCount) => header(frameCount, hasRoom).bytes, openEndedHeader }
}
