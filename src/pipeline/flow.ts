import { allocatePlanes, type Plane } from '../base/dtype.js'
import { kindOf } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { isTypedArray } from '../checks/arguments.js'
import type { Stage } from './stage.js'
import { planesOf, type Signal } from '../value/value.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { Rendered } from '../kernels/driver.js'

/** One plane per channel, of any one length above zero. No one writes to it afterwards. */
export type Block = readonly Plane[]

/** What the flows of one run share. */
export interface Run {
  readonly abort: AbortSignal | undefined
  /** Samples cut so far. */
  saturated: number
  /** What each first pass found, so that a later pass does not measure again. */
  readonly findings: Map<object, unknown>
  /** A source calls it for each block it reads. It reports progress and throws once the run is aborted. */
  readonly advance: (frames: number) => Promise<void>
}

/** The inside of a stream: a recipe for its blocks. */
export interface Flow {
  readonly signal: Signal
  /** What the headers lead one to expect. A damaged or compressed file may hold another number. */
  readonly frameCount: number | undefined
  readonly isLengthExact: boolean
  readonly isRepeatable: boolean
  /** The source frames that one pass reads, and that first passes read besides. NaN where a length is unknown. */
  readonly work: { readonly pass: number; readonly measuring: number }
  readonly blocks: (run: Run) => AsyncIterable<Block>
  /** Closes the once-only sources that no run has taken. */
  readonly release: () => Promise<void>
}

/** Large enough to hide the cost of a push and an await, small enough to stay in the cache. */
export const STREAM_BLOCK_FRAMES = 1 << 15

export const lengthOf = (block: Block): number => block[0].length

export const cutBlock = (block: Block, start: number, end?: number): Block =>
  block.map((plane) => plane.subarray(start, end))

export const emptyBlock = ({ dtype, channelCount }: Signal): Block => allocatePlanes(dtype, channelCount, 0)

export const exactLength = (flow: Flow): number | undefined => (flow.isLengthExact ? flow.frameCount : undefined)

export function signalOf({ dtype, sampleRate, layout }: Omit<Signal, 'channelCount'>): Signal {
  return { dtype, sampleRate, layout, channelCount: layout.speakers.length }
}

/** Pushes one block through a stage, and gives what came out, if anything did. */
export function* pushed(stage: Stage, block: Block, last: boolean, run: Run): Generator<Block> {
  const { planes, saturated } = stage.push(block, last)
  run.saturated += saturated
  if (lengthOf(planes) > 0) yield planes
}

async function* runThrough(flow: Flow, stage: Stage, run: Run): AsyncGenerator<Block> {
  for await (const block of flow.blocks(run)) yield* pushed(stage, block, false, run)
  yield* pushed(stage, emptyBlock(flow.signal), true, run)
}

/** A deep copy of a checked argument. Audio is immutable, and is kept as it is. */
function snapshot(value: unknown): unknown {
  if (Array.isArray(value) || isTypedArray(value)) return Array.from(value, snapshot)
  if (kindOf(value) !== 'Object') return value
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, snapshot(item)]))
}

/**
 * Making the stage once here checks its arguments at the call, not when the stream runs. Each run makes its own from
 * copies, since the caller may change an options object in the meantime.
 */
export function through<Args extends unknown[]>(
  flow: Flow,
  makeStage: (input: Signal, ...args: Args) => Stage,
  ...args: Args
): Flow {
  const signal = signalOf({ ...flow.signal, ...makeStage(flow.signal, ...args).changes })
  const kept = snapshot(args) as Args
  return { ...flow, signal, blocks: (run) => runThrough(flow, makeStage(flow.signal, ...kept), run) }
}

/** The blocks, each with the samples cut since the one before. */
export async function* withCuts(blocks: AsyncIterable<Block>, run: Run): AsyncGenerator<Rendered> {
  for await (const planes of blocks) {
    const { saturated } = run
    run.saturated = 0
    yield { planes, saturated }
  }
}

export interface BlockMeter<Result> {
  push(block: Block): void
  finish(): Result
}

export async function measureFlow<Result>(flow: Flow, meter: BlockMeter<Result>, run: Run): Promise<Result> {
  for await (const block of flow.blocks(run)) meter.push(block)
  return meter.finish()
}

/** Reads the flow once to measure it, and again through a stage made from what was found. */
export function inTwoPasses<Found>(
  flow: Flow,
  makeMeter: () => BlockMeter<Found>,
  makeStage: (found: Found) => Stage,
): Flow {
  if (!flow.isRepeatable) {
    const fix = 'open a path, bytes or a Blob, or call collect() first'
    fail(
      'UnsupportedError',
      `this reads the stream twice, and a Response, a byte stream or a pipe can be read only once; ${fix}`,
    )
  }
  const { pass, measuring } = flow.work
  return {
    ...flow,
    work: { pass, measuring: measuring + pass },
    async *blocks(run) {
      // The first pass gets a tally of its own, or its cuts would count twice.
      if (!run.findings.has(makeMeter)) run.findings.set(makeMeter, await measureFlow(flow, makeMeter(), { ...run }))
      yield* runThrough(flow, makeStage(run.findings.get(makeMeter) as Found), run)
    },
  }
}

/** What is true of any flow that reads both of these. */
export function ofBoth(first: Flow, second: Flow): Omit<Flow, 'frameCount' | 'blocks'> {
  return {
    signal: first.signal,
    isLengthExact: first.isLengthExact && second.isLengthExact,
    isRepeatable: first.isRepeatable && second.isRepeatable,
    work: { pass: first.work.pass + second.work.pass, measuring: first.work.measuring + second.work.measuring },
    release: async () => void (await Promise.all([first.release(), second.release()])),
  }
}

export function flowOfAudio(audio: AudioSamples): Flow {
  return {
    signal: signalOf(audio),
    frameCount: audio.frameCount,
    isLengthExact: true,
    isRepeatable: true,
    work: { pass: audio.frameCount, measuring: 0 },
    release: () => Promise.resolve(),
    async *blocks(run) {
      run.saturated += audio.saturated
      for (let start = 0; start < audio.frameCount; start += STREAM_BLOCK_FRAMES) {
        const block = cutBlock(planesOf(audio), start, start + STREAM_BLOCK_FRAMES)
        await run.advance(lengthOf(block))
        yield block
      }
    },
  }
}
