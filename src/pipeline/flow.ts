// A flow is the internal form of a stream: a source, or an operation on other flows. Nothing runs until it is read.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { fail } from '../base/errors.js'
import type { Allocate } from '../base/uncleared.js'
import type { Pacer } from '../checks/abort.js'
import type { Rendered } from '../kernels/driver.js'
import { lengthOf, sliceBlock, type Block } from '../kernels/pending.js'
import type { ClippingTally } from '../value/saturation.js'
import { signalOf } from '../value/signal.js'
import { blockOf, clippingOf, isAudio } from '../value/value.js'
import type { Definition, Input, Operation, StageContext } from './operation.js'

/** What the parts of one execution of a stream share. */
export interface Run extends Pick<StageContext, 'findings'> {
  readonly abort: AbortSignal | undefined
  readonly clipped: ClippingTally
  /** The most samples that each operation has clipped in one use. A flow that is used twice clips the same ones. */
  readonly clippedBy: Map<Flow, number>
  readonly pace: Pacer
  /** A source calls it for each block it reads. It reports progress and throws once the run is aborted. */
  readonly advance: (frames: number) => Promise<void> | undefined
}

export type NextBlock = IteratorResult<Rendered<Block>, void>

/** One reading of a source. An async generator is one. */
export interface BlockReader {
  /** The block is valid until the next call. `undefined` means that a processor is waiting for its next push. */
  next(): NextBlock | Promise<NextBlock> | undefined
  /** Stops early, and closes what it opened. */
  return?(): unknown
}

export interface Source {
  blocks(run: Run, allocate: Allocate): BlockReader
  /** Closes a source that can be read only once, if no run has taken it. */
  release?(): Promise<void>
  /** Set if it never makes a run wait. */
  readonly isInMemory?: boolean
}

export interface Flow extends Input {
  /** The length according to the file headers. A damaged or compressed file may hold another number. */
  readonly expectedFrameCount: number | undefined
  readonly isRepeatable: boolean
  /** For progress: the source frames read by the output pass, and by measuring passes. NaN where a length is unknown. */
  readonly work: { readonly pass: number; readonly measuring: number }
  readonly origin: Source | Operation
  /** The operation's inputs, starting with the flow it was applied to. A source has none. */
  readonly inputs: readonly Flow[]
  /** How many operations lie between it and its furthest source. */
  readonly depth: number
}

/** Large enough to hide the cost of a push and an await, small enough to stay in the cache. */
export const STREAM_BLOCK_FRAMES = 1 << 15

export function flowOfSource(source: Source, facts: Input & Pick<Flow, 'expectedFrameCount' | 'isRepeatable'>): Flow {
  const { frameCount, expectedFrameCount, isRepeatable } = facts
  const work = { pass: expectedFrameCount ?? NaN, measuring: 0 }
  return {
    ...signalOf(facts),
    frameCount,
    expectedFrameCount,
    isRepeatable,
    work,
    origin: source,
    inputs: [],
    depth: 0,
  }
}

export function flowOfAudio(audio: AudioSamples): Flow {
  const { frameCount } = audio
  function blocks(run: Run): BlockReader {
    run.clipped.include(clippingOf(audio))
    let start = 0
    return {
      next() {
        if (start >= frameCount) return { done: true, value: undefined }
        const planes = sliceBlock(blockOf(audio), start, (start += STREAM_BLOCK_FRAMES))
        const next = { value: { planes, saturated: 0 } }
        return run.advance(lengthOf(planes))?.then(() => next) ?? next
      },
    }
  }
  const facts = { ...signalOf(audio), frameCount, expectedFrameCount: frameCount, isRepeatable: true }
  return flowOfSource({ blocks, isInMemory: true }, facts)
}

/** The flow and all that feed it, each once, with every flow before its inputs. */
export function flowsWithin(flow: Flow): Flow[] {
  const flows = new Set([flow])
  for (const { inputs } of flows) for (const input of inputs) flows.add(input)
  return [...flows].sort((a, b) => b.depth - a.depth)
}

function refuseSecondPass(): never {
  const problem =
    'this reads the stream twice, and live input, a byte stream or a stream within measure() runs only once'
  const fix =
    'open a path, bytes or a Blob, do this step before measure(), or call collect() first; denoise() reads once if given noise'
  return fail('UnsupportedError', `${problem}; ${fix}`)
}

/** The flow with one more operation at its end. */
export function through(flow: Flow, define: Definition): Flow {
  const operation = define(flow)
  const { others = [], outputLength = (frames) => frames, readsTwice } = operation
  if (readsTwice && !flow.isRepeatable) refuseSecondPass()
  const inputs = [flow, ...others.map((other) => (isAudio(other) ? flowOfAudio(other) : (other as Flow)))]
  const length = outputLength(flow.expectedFrameCount ?? NaN)
  const expectedFrameCount = length > 0 ? length : undefined
  const total = (part: keyof Flow['work']): number => inputs.reduce((sum, { work }) => sum + work[part], 0)
  return {
    ...signalOf(operation.output),
    frameCount: inputs.every(({ frameCount }) => frameCount !== undefined) ? expectedFrameCount : undefined,
    expectedFrameCount,
    isRepeatable: inputs.every(({ isRepeatable }) => isRepeatable),
    work: { pass: total('pass'), measuring: total('measuring') + (readsTwice ? flow.work.pass : 0) },
    origin: operation,
    inputs,
    depth: 1 + inputs.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
  }
}

/** Closes the once-only sources that no run has taken. */
export async function releaseSources(flow: Flow): Promise<void> {
  for (const { origin } of flowsWithin(flow)) if ('release' in origin) await origin.release?.()
}
