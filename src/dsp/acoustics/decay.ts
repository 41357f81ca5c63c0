// The decay curve of an impulse response, by Schroeder's backward integration (1965), as ISO 3382-1 asks.
import { fail } from '../../base/errors.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import { dbOfPower } from '../levels/decibels.js'
import { toDecibels } from '../spectral/decibel-scale.js'
import type { Track } from '../spectral/track.js'
import { fitFallingLine } from './line.js'
import { findNoiseFloor } from './noise-floor.js'

/** The direct sound starts where the square first comes within 20 dB of its peak. */
const ONSET_SHARE = 0.01
/** How far the noise must lie under the range of a fit. */
const MARGIN_DB = 10
/** Keeps the logarithm finite. */
const MIN_SHARE = 1e-300

export interface Decay {
  /** The energy still to come at each frame from the direct sound to the noise, in dB of the whole. */
  readonly curve: Float64Array<ArrayBuffer>
  /** Where on that scale the noise begins; 0 if no decay stands out of it. */
  readonly floorDb: number
  /** The share of the energy that comes from a frame on. */
  readonly shareFrom: (frame: number) => number
}

/** The squares over their peak, from the direct sound to the last that is not 0. Padding is no noise floor. */
function squaresOf(track: Track): Float64Array {
  const squares = new Float64Array(track.frameCount)
  withBlockIo('f64', 0, (io) => {
    const load = track.bind(io)
    const levels = io.allocate()
    let peak = 0
    forEachBlock(track.frameCount, (start, count) => {
      load(start, count, levels)
      const [min, max] = io.extremes(levels, count)
      peak = Math.max(peak, -min, max)
    })
    if (peak === 0) fail('InvariantError', 'the audio is silent, so nothing decays; pass an impulse response')
    forEachBlock(track.frameCount, (start, count) => {
      load(start, count, levels)
      io.kernels.remap(levels, count, 0, peak, 1, 0)
      io.kernels.binProducts(levels, levels, levels, count)
      squares.set(io.view(levels, count), start)
    })
  })
  const onset = squares.findIndex((square) => square >= ONSET_SHARE)
  return squares.subarray(onset, squares.findLastIndex((square) => square > 0) + 1)
}

/** The energy from each frame on, less the noise, with `rest` after the last. It never rises. */
function sumBackwards(squares: Float64Array, noise: number, rest: number): Float64Array<ArrayBuffer> {
  const remaining = new Float64Array(squares.length + 1)
  remaining[squares.length] = rest
  for (let i = squares.length - 1, sum = rest; i >= 0; i--) {
    sum += squares[i] - noise
    remaining[i] = Math.max(sum, remaining[i + 1])
  }
  return remaining
}

export function decayOf(track: Track): Decay {
  const squares = squaresOf(track)
  const plain = sumBackwards(squares, 0, 0)
  const floor = findNoiseFloor(plain, track.sampleRate)
  const end = floor?.crossing ?? squares.length
  const remaining = floor ? sumBackwards(squares.subarray(0, end), floor.noise, floor.energyFrom(end)) : plain
  const shareFrom = (frame: number): number =>
    (frame < end ? remaining[frame] : (floor?.energyFrom(frame) ?? 0)) / remaining[0]
  const curve = new Float64Array(end)
  const shares = remaining.subarray(0, end).map((energy) => energy / remaining[0])
  toDecibels(shares, 2, { ref: 1, topDb: Infinity, least: MIN_SHARE }, curve)
  return { curve, floorDb: floor ? dbOfPower(shareFrom(end)) : 0, shareFrom }
}

/** The frames that a fall of 60 dB takes, by the line through the curve from `topDb` down to `bottomDb`. */
export function decayFrames({ curve, floorDb }: Decay, topDb: number, bottomDb: number): number | undefined {
  if (floorDb > bottomDb - MARGIN_DB) return undefined
  const first = curve.findIndex((level) => level <= topDb)
  const line =
    first < 0 ? undefined : fitFallingLine(curve, first, curve.findLastIndex((level) => level >= bottomDb) + 1)
  return line && -60 / line.slope
}
