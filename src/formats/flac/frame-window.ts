// Some bytes of a FLAC stream in the kernels' memory, and the samples that are decoded from them.
import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { planesToFill, type Allocate } from '../../base/uncleared.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { asciiAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { crc16 } from '../codecs/crc.js'
import type { SampleChecksum } from './checksum.js'
import { parseFrameHeader, type FlacFormat, type FlacFrameHeader } from './frame-header.js'

/** The most samples per channel in a batch. This is also the longest block that a header can state. */
export const BATCH_FRAMES = 1 << 16
const ROW_BYTES = 4 * BATCH_FRAMES
const SCRATCH_BYTES = 28 * ROW_BYTES
const CRC_BYTES = 2

export class FrameWindow {
  readonly bytes: Uint8Array
  readonly #workspace: Workspace
  readonly #input: Pointer
  readonly #work: Pointer
  readonly #rows: Pointer
  #reversed: Pointer | undefined

  /** The window must not outlive `job`. */
  static use<A>(bytes: Uint8Array, isEnd: boolean, job: (window: FrameWindow) => A): A {
    return withWorkspace(2 * bytes.length + SCRATCH_BYTES, (workspace) =>
      job(new FrameWindow(workspace, workspace.upload('u8', bytes), bytes.length, isEnd)),
    )
  }

  /**
   * As `use`, on up to `wanted` bytes that go straight from a file into the kernels' memory. Gives `undefined`, and runs
   * no job, if there are none or they would have to be waited for.
   */
  static useNow<A>(
    source: ByteSource,
    position: number,
    wanted: number,
    job: (window: FrameWindow) => A,
  ): A | undefined {
    const length = Math.min(wanted, (source.size ?? 0) - position)
    if (length <= 0 || !source.readNow) return undefined
    return withWorkspace(2 * length + SCRATCH_BYTES, (workspace) => {
      const input = workspace.allocate('u8', length)
      const isRead = source.readNow?.(workspace.view('u8', input, length), position)
      return isRead ? job(new FrameWindow(workspace, input, length, length < wanted)) : undefined
    })
  }

  private constructor(
    workspace: Workspace,
    input: Pointer,
    length: number,
    /** Whether the bytes reach the end of the source. */
    readonly isEnd: boolean,
  ) {
    this.#workspace = workspace
    this.#work = workspace.allocate('f64', 4 * BATCH_FRAMES + 32)
    this.#rows = workspace.allocate('u8', 8 * ROW_BYTES)
    this.#input = input
    this.bytes = workspace.view('u8', input, length)
  }

  /** The first offset from `at` on where a frame or a stream may begin. */
  findSync(at: number): number {
    return this.#workspace.kernels.flacFindSync(this.#input, this.bytes.length, at)
  }

  /** The first offset from `at` on that holds a valid frame header. */
  findHeader(at: number): number | undefined {
    for (at = this.findSync(at); at < this.bytes.length - 1; at = this.findSync(at + 1)) {
      if (parseFrameHeader(this.bytes, at)) return at
    }
    return undefined
  }

  /** Whether another FLAC file begins here, with its marker and the head of its STREAMINFO. */
  beginsStream(at: number): boolean {
    return this.bytes[at] === 0x66 && ['fLaC\0\0\0\x22', 'fLaC\x80\0\0\x22'].includes(asciiAt(this.bytes, at, 8))
  }

  passesCrc(start: number, end: number): boolean {
    return end <= this.bytes.length && crc16(this.bytes.subarray(start, end)) === 0
  }

  /**
   * Decodes the frame at `at`, to follow the `count` samples per channel decoded so far. Gives the offset after it,
   * which is past the bytes if they ran out, or `undefined` if it is invalid.
   */
  decode(at: number, header: FlacFrameHeader, bits: number, count: number): number | undefined {
    const { kernels } = this.#workspace
    const { length } = this.bytes
    if (this.#reversed === undefined) {
      this.#reversed = this.#workspace.allocate('u8', length)
      kernels.flacReverse(this.#input, length, this.#reversed)
    }
    // prettier-ignore
    const end = kernels.flacDecodeSubframes(
      this.#reversed, length, at + header.byteLength, header.frameCount, header.assignment, bits,
      this.#work, this.#rows + 4 * count, ROW_BYTES,
    )
    return end < 0 ? undefined : end + CRC_BYTES
  }

  /** Takes out the `count` samples per channel that were decoded, and adds them to the checksum. */
  planes(
    count: number,
    format: FlacFormat,
    dtype: DType,
    checksum: SampleChecksum | undefined,
    allocate: Allocate = planesToFill,
  ): Plane[] {
    const workspace = this.#workspace
    checksum?.add(workspace, this.#rows, ROW_BYTES, count)
    const { bits, bytes, center } = DTYPES[dtype]
    return allocate(dtype, format.channelCount, count).map((plane, channel) => {
      const row = this.#rows + channel * ROW_BYTES
      if (bits > format.bits || center > 0) workspace.kernels.flacRescale(row, count, bits - format.bits, center)
      // Narrowing first is much faster than a copy between arrays of different types.
      if (bytes < 4) workspace.kernels.flacPackSamples(row, ROW_BYTES, 1, count, bytes, this.#work)
      plane.set(workspace.view(dtype, bytes < 4 ? this.#work : row, count))
      return plane
    })
  }
}
