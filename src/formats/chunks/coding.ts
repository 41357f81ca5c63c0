// How the bytes of a data chunk turn into samples.
import { allocatePlanes, type DType, type Plane } from '../../base/dtype.js'
import { planesToFill, type Allocate } from '../../base/uncleared.js'
import type { DecodeBlock } from '../../dsp/pcm/adpcm.js'
import { dtypeOfPcm, usesLowPadding, type PcmFormat } from '../../dsp/pcm/format.js'
import { decodePcm, nonFiniteHandler, type PlaneRange } from '../../dsp/pcm/transcode.js'
import type { ParseContext } from './parser.js'

export interface Coding {
  readonly encoding: string
  readonly bitDepth?: number
  readonly dtype: DType
  /** The smallest unit that can be decoded: one frame of PCM, or one block of ADPCM. */
  readonly blockBytes: number
  readonly blockFrames: number
  /** Whether a block depends on those before it. */
  readonly isStateful?: boolean
  /** The whole frames in so many bytes. */
  framesIn(byteCount: number): number
  /** The first `count` frames of `bytes`, which begin at the block of frame `firstFrame` of the file. */
  decode(bytes: Uint8Array, count: number, firstFrame: number, allocate?: Allocate): Plane[]
  /** PCM only: the same into existing planes of any dtype. Returns the number of samples clipped. */
  readonly decodeInto?: (bytes: Uint8Array, target: PlaneRange, firstFrame: number) => number
}

/** A codec that is not built in. */
export interface ForeignCoding {
  readonly encoding: string
  readonly isForeign: true
  /** The error's message, where another reader does know the codec. */
  readonly refusal?: string
}

export function pcmCoding(format: PcmFormat, bitDepth: number, channelCount: number, context: ParseContext): Coding {
  const dtype = dtypeOfPcm(format)
  const blockBytes = format.width * channelCount
  function decodeInto(bytes: Uint8Array, target: PlaneRange, firstFrame: number): number {
    if (usesLowPadding(bytes.subarray(0, target.count * blockBytes), format)) {
      context.warn(`the header says that samples have ${bitDepth} bits, but some have more; those bits were dropped`)
    }
    return decodePcm(bytes, format, target, nonFiniteHandler(context.nonFinite, firstFrame))
  }
  return {
    encoding: format.kind === 'signed' || format.kind === 'unsigned' ? 'pcm' : format.kind,
    bitDepth,
    dtype,
    blockBytes,
    blockFrames: 1,
    framesIn: (byteCount) => Math.floor(byteCount / blockBytes),
    decode(bytes, count, firstFrame, allocate = planesToFill) {
      const planes = allocate(dtype, channelCount, count)
      decodeInto(bytes, { planes, dtype, start: 0, count }, firstFrame)
      return planes
    },
    decodeInto,
  }
}

export interface AdpcmShape {
  readonly encoding: string
  readonly channelCount: number
  readonly blockBytes: number
  readonly blockFrames: number
  readonly isStateful?: boolean
  /** The frames in a last block that is truncated. */
  readonly framesInPart: (byteCount: number) => number
  readonly decodeBlock: DecodeBlock
}

export function adpcmCoding(shape: AdpcmShape, context: ParseContext): Coding {
  const { channelCount, blockBytes, blockFrames, framesInPart, decodeBlock } = shape
  return {
    ...shape,
    dtype: 'i16',
    framesIn: (byteCount) =>
      Math.floor(byteCount / blockBytes) * blockFrames + Math.min(blockFrames, framesInPart(byteCount % blockBytes)),
    decode(bytes, count) {
      const planes = allocatePlanes('i16', channelCount, count)
      for (let start = 0, at = 0; start < count; start += blockFrames, at += blockBytes) {
        if (decodeBlock(bytes.subarray(at, at + blockBytes), planes, start, Math.min(blockFrames, count - start)))
          continue
        context.warn('an ADPCM block has an impossible header; it was decoded all the same, and may be noise')
      }
      return planes
    },
  }
}

/** The whole frames in the data, with a warning if part of one is left over. */
export function countFrames(coding: Coding, byteCount: number, { warn }: ParseContext): number {
  const frameCount = coding.framesIn(byteCount)
  const spare = byteCount % coding.blockBytes
  if (coding.blockFrames === 1 && spare > 0 && frameCount > 0) {
    warn(`the last frame has only ${spare} of its ${coding.blockBytes} bytes; it was left out`)
  }
  return frameCount
}

/** The frames in the whole blocks that fit in so many bytes, and at least one block. */
export function framesPerPiece({ blockBytes, blockFrames }: Coding, pieceBytes: number): number {
  return Math.max(1, Math.floor(pieceBytes / blockBytes)) * blockFrames
}

export function bytesOfFrames({ blockBytes, blockFrames }: Coding, frameCount: number): number {
  return Math.ceil(frameCount / blockFrames) * blockBytes
}
