// Phases in cycles, worked out afresh for each block from the frame number, so that no error builds up.
import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import type { BlockSetup } from '../../kernels/driver.js'
import { exp, expm1, log } from '../../kernels/math.js'

/** A steady oscillation. `offset` is the phase of frame 0, in cycles. */
export interface Oscillation {
  readonly frequency: number
  readonly sampleRate: number
  readonly offset: number
}

/** The leading 22 bits of `x` (Veltkamp's split), whose product with any frame number is exact. */
function leadingBits(x: number): number {
  const spread = x * (2 ** 31 + 1)
  return spread - (spread - x)
}

/** The phase of every `stride`th frame; `stride` is a power of two. */
export function steadyPhases({ frequency, sampleRate, offset }: Oscillation, stride = 1): BlockSetup {
  const coarse = leadingBits(frequency)
  const fine = frequency - coarse
  const parts = [coarse, leadingBits(fine), fine - leadingBits(fine)]
  return ({ workspace }) =>
    (phases, count, start) => {
      const first = parts.reduce((sum, part) => (sum + ((part * start) % sampleRate)) % sampleRate, 0)
      workspace.kernels.phaseRamp(phases, count, first, coarse * stride, fine * stride, sampleRate, offset)
    }
}

/** `from` and `to` are in cycles per frame, at frame 0 and at frame `frameCount`. */
export interface Sweep {
  readonly from: number
  readonly to: number
  readonly frameCount: number
  readonly offset: number
}

/** The phase `i` frames after `start` is `cyclesAt(start) + slopeAt(start) * i + weightAt(start) * bend(i)`. */
interface SweepCurve {
  cyclesAt(frame: number): number
  slopeAt(frame: number): number
  weightAt(frame: number): number
  bend(frames: number): number
}

function curvePhases(curve: SweepCurve, { frameCount, offset }: Sweep): BlockSetup {
  return (io) => {
    const length = Math.min(frameCount, BLOCK_FRAMES)
    const bends = io.allocate(length)
    const view = io.view(bends, length)
    for (let i = 0; i < length; i++) view[i] = curve.bend(i)
    return (phases, count, start) => {
      io.workspace.kernels.phaseRamp(phases, count, curve.cyclesAt(start) % 1, curve.slopeAt(start), 0, 1, offset)
      io.kernels.addScaled(phases, bends, count, curve.weightAt(start))
    }
  }
}

export function linearSweepPhases(sweep: Sweep): BlockSetup {
  const { from, to, frameCount } = sweep
  const rise = (to - from) / frameCount
  const curve: SweepCurve = {
    cyclesAt: (frame) => frame * (from + (rise * frame) / 2),
    slopeAt: (frame) => from + rise * frame,
    weightAt: () => rise / 2,
    bend: (frames) => frames * frames,
  }
  return curvePhases(curve, sweep)
}

export function logarithmicSweepPhases(sweep: Sweep): BlockSetup {
  const { from, to, frameCount } = sweep
  const growth = log(to / from) / frameCount
  if (growth === 0) return linearSweepPhases(sweep)
  const bend = (frames: number): number => expm1(growth * frames) / growth
  const curve: SweepCurve = {
    cyclesAt: (frame) => from * bend(frame),
    slopeAt: () => 0,
    weightAt: (frame) => from * exp(growth * frame),
    bend,
  }
  return curvePhases(curve, sweep)
}
