import { allocatePlane, type DType, type Plane, type Precision } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Block } from '../../kernels/pending.js'
import { bytesFor } from '../fft/scratch.js'
import { TILE_FRAMES, type WindowGrid, type Windows } from './framing.js'
import { trackOf, type LoadLevels, type Track } from './track.js'

export interface FramerInput {
  readonly dtype: DType
  readonly precision: Precision
  readonly sampleRate: number
  /** If known, the last windows come with the last push, and a whole clip is one batch. */
  readonly frameCount: number | undefined
}

/**
 * Takes audio in pushes of any size, and hands on its windows in batches. A window holds the same levels however the
 * audio was split, so every analysis behind it gives the same bits.
 */
export class Framer {
  readonly #input: FramerInput
  readonly #grid: WindowGrid
  readonly #take: (windows: Windows) => void
  /** The latest levels of the audio, which later windows still need. */
  #held: Plane
  #frameCount = 0
  #windowCount = 0

  constructor(input: FramerInput, grid: WindowGrid, take: (windows: Windows) => void) {
    this.#input = input
    this.#grid = grid
    this.#take = take
    this.#held = allocatePlane(input.precision, 0)
  }

  /** It analyses the mean of the planes. */
  push(planes: Block): void {
    const { size, hop, start, countFor } = this.#grid
    const track = this.#trackWith(planes)
    const { frameCount } = track
    this.#frameCount = frameCount
    if (frameCount === this.#input.frameCount) return this.#handOn(track, countFor(frameCount))
    // Wait for enough frames: each batch has a fixed cost, and padding at the start mirrors up to `size + 1` frames.
    if (frameCount - this.#nextStart() > size + TILE_FRAMES && frameCount > size) {
      this.#handOn(track, Math.min(countFor(frameCount), 1 + Math.floor((frameCount - size - start) / hop)))
    }
    // Keep at least `size + 1` frames, for the padding at the end to mirror.
    const firstHeld = Math.max(0, Math.min(this.#nextStart(), frameCount - size - 1))
    this.#held = levelsOf(track, firstHeld, frameCount - firstHeld)
  }

  /** Hands on the last windows, and gives the length of the audio. */
  finish(): number {
    this.#handOn(this.#trackWith([allocatePlane(this.#input.dtype, 0)]), this.#grid.countFor(this.#frameCount))
    return this.#frameCount
  }

  #nextStart(): number {
    return this.#grid.start + this.#windowCount * this.#grid.hop
  }

  #handOn(track: Track, endWindow: number): void {
    if (endWindow <= this.#windowCount) return
    this.#take({ ...this.#grid, track, start: this.#nextStart(), count: endWindow - this.#windowCount })
    this.#windowCount = endWindow
  }

  /** All the audio so far, of which only the held levels and these planes can be read. */
  #trackWith(planes: Block): Track {
    const { dtype, precision, sampleRate } = this.#input
    const pushed = { ...trackOf(planes, dtype, sampleRate), precision }
    const held = this.#held
    const seam = this.#frameCount
    if (seam === 0) return pushed
    const bind = (io: BlockIo): LoadLevels => {
      const loadPushed = pushed.bind(io)
      return (start, count, target) => {
        const old = Math.min(count, Math.max(0, seam - start))
        io.load(held, precision, start - (seam - held.length), old, target)
        if (old < count) loadPushed(start + old - seam, count - old, target + old * io.levelBytes)
      }
    }
    return { precision, sampleRate, frameCount: seam + pushed.frameCount, bind }
  }
}

function levelsOf(track: Track, start: number, count: number): Plane {
  return withBlockIo(track.precision, bytesFor(track.precision, count), (io) => {
    const levels = io.allocate(count)
    track.bind(io)(start, count, levels)
    return io.view(levels, count).slice()
  })
}
