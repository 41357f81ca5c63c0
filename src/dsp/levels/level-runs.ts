// A frame is loud when any of its channels reaches the threshold, and quiet otherwise.
import { precisionOf, type DType } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES, forEachBlock } from '../../kernels/blocks.js'
import { lengthOf, type Block } from '../../kernels/pending.js'

/** The frames from `start` up to `end`. */
export interface Span {
  readonly start: number
  readonly end: number
}

/** The least level above zero. A lower threshold would round to zero and make exact silence loud. */
const MIN_LEVEL = { f32: 1.401298464324817e-45, f64: Number.MIN_VALUE }

/** The offsets in the block at `start` where frames turn loud or quiet. Valid until the next call. */
type EdgeFinder = (start: number, startsLoud: boolean) => Int32Array

function withEdgeFinder<A>(planes: Block, dtype: DType, threshold: number, job: (find: EdgeFinder) => A): A {
  return withBlockIo(precisionOf(dtype), 0, (io) => {
    const peaks = io.allocate()
    const levels = io.allocate()
    const edges = io.workspace.allocate('i32', BLOCK_FRAMES)
    const level = Math.max(threshold, MIN_LEVEL[io.precision])
    return job((start, startsLoud) => {
      const count = Math.min(BLOCK_FRAMES, planes[0].length - start)
      planes.forEach((plane, channel) => {
        io.load(plane, dtype, start, count, channel === 0 ? peaks : levels)
        if (channel > 0) io.kernels.raisePeaks(peaks, levels, count)
      })
      return io.workspace.view('i32', edges, io.kernels.thresholdEdges(peaks, count, level, startsLoud, edges))
    })
  })
}

export interface RunSearch {
  readonly kind: 'loud' | 'quiet'
  readonly threshold: number
  readonly minFrames: number
}

/** Finds the loud or the quiet runs of at least `minFrames`, in audio that comes in blocks. */
export class RunFinder {
  frameCount = 0
  readonly #dtype: DType
  readonly #search: RunSearch
  readonly #runs: Span[] = []
  #runStart = 0
  #isLoud = false

  constructor(dtype: DType, search: RunSearch) {
    this.#dtype = dtype
    this.#search = search
  }

  /** Whether no frame so far was loud. */
  get isAllQuiet(): boolean {
    return !this.#isLoud && this.#runStart === 0
  }

  push(planes: Block): void {
    withEdgeFinder(planes, this.#dtype, this.#search.threshold, (find) => {
      forEachBlock(lengthOf(planes), (start) => {
        for (const edge of find(start, this.#isLoud)) this.#endRun(this.frameCount + start + edge)
      })
    })
    this.frameCount += lengthOf(planes)
  }

  /** The runs, in order. */
  finish(): Span[] {
    this.#endRun(this.frameCount)
    return this.#runs
  }

  #endRun(end: number): void {
    const { kind, minFrames } = this.#search
    const start = this.#runStart
    if (this.#isLoud === (kind === 'loud') && end - start >= Math.max(1, minFrames)) this.#runs.push({ start, end })
    this.#runStart = end
    this.#isLoud = !this.#isLoud
  }
}

/** From the first loud frame to just past the last, if there is one. Reads only the quiet ends. */
export function findLoudSpan(planes: Block, dtype: DType, threshold: number): Span | undefined {
  const frameCount = planes[0].length
  const blockCount = Math.ceil(frameCount / BLOCK_FRAMES)
  return withEdgeFinder(planes, dtype, threshold, (find) => {
    const hasSound = (block: number): boolean => find(block * BLOCK_FRAMES, false).length > 0
    let [first, last] = [0, blockCount - 1]
    while (first < blockCount && !hasSound(first)) first++
    if (first === blockCount) return undefined
    while (!hasSound(last)) last--
    const start = first * BLOCK_FRAMES + find(first * BLOCK_FRAMES, false)[0]
    const edges = find(last * BLOCK_FRAMES, false)
    const endInBlock = edges.length % 2 === 0 ? edges[edges.length - 1] : BLOCK_FRAMES
    return { start, end: Math.min(frameCount, last * BLOCK_FRAMES + endInBlock) }
  })
}
