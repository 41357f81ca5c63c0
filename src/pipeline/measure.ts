// Runs several jobs on one pass over a stream.
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { kindOf } from '../base/describe.js'
import type { DType } from '../base/dtype.js'
import { AudioError, fail } from '../base/errors.js'
import { checkAbortSignal, followSignal } from '../checks/abort.js'
import { checkFunction, checkOptions, reject } from '../checks/arguments.js'
import { unwrap } from '../checks/step.js'
import type { Rendered } from '../kernels/driver.js'
import { lengthOf, type Block } from '../kernels/pending.js'
import { countedBlocksOf } from './chain.js'
import { flowOfSource, type BlockReader, type Flow, type NextBlock, type Run } from './flow.js'
import { blameCallback, complete, startRun, type StreamRunOptions } from './run.js'
import { createStream, flowOf } from './stream-value.js'

/**
 * What `measure` gives for one of its functions: the result of a promise, or of a `TaskEither` from `/fp`.
 *
 * @category Streams
 * @api type
 */
export type Measured<Result> = Result extends TaskEither<AudioError, infer Value> ? Value : Awaited<Result>

/** Hands each block to every branch, and reads on only when all that are still at work have asked for the next. */
class Broadcast {
  readonly #blocks: AsyncIterator<Rendered<Block>, void>
  readonly #active = new Set<object>()
  readonly #asking = new Map<object, (next: Promise<NextBlock>) => void>()

  constructor(blocks: AsyncIterator<Rendered<Block>, void>, branches: readonly object[]) {
    this.#blocks = blocks
    for (const branch of branches) this.#active.add(branch)
  }

  next(branch: object): Promise<NextBlock> {
    return new Promise((resolve) => {
      this.#asking.set(branch, resolve)
      this.#readIfAllAsk()
    })
  }

  leave(branch: object): void {
    this.#active.delete(branch)
    this.#readIfAllAsk()
  }

  #readIfAllAsk(): void {
    if (this.#asking.size === 0 || this.#asking.size < this.#active.size) return
    const next = this.#blocks.next()
    for (const resolve of this.#asking.values()) resolve(next)
    this.#asking.clear()
  }
}

function branchOf(flow: Flow, broadcast: Broadcast, branch: object): Flow {
  let isTaken = false
  function blocks(run: Run): BlockReader {
    if (isTaken)
      fail(
        'UnsupportedError',
        'each function of measure() can run its stream once; give every measurement a function of its own',
      )
    isTaken = true
    async function next(): Promise<NextBlock> {
      const result = await broadcast.next(branch)
      if (!result.done) await run.advance(lengthOf(result.value.planes))
      return result
    }
    return { next, return: () => broadcast.leave(branch) }
  }
  return flowOfSource({ blocks }, { ...flow, isRepeatable: false })
}

async function resultOf(name: string, job: () => unknown): Promise<unknown> {
  try {
    const result = await job()
    return unwrap(typeof result === 'function' ? await (result as () => unknown)() : result)
  } catch (error) {
    if (error instanceof AudioError) throw error
    return blameCallback(name, error)
  }
}

/**
 * Runs several measurements on one pass over the source, so it also works on a source that can be read only once. Each
 * function gets the stream, may add operations to it, and runs it once. The results come under the same keys.
 *
 * @typeParam Jobs - The functions, each under the key that its result gets.
 * @throws The first error of any function, which stops the others. `UnsupportedError` if one reads its stream twice, as
 * `normalize` does: put that before `measure`.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak, highs } = await stream.measure({ peak: (s) => s.peak(), highs: (s) => s.highpass(8000).skip(4410).rms() })
 * peak // ≈ 0.50
 * highs // ≈ 0.00
 * ```
 * @category Streams
 * @api stream name=measure
 */
export async function measureTogether<
  D extends DType,
  C extends number,
  R extends number,
  Jobs extends Readonly<Record<string, (stream: AudioStream<D, C, R>) => unknown>>,
>(
  stream: AudioStream<D, C, R>,
  measurements: Jobs,
  options?: StreamRunOptions,
): Promise<{ readonly [Key in keyof Jobs]: Measured<ReturnType<Jobs[Key]>> }> {
  const flow = flowOf(stream)
  if (kindOf(measurements) !== 'Object' || Object.keys(measurements).length === 0) {
    reject('measurements', measurements, 'an object of functions, such as { levels: (stream) => stream.stats() }')
  }
  const jobs = Object.entries(measurements).map(([key, job]) => ({
    key,
    job: checkFunction(`measurements.${key}`, job),
  }))
  const { onProgress, signal } = checkOptions(options, ['onProgress', 'signal'])
  // The first failure aborts the pass, which ends the other functions even while the source is stalled.
  const stopper = followSignal(checkAbortSignal(signal))
  const run = startRun(flow, { onProgress, signal: stopper.signal })

  async function runAll(): Promise<never> {
    const blocks = countedBlocksOf(flow, run)
    const broadcast = new Broadcast(blocks, jobs)
    const results = jobs.map((branch) =>
      resultOf(`measurements.${branch.key}`, () => branch.job(createStream(branchOf(flow, broadcast, branch)))),
    )
    results.forEach((result, i) => void result.catch(() => stopper.abort()).then(() => broadcast.leave(jobs[i])))
    try {
      const values = await Promise.all(results)
      return Object.freeze(Object.fromEntries(jobs.map(({ key }, i) => [key, values[i]]))) as never
    } finally {
      await Promise.allSettled(results)
      await blocks.return()
    }
  }

  return stopper.during(() => complete(flow, run, runAll))
}
