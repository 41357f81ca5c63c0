// Executes a flow. One loop walks up and down its operations, so no length of chain can overflow the call stack.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { toAudioError } from '../base/boundary.js'
import { fail } from '../base/errors.js'
import { isPromise } from '../base/promise.js'
import { reusingAllocator, type Allocate } from '../base/uncleared.js'
import type { Rendered } from '../kernels/driver.js'
import { lengthOf, type Block } from '../kernels/pending.js'
import { emptyBlock } from '../value/signal.js'
import { clippingOf } from '../value/value.js'
import type { BlockReader, Flow, NextBlock, Run, Source } from './flow.js'
import { FIRST_PASS, OWN_INPUT, type Delivery, type Stage } from './operation.js'
import { countUses, shareReader } from './shared-source.js'

/** The most samples in a block that an operation makes of a much shorter one. */
const MAX_BLOCK_SAMPLES = 1 << 19

/** A flow in the course of one run. A flow that is used twice, as in `stream.mix(stream)`, has a node for each use. */
interface Node {
  readonly flow: Flow
  /** The node that takes its output. */
  readonly consumer: Node | undefined
  /** False in a first pass, whose clipped samples the second pass counts. */
  readonly counts: boolean
  saturated: number
  /** The inputs that it has asked for, by their numbers. */
  readonly inputs: Map<number, Node>
  readonly stage?: Stage
  readonly reader?: BlockReader
}

/** A block of output; a promise to be awaited, whose result goes back in; or a wait for a processor's next push. */
type ChainStep = Block | Promise<unknown> | 'starved'

/** A stage does no I/O, so an error in one that is not ours comes from a caller's callback, as it does on a value. */
function resume(stage: Stage, delivery: Delivery): ReturnType<Stage['next']> {
  try {
    return stage.next(delivery)
  } catch (error) {
    throw toAudioError('', error, 'ParameterError')
  }
}

export class Chain {
  readonly #run: Run
  readonly #takeAllocator: () => Allocate
  readonly #root: Node
  readonly #uses: Map<Flow, number> | undefined
  readonly #shared = new Map<Flow, { reader: BlockReader; next: () => BlockReader }>()
  /** The sources whose closing is under way. */
  readonly #closing: unknown[] = []

  constructor(flow: Flow, run: Run, takeAllocator = reusingAllocator) {
    this.#run = run
    this.#takeAllocator = takeAllocator
    this.#uses = flow.isRepeatable ? undefined : countUses(flow)
    this.#root = this.#createNode(flow, undefined, true)
  }

  /** Its blocks are not empty, and each is valid until the next step. */
  *steps(): Generator<ChainStep, void, unknown> {
    let node = this.#root
    let delivery: Delivery | undefined
    for (;;) {
      const next = node.stage ? resume(node.stage, delivery as Delivery) : node.reader?.next()
      if (next === undefined) {
        yield 'starved'
        continue
      }
      const { done, value } = isPromise(next) ? ((yield next) as NextBlock) : next
      if (typeof value === 'number') {
        node = this.#inputOf(node, value)
        continue
      }
      if (done) this.#stop(node)
      else if (value.saturated > 0 && node.counts) this.#countClipped(node, value.saturated)
      if (this.#closing.length > 0) yield Promise.all(this.#closing.splice(0))
      if (!done && lengthOf(value.planes) === 0) continue
      if (node.consumer) {
        delivery = { planes: done ? emptyBlock(node.flow) : value.planes, last: done === true }
        node = node.consumer
      } else if (done) return
      else yield value.planes
    }
  }

  /** Closes whatever sources are still open. */
  async close(): Promise<void> {
    this.#stop(this.#root)
    for (const { reader } of this.#shared.values()) this.#closing.push(reader.return?.())
    await Promise.all(this.#closing.splice(0))
  }

  #createNode(flow: Flow, consumer: Node | undefined, counts: boolean): Node {
    const { origin } = flow
    const { findings, clipped } = this.#run
    const node = { flow, consumer, counts, saturated: 0, inputs: new Map<number, Node>() }
    if (!('start' in origin)) return { ...node, reader: this.#readerOf(flow, origin) }
    const inherit = (audio: AudioSamples): void => void (counts && clipped.include(clippingOf(audio)))
    const context = { allocate: this.#takeAllocator(), maxSamples: MAX_BLOCK_SAMPLES, findings, inherit }
    return { ...node, stage: origin.start(context) }
  }

  #readerOf(flow: Flow, source: Source): BlockReader {
    const uses = flow.isRepeatable ? 1 : (this.#uses?.get(flow) ?? 1)
    if (uses === 1) return source.blocks(this.#run, this.#takeAllocator())
    let shared = this.#shared.get(flow)
    if (!shared) {
      const reader = source.blocks(this.#run, this.#takeAllocator())
      this.#shared.set(flow, (shared = { reader, next: shareReader(reader, flow.dtype, uses) }))
    }
    return shared.next()
  }

  /** An input starts when it is first asked for, so a long list of files has one open at a time. */
  #inputOf(node: Node, number: number): Node {
    let input = node.inputs.get(number)
    if (!input) {
      const flow = node.flow.inputs[number === FIRST_PASS ? OWN_INPUT : number]
      node.inputs.set(number, (input = this.#createNode(flow, node, node.counts && number !== FIRST_PASS)))
    }
    return input
  }

  #countClipped(node: Node, count: number): void {
    const { clipped, clippedBy } = this.#run
    node.saturated += count
    const counted = clippedBy.get(node.flow) ?? 0
    if (node.saturated <= counted) return
    clipped.add(node.saturated - counted)
    clippedBy.set(node.flow, node.saturated)
  }

  /** Stops the node and all that feeds it, and starts to close their sources. */
  #stop(top: Node): void {
    const nodes = [top]
    for (const { inputs, stage, reader } of nodes) {
      for (const input of inputs.values()) nodes.push(input)
      inputs.clear()
      stage?.return()
      const closing = reader?.return?.()
      if (isPromise(closing)) this.#closing.push(closing)
    }
  }
}

/** The flow's blocks, none of them empty. Each is valid until the next is asked for. */
export async function* blocksOf(flow: Flow, run: Run, takeAllocator?: () => Allocate): AsyncGenerator<Block, void> {
  const chain = new Chain(flow, run, takeAllocator)
  const steps = chain.steps()
  try {
    for (let step = steps.next(); !step.done;) {
      const { value } = step
      if (value === 'starved')
        fail('UnsupportedError', "a processor's stream cannot be run; push() audio into the processor")
      if (isPromise(value)) step = steps.next(await value)
      else {
        yield value
        // One block of input may give many of output, with no source in between to pause the run.
        await run.pace()
        step = steps.next()
      }
    }
  } finally {
    await chain.close()
  }
}

/** The same, each with the samples clipped since the one before. An empty block may end them, to carry a last count. */
export async function* countedBlocksOf(flow: Flow, run: Run): AsyncGenerator<Rendered<Block>, void> {
  let counted = 0
  for await (const planes of blocksOf(flow, run)) {
    const saturated = run.clipped.total - counted
    counted += saturated
    yield { planes, saturated }
  }
  if (run.clipped.total > counted) yield { planes: emptyBlock(flow), saturated: run.clipped.total - counted }
}
