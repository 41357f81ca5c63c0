// Executes a flow. One loop walks up and down its operations, so no length of chain can overflow the call stack.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { reusingAllocator } from '../base/uncleared.js'
import type { Rendered } from '../kernels/driver.js'
import { lengthOf, type Block } from '../kernels/pending.js'
import { emptyBlock } from '../value/signal.js'
import { clippingOf } from '../value/value.js'
import type { Flow, Run, Source } from './flow.js'
import { FIRST_PASS, OWN_INPUT, type Delivery, type Stage } from './operation.js'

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
  readonly steps: Stage | ReturnType<Source['blocks']>
}

function createNode(flow: Flow, consumer: Node | undefined, counts: boolean, run: Run): Node {
  const { origin } = flow
  const allocate = reusingAllocator()
  const inherit = (audio: AudioSamples): void => void (counts && run.clipped.include(clippingOf(audio)))
  const steps =
    'start' in origin ? origin.start({ allocate, findings: run.findings, inherit }) : origin.blocks(run, allocate)
  return { flow, consumer, counts, saturated: 0, inputs: new Map(), steps }
}

/** An input starts when it is first asked for, so a long list of files has one open at a time. */
function inputOf(node: Node, number: number, run: Run): Node {
  let input = node.inputs.get(number)
  if (!input) {
    const flow = node.flow.inputs[number === FIRST_PASS ? OWN_INPUT : number]
    node.inputs.set(number, (input = createNode(flow, node, node.counts && number !== FIRST_PASS, run)))
  }
  return input
}

function countClipped(node: Node, count: number, { clipped, clippedBy }: Run): void {
  node.saturated += count
  const counted = clippedBy.get(node.flow) ?? 0
  if (node.saturated <= counted) return
  clipped.add(node.saturated - counted)
  clippedBy.set(node.flow, node.saturated)
}

/** Stops the node and all that feeds it, which closes their sources. */
async function close(top: Node): Promise<void> {
  const nodes = [top]
  for (const { inputs, steps } of nodes) {
    for (const input of inputs.values()) nodes.push(input)
    inputs.clear()
    await steps.return()
  }
}

/** The flow's blocks, none of them empty. Each is valid until the next is asked for. */
export async function* blocksOf(flow: Flow, run: Run): AsyncGenerator<Block, void> {
  const root = createNode(flow, undefined, true, run)
  let node = root
  let delivery: Delivery | undefined
  try {
    for (;;) {
      const next = node.steps.next(delivery as Delivery)
      const { done, value } = next instanceof Promise ? await next : next
      if (typeof value === 'number') {
        node = inputOf(node, value, run)
        continue
      }
      if (done) await close(node)
      else if (value.saturated > 0 && node.counts) countClipped(node, value.saturated, run)
      if (!done && lengthOf(value.planes) === 0) continue
      if (node.consumer) {
        delivery = { planes: done ? emptyBlock(node.flow) : value.planes, last: done === true }
        node = node.consumer
      } else if (done) return
      else yield value.planes
    }
  } finally {
    await close(root)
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
