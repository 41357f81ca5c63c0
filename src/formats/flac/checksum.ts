import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { joinBytes, littleEndian } from '../bytes/binary.js'
import type { FlacFormat } from './frame-header.js'

const BLOCK_BYTES = 64

/** The MD5 of a stream's samples, as STREAMINFO holds it. */
export class SampleChecksum {
  #state = new Uint8Array(Uint32Array.of(0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476).buffer)
  #rest = new Uint8Array(0)
  #byteCount = 0

  constructor(readonly format: FlacFormat) {}

  /** Adds `count` frames from one row of i32s per channel. Needs as much scratch memory as the rows fill. */
  add(workspace: Workspace, rows: Pointer, rowBytes: number, count: number): void {
    const { channelCount, bits } = this.format
    const width = Math.ceil(bits / 8)
    this.#absorb(workspace, count * channelCount * width, (target) =>
      workspace.kernels.flacPackSamples(rows, rowBytes, channelCount, count, width, target),
    )
  }

  finish(): Uint8Array {
    const zeros = new Uint8Array((2 * BLOCK_BYTES - 9 - this.#rest.length) % BLOCK_BYTES)
    const padding = joinBytes([[0x80], zeros, littleEndian(this.#byteCount * 8, 8)])
    withWorkspace(0, (workspace) =>
      this.#absorb(workspace, padding.length, (target) => workspace.view('u8', target, padding.length).set(padding)),
    )
    return this.#state
  }

  #absorb(workspace: Workspace, byteCount: number, put: (target: Pointer) => void): void {
    workspace.scoped(() => {
      const length = this.#rest.length + byteCount
      const state = workspace.upload('u8', this.#state)
      const start = workspace.allocate('u8', length)
      const bytes = workspace.view('u8', start, length)
      bytes.set(this.#rest)
      put(start + this.#rest.length)
      workspace.kernels.md5Blocks(state, start, Math.floor(length / BLOCK_BYTES))
      this.#state = workspace.view('u8', state, 16).slice()
      this.#rest = bytes.slice(length - (length % BLOCK_BYTES))
      this.#byteCount += byteCount
    })
  }
}
