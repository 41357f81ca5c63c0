// Headerless PCM, whose layout the caller states.
import type { Plane } from '../base/dtype.js'
import type { Allocate } from '../base/uncleared.js'
import { checkOptions, checkSampleRate } from '../checks/arguments.js'
import { checkChannelCount } from '../checks/limits.js'
import { dtypeOfPcm, type PcmFormat } from '../dsp/pcm/format.js'
import { decodePcm, nonFiniteHandler } from '../dsp/pcm/transcode.js'
import { checkByteFormat, type FromBytesOptions } from '../interchange/bytes.js'
import { checkLayout } from '../value/layout.js'
import { signalOf, type Signal } from '../value/signal.js'
import { readWindow, type ByteSource } from './bytes/source.js'
import type { DecodeContext, Decoder } from './format.js'

/** Large enough to hide the cost of a read, small enough to stay in the cache. */
const PIECE_BYTES = 1 << 18

export interface RawFormat {
  readonly format: PcmFormat
  readonly signal: Signal
}

export function checkRawPcm(raw: Partial<FromBytesOptions>): RawFormat {
  const {
    format: name,
    channels,
    sampleRate,
    layout,
  } = checkOptions(raw, ['format', 'channels', 'sampleRate', 'layout'], 'raw')
  const format = checkByteFormat(name)
  const signal = signalOf({
    dtype: dtypeOfPcm(format),
    sampleRate: checkSampleRate(sampleRate, 'raw.sampleRate'),
    layout: checkLayout(layout, checkChannelCount(channels, 'raw.channels'), 'interleaved'),
  })
  return { format, signal }
}

export function rawDecoder(
  source: ByteSource,
  { format, signal }: RawFormat,
  context: Pick<DecodeContext, 'warn' | 'nonFinite'>,
): Decoder {
  const { dtype, channelCount } = signal
  const frameBytes = channelCount * format.width
  const maxFrames = Math.max(1, Math.floor(PIECE_BYTES / frameBytes))

  function framesIn(byteCount: number): number {
    const spare = byteCount % frameBytes
    if (spare > 0)
      context.warn(`the last frame has only ${spare} of its ${frameBytes} bytes; it was left out, so check raw`)
    return Math.floor(byteCount / frameBytes)
  }

  async function* blocks(start: number, end: number, allocate: Allocate): AsyncGenerator<Plane[]> {
    for (let frame = start; frame < end;) {
      const position = frame * frameBytes
      const wanted = Math.min(maxFrames, end - frame) * frameBytes
      const { bytes } = await readWindow(source, position, { needed: frameBytes, wanted }, true)
      const count = Math.floor(bytes.length / frameBytes)
      if (count === 0) return void framesIn(bytes.length)
      const planes = allocate(dtype, channelCount, count)
      decodePcm(bytes, format, { planes, dtype, start: 0, count }, nonFiniteHandler(context.nonFinite, frame))
      yield planes
      frame += count
    }
  }

  const frameCount = source.seekable ? framesIn(source.size ?? 0) : undefined
  return { signal, frameCount, isLengthExact: source.seekable, canSeek: source.seekable, blocks }
}
