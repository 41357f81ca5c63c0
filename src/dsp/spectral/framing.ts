// Splits a track into overlapping windows, a tile of them at a time.
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor } from '../fft/index.js'
import { modulo } from './numeric.js'
import type { LoadLevels, Track } from './track.js'

/**
 * What lies beyond the ends of the audio: zeros, its mirror image without the end sample, or the end sample repeated.
 *
 * @category Analysis
 * @api type
 */
export type AnalysisPadMode = 'constant' | 'reflect' | 'edge'

/** Windows of `size` frames, `hop` apart. The first starts at frame `start`, which may be negative. */
export interface WindowGrid {
  readonly size: number
  readonly hop: number
  readonly start: number
  readonly padMode: AnalysisPadMode
  /** How many of them audio of this length has. It may be none. */
  readonly countFor: (frameCount: number) => number
}

/** `count` windows of a grid, on the track that holds their frames. */
export interface Windows extends Omit<WindowGrid, 'countFor'> {
  readonly track: Track
  readonly count: number
}

export const TILE_FRAMES = 16_384

/** librosa's windows. */
export function gridOf(size: number, hop: number, center: boolean, padMode: AnalysisPadMode): WindowGrid {
  const padding = center ? Math.floor(size / 2) : 0
  const countFor = (frameCount: number): number => 1 + Math.floor((frameCount + 2 * padding - size) / hop)
  return { size, hop, start: -padding, padMode, countFor }
}

/** All the windows of a track that is there in full. */
export function windowsOf(track: Track, grid: WindowGrid): Windows {
  return { ...grid, track, count: grid.countFor(track.frameCount) }
}

function paddedIndex(frame: number, frameCount: number, padMode: AnalysisPadMode): number {
  if (padMode === 'edge' || frameCount === 1) return Math.min(frameCount - 1, Math.max(0, frame))
  const period = 2 * (frameCount - 1)
  const phase = modulo(frame, period)
  return Math.min(phase, period - phase)
}

function bindPadded(io: BlockIo, { track, size, padMode }: Windows): LoadLevels {
  const load = track.bind(io)
  if (padMode === 'constant') return load
  const { frameCount } = track
  const edgeLength = Math.min(frameCount, size + 1)
  const edge = io.view(io.allocate(edgeLength), edgeLength)
  return (start, count, target) => {
    load(start, count, target)
    const pad = (from: number, to: number, edgeStart: number): void => {
      if (from >= to) return
      load(edgeStart, edgeLength, edge.byteOffset)
      const levels = io.view(target, count)
      for (let frame = from; frame < to; frame++) {
        levels[frame - start] = edge[paddedIndex(frame, frameCount, padMode) - edgeStart]
      }
    }
    pad(start, Math.min(0, start + count), 0)
    pad(Math.max(start, frameCount), start + count, frameCount - edgeLength)
  }
}

/** What {@link bindWindows} allocates. */
export function windowsBytes({ track, size }: Windows): number {
  return bytesFor(track.precision, size + TILE_FRAMES, size + 1)
}

/** Says where a window's levels are until the next call. They must not be changed. Rising indices are fastest. */
export function bindWindows(io: BlockIo, windows: Windows): (index: number) => Pointer {
  const { size, hop, start, count } = windows
  const load = bindPadded(io, windows)
  const perTile = 1 + Math.floor(TILE_FRAMES / hop)
  const tile = io.allocate(size + TILE_FRAMES)
  let [first, end] = [0, 0]
  return (index) => {
    if (index < first || index >= end) {
      first = index
      end = Math.min(count, first + perTile)
      load(start + first * hop, (end - first - 1) * hop + size, tile)
    }
    return tile + (index - first) * hop * io.levelBytes
  }
}
