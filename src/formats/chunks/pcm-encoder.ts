// Writes the formats that are a header, PCM samples and a pad byte.
import type { DType, Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice } from '../../checks/arguments.js'
import { pcmOfDType, type PcmFormat } from '../../dsp/pcm/format.js'
import { encodePcm } from '../../dsp/pcm/transcode.js'
import type { CreateEncoder, EncodeContext } from '../format.js'
import type { EncodeWavOptions } from '../write-options.js'

const PIECE_BYTES = 1 << 19

export interface PcmFile {
  readonly format: PcmFormat
  /** Everything before the samples. Its length is the same for every frame count. */
  header(frameCount: number): Uint8Array
  /** The header for a pipe, with placeholders where the sizes belong. */
  openEndedHeader(): Uint8Array
  /** Throws if the format cannot hold this many frames. */
  checkLength?(frameCount: number): void
}

export function choosePcmDType(own: DType, { dtype, encoding }: EncodeWavOptions): DType {
  if (encoding === undefined) return dtype ?? own
  checkChoice('encoding', encoding, ['alaw', 'mulaw'])
  if (dtype !== undefined && dtype !== 'i16') {
    fail('ParameterError', `dtype is '${dtype}', but the encoding '${encoding}' holds i16; leave out one of them`)
  }
  return 'i16'
}

export function pcmFormatOf({ signal, options }: EncodeContext, bigEndian: boolean): PcmFormat {
  return options.encoding ? { kind: options.encoding, width: 1, bigEndian } : pcmOfDType(signal.dtype, bigEndian)
}

/** A whole file in memory, allocated once. */
export function encodePcmFile(
  file: PcmFile,
  planes: readonly Plane[],
  dtype: DType,
): { bytes: Uint8Array<ArrayBuffer>; saturated: number } {
  const count = planes[0].length
  const header = file.header(count)
  const dataBytes = count * planes.length * file.format.width
  const bytes = new Uint8Array(header.length + dataBytes + (dataBytes % 2))
  bytes.set(header)
  return { bytes, saturated: encodePcm({ planes, dtype, start: 0, count }, file.format, bytes.subarray(header.length)) }
}

export function pcmEncoder(describeFile: (context: EncodeContext) => PcmFile): CreateEncoder {
  return async (sink, context) => {
    const file = describeFile(context)
    const frameBytes = context.signal.channelCount * file.format.width
    const step = Math.floor(PIECE_BYTES / frameBytes)
    const buffers: Uint8Array[] = [new Uint8Array(0), new Uint8Array(0)]
    let frameCount = 0
    file.checkLength?.(context.frameCount ?? 0)
    const isOpenEnded = context.frameCount === undefined && !sink.patch
    await sink.write(isOpenEnded ? file.openEndedHeader() : file.header(context.frameCount ?? 0))

    async function appendConverting(planes: readonly Plane[], dtype: DType): Promise<number> {
      const { length } = planes[0]
      frameCount += length
      file.checkLength?.(frameCount)
      let saturated = 0
      let writing: Promise<void> | undefined
      try {
        // One piece is encoded while the one before is being written.
        for (let start = 0, turn = 0; start < length; start += step, turn ^= 1) {
          const count = Math.min(step, length - start)
          if (buffers[turn].length < count * frameBytes) buffers[turn] = new Uint8Array(count * frameBytes)
          saturated += encodePcm({ planes, dtype, start, count }, file.format, buffers[turn])
          await writing
          writing = sink.write(buffers[turn].subarray(0, count * frameBytes))
        }
      } finally {
        await writing
      }
      return saturated
    }

    return {
      appendConverting,
      append: async (planes) => void (await appendConverting(planes, context.signal.dtype)),
      async finish() {
        // With no size to go by, a reader would take the pad byte for a sample.
        if ((frameCount * frameBytes) % 2 === 1 && !isOpenEnded) await sink.write(new Uint8Array(1))
        if (frameCount !== context.frameCount) await sink.patch?.(0, file.header(frameCount))
      },
    }
  }
}
