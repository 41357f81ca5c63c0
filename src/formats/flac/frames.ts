// Finds, checks and decodes FLAC frames. Only decoding a frame tells where it ends.
import { allocatePlane, DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { uintAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { crc16 } from '../codecs/crc.js'
import { createWasteLimit, describeStream, failOnChange } from '../codecs/damage.js'
import { SampleChecksum } from './checksum.js'
import { MAX_HEADER_BYTES, parseFrameHeader, type FlacFormat, type FlacFrameHeader } from './frame-header.js'

/** The samples of consecutive FLAC frames with nothing lost between them. */
export interface FrameBatch {
  readonly planes: readonly Plane[]
  /** How many bytes before the batch held no valid frame. */
  readonly skippedBytes: number
  /** Samples per channel missing before the batch, going by the frame numbers. Negative if the numbers go back. */
  readonly missing: number
}

/** The most samples per channel in a batch. This is also the longest block that a header can state. */
const BATCH_FRAMES = 1 << 16
const ROW_BYTES = 4 * BATCH_FRAMES
const MIN_WINDOW_BYTES = 1 << 17
/** Four times the largest frame that is stored without compression. */
const MAX_WINDOW_BYTES = 1 << 23
const SCRATCH_BYTES = 24 * ROW_BYTES

export function dtypeOf(bits: number): DType {
  return bits <= 8 ? 'u8' : bits <= 16 ? 'i16' : bits <= 24 ? 'i24' : 'i32'
}

function describeFormat({ sampleRate, channelCount, bits }: FlacFormat): string {
  return `${describeStream(sampleRate, channelCount)} and ${bits} bits`
}

export class FrameReader {
  /** The format of the first valid frame, even if STREAMINFO disagrees. */
  format: FlacFormat | undefined
  checksum: SampleChecksum | undefined
  /** The byte after the last valid frame. */
  validEnd: number
  readonly #stated: FlacFormat | undefined
  readonly #waste = createWasteLimit('FLAC')
  #position: number
  #windowBytes = MIN_WINDOW_BYTES
  #largestFrameBytes = 0
  #previous: FlacFrameHeader | undefined

  constructor(start: number, stated: FlacFormat | undefined) {
    this.validEnd = this.#position = start
    this.#stated = stated
  }

  /** How many bytes were skipped since the last valid frame. At the end of the stream, these are the trailing bytes. */
  get skippedBytes(): number {
    return this.#position - this.validEnd
  }

  async next(source: ByteSource): Promise<FrameBatch | undefined> {
    for (;;) {
      const bytes = await source.read(this.#position, this.#windowBytes)
      const isEnd = bytes.length < this.#windowBytes
      const batch = withWorkspace(bytes.length + SCRATCH_BYTES, (workspace) =>
        this.#decodeBatch(workspace, bytes, isEnd),
      )
      if (batch || isEnd) return batch
    }
  }

  #missingBefore(header: FlacFrameHeader): number {
    const { number, frameCount } = this.#previous ?? { number: 0, frameCount: 0 }
    // Old encoders with variable block sizes numbered by sample without setting the flag that says so.
    if (header.isVariable || header.number === number + frameCount) return header.number - number - frameCount
    return this.#previous ? (header.number - number - 1) * frameCount : header.number * header.frameCount
  }

  #formatOf({ sampleRate, channelCount, bits }: FlacFrameHeader): FlacFormat | undefined {
    sampleRate ||= this.#stated?.sampleRate ?? 0
    bits ||= this.#stated?.bits ?? 0
    return sampleRate > 0 && bits > 0 ? { sampleRate, channelCount, bits } : undefined
  }

  #accept(header: FlacFrameHeader, format: FlacFormat, start: number, end: number): void {
    const first = (this.format ??= format)
    if (
      first.sampleRate !== format.sampleRate ||
      first.channelCount !== format.channelCount ||
      first.bits !== format.bits
    ) {
      failOnChange('FLAC', describeFormat(first), describeFormat(format), start)
    }
    this.#previous = header
    this.validEnd = end
    this.#largestFrameBytes = Math.max(this.#largestFrameBytes, end - start)
  }

  #decodeBatch(workspace: Workspace, bytes: Uint8Array, isEnd: boolean): FrameBatch | undefined {
    const work = workspace.allocate('f64', 2 * BATCH_FRAMES + 8)
    const rows = workspace.allocate('u8', 8 * ROW_BYTES)
    const reversed = workspace.upload('u8', bytes)
    workspace.view('u8', reversed, bytes.length).reverse()
    let at = 0
    let count = 0
    let skippedBytes = 0
    let missing = 0
    while (at < bytes.length - (isEnd ? 0 : MAX_HEADER_BYTES)) {
      const header = parseFrameHeader(bytes, at)
      const format = header && this.#formatOf(header)
      if (header && format) {
        const { frameCount, assignment } = header
        const mayRunOut = !isEnd && bytes.length - at < this.#largestFrameBytes
        if (count > 0 && (mayRunOut || count + frameCount > BATCH_FRAMES || this.#missingBefore(header) !== 0)) break
        const first = at + header.byteLength
        const target = rows + 4 * count
        // prettier-ignore
        const end = 2 + workspace.kernels.flacDecodeSubframes(
          reversed, bytes.length, first, frameCount, assignment, format.bits, work, target, ROW_BYTES,
        )
        if (
          end > first &&
          end <= bytes.length &&
          crc16(bytes.subarray(at, end - 2)) === uintAt(bytes, end - 2, 2, true)
        ) {
          if (count === 0) [skippedBytes, missing] = [this.skippedBytes + at, this.#missingBefore(header)]
          this.#accept(header, format, this.#position + at, this.#position + end)
          count += frameCount
          at = end
          continue
        }
        this.#waste(frameCount * format.channelCount + Math.max(0, end - at), this.#position + at)
        if (end > bytes.length && !isEnd && (at > 0 || this.#windowBytes < MAX_WINDOW_BYTES)) {
          if (at === 0) this.#windowBytes *= 2
          break
        }
      }
      if (count > 0) break
      const sync = bytes.indexOf(0xff, at + 1)
      at = sync < 0 ? bytes.length : sync
    }
    this.#position += at
    return this.format && count > 0
      ? { planes: this.#planesOf(workspace, rows, count, this.format), skippedBytes, missing }
      : undefined
  }

  #planesOf(workspace: Workspace, rows: Pointer, count: number, format: FlacFormat): Plane[] {
    this.checksum ??= new SampleChecksum(format)
    this.checksum.add(workspace, rows, ROW_BYTES, count)
    const dtype = dtypeOf(format.bits)
    const { bits, center } = DTYPES[dtype]
    return Array.from({ length: format.channelCount }, (_, channel) => {
      const row = rows + channel * ROW_BYTES
      if (bits > format.bits || center > 0) workspace.kernels.flacRescale(row, count, bits - format.bits, center)
      const plane = allocatePlane(dtype, count)
      plane.set(workspace.view('i32', row, count))
      return plane
    })
  }
}
