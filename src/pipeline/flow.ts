// A flow is the internal form of a stream: a source, or an operation on other flows. Nothing runs until it is read.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { fail } from '../base/errors.js'
import type { Allocate } from '../base/uncleared.js'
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
  /** A source calls it for each block it reads. It reports progress and throws once the run is aborted. */
  readonly advance: (frames: number) => Promise<void>
}

export interface Source {
  /** Each block is valid until the next is asked for. Ending the iteration early closes what it opened. */
  blocks(run: Run, allocate: Allocate): AsyncGenerator<Rendered<Block>, void>
  /** Closes a source that can be read only once, if no run has taken it. */
  release?(): Promise<void>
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
}

/** Large enough to hide the cost of a push and an await, small enough to stay in the cache. */
export const STREAM_BLOCK_FRAMES = 1 << 15

export function flowOfSource(source: Source, facts: Input & Pick<Flow, 'expectedFrameCount' | 'isRepeatable'>): Flow {
  const { frameCount, expectedFrameCount, isRepeatable } = facts
  const work = { pass: expectedFrameCount ?? NaN, measuring: 0 }
  return { ...signalOf(facts), frameCount, expectedFrameCount, isRepeatable, work, origin: source, inputs: [] }
}

function flowOfAudio(audio: AudioSamples): Flow {
  const { frameCount } = audio
  async function* blocks(run: Run): AsyncGenerator<Rendered<Block>, void> {
    run.clipped.include(clippingOf(audio))
    for (let start = 0; start < frameCount; start += STREAM_BLOCK_FRAMES) {
      const planes = sliceBlock(blockOf(audio), start, start + STREAM_BLOCK_FRAMES)
      await run.advance(lengthOf(planes))
      yield { planes, saturated: 0 }
    }
  }
  return flowOfSource(
    { blocks },
    { ...signalOf(audio), frameCount, expectedFrameCount: frameCount, isRepeatable: true },
  )
}

function refuseSecondPass(): never {
  const fix = 'open a path, bytes or a Blob, or call collect() first'
  const problem = 'this reads the stream twice, and a Response, a byte stream or a pipe can be read only once'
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
  }
}

/** Closes the once-only sources that no run has taken. */
export async function releaseSources(flow: Flow): Promise<void> {
  const flows = new Set([flow])
  for (const { inputs } of flows) for (const input of inputs) flows.add(input)
  for (const { origin } of flows) if ('release' in origin) await origin.release?.()
}
