// A tracer makes or changes one number per frame: a level, a reduction in dB or a gain. Joined in series, tracers
// lead from samples to gains. All values are f64, and each tracer keeps its state between pushes.
import type { DType } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { exp } from '../../kernels/math.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { TruePeakScanner } from '../loudness/true-peak.js'
import { applyCurve, type Curve } from './curve.js'

/** Works in place on the values for frames `start` onward of a push. Frames past its end are silence. */
export type Trace = (values: Pointer, count: number, start: number) => void

export interface Tracer {
  /** How many numbers of state it keeps between pushes. They start as zeros. */
  readonly stateLength: number
  /** Called for each push. */
  open(io: BlockIo, state: Pointer, planes: Block): Trace
}

/** Samples that a detector listens to. */
export interface Key {
  readonly dtype: DType
  /** The planes that go with a push. */
  planesFor(pushed: Block): Block
}

function stateless(open: (io: BlockIo, planes: Block) => Trace): Tracer {
  return { stateLength: 0, open: (io, _, planes) => open(io, planes) }
}

export function inSeries(...tracers: readonly Tracer[]): Tracer {
  return {
    stateLength: tracers.reduce((length, tracer) => length + tracer.stateLength, 0),
    open(io, state, planes) {
      let next = state
      const runs = tracers.map((tracer) => {
        const run = tracer.open(io, next, planes)
        next += tracer.stateLength * io.levelBytes
        return run
      })
      return (values, count, start) => runs.forEach((run) => run(values, count, start))
    },
  }
}

/** Takes the larger of each value and the one that `other` computes on its own. Neither may be negative. */
export function atLeast(other: Tracer): Tracer {
  return {
    stateLength: other.stateLength,
    open(io, state, planes) {
      const run = other.open(io, state, planes)
      const others = io.allocate()
      return (values, count, start) => {
        run(others, count, start)
        io.workspace.kernels.raiseToMagnitudes(values, others, count)
      }
    },
  }
}

function overChannels(key: Key, kernel: 'raiseToMagnitudes' | 'addLevelSquares'): Tracer {
  return stateless((io, pushed) => {
    const planes = key.planesFor(pushed)
    const levels = io.allocate()
    return (values, count, start) => {
      io.view(values, count).fill(0)
      for (const plane of planes) {
        io.load(plane, key.dtype, start, count, levels)
        io.workspace.kernels[kernel](values, levels, count)
      }
    }
  })
}

function trailing(kernel: 'trailingMaxima' | 'trailingSums', width: number): Tracer {
  if (width === 1) return inSeries()
  return {
    stateLength: width + 3,
    open: (io, state) => (values, count) => io.workspace.kernels[kernel](values, count, width, state),
  }
}

export function times(factor: number): Tracer {
  return factor === 1 ? inSeries() : stateless((io) => (values, count) => io.kernels.scale(values, count, factor))
}

/** `factor` × log10 of each value. */
export function decibels(factor: number): Tracer {
  return stateless((io) => (values, count) => io.workspace.kernels.levelsToDecibels(values, count, factor))
}

/** The largest sample of each frame, in dB. */
export function peakLevel(key: Key): Tracer {
  return inSeries(overChannels(key, 'raiseToMagnitudes'), decibels(20))
}

/** The RMS of all channels over the last `frames`, in dB. */
export function rmsLevel(key: Key, channelCount: number, frames: number): Tracer {
  const squares = inSeries(overChannels(key, 'addLevelSquares'), trailing('trailingSums', frames))
  return inSeries(squares, times(1 / (frames * channelCount)), decibels(10))
}

/** The input's true peak in dB, late by the interpolator's reach. */
export function truePeakLevel(dtype: DType, sampleRate: number): Tracer {
  const scanner = new TruePeakScanner(dtype, sampleRate, 'limiter')
  const peaks = stateless((io, planes) => {
    const raise = scanner.open(io)
    return (values, count, start) => {
      io.view(values, count).fill(0)
      raise(planes, start, count, values)
    }
  })
  return inSeries(peaks, decibels(20))
}

export function reductionBy(curve: Curve): Tracer {
  return stateless((io) => (values, count) => applyCurve(io.workspace, curve, values, count))
}

export function gainOfReduction(): Tracer {
  return stateless((io) => (values, count) => io.workspace.kernels.reductionsToGains(values, count))
}

export function greatestOfLast(frames: number): Tracer {
  return trailing('trailingMaxima', frames)
}

export function meanOfLast(frames: number): Tracer {
  return inSeries(trailing('trailingSums', frames), times(1 / frames))
}

/** Covers 1 - 1/e of a rise in `riseFrames`, and of a fall in `fallFrames`. It starts from `rest`. */
export function follower(riseFrames: number, fallFrames: number, rest = 0): Tracer {
  const [rising, falling] = [riseFrames, fallFrames].map((frames) => (frames > 0 ? exp(-1 / frames) : 0))
  let isFresh = true
  return {
    stateLength: 1,
    open(io, state) {
      if (isFresh) io.view(state, 1).fill(rest)
      isFresh = false
      return (values, count) => io.workspace.kernels.followValues(values, count, rising, falling, state)
    },
  }
}
