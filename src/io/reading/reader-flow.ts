import { withSource } from '../../base/boundary.js'
import type { Allocate } from '../../base/uncleared.js'
import { untilAborted } from '../../checks/abort.js'
import { resampledLength } from '../../dsp/resample/resampler.js'
import type { Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { reformatting } from '../../operations/conversion/reformat.js'
import { flowOfSource, through, type Flow, type Run, type Source } from '../../pipeline/flow.js'
import type { ReadOptions } from './options.js'
import type { Reader } from './reader.js'

/** The reader's blocks, until they end or the run is aborted. It then closes the reader. */
async function* readBlocks(reader: Reader, run: Run, allocate: Allocate): AsyncGenerator<Block, void> {
  const blocks = reader.blocks(allocate, run.clipped)
  try {
    for (;;) {
      const { done, value } = await untilAborted(blocks.next(), run.abort)
      if (done) return
      yield value
    }
  } catch (error) {
    throw withSource(error, reader.path)
  } finally {
    // A stalled source would never answer `return`, so an aborted run only closes it.
    if (!run.abort?.aborted) await blocks.return()
    await reader.close()
  }
}

/** Gives each run a reader. */
export interface ReaderSupply extends Pick<Source, 'release'> {
  take(run: Run): Promise<Reader>
}

/** The flow of readers like `first`, converted as the options ask. */
export function flowOfReader(first: Reader, supply: ReaderSupply, options: ReadOptions): Flow {
  // Progress is counted in frames at the rate asked for.
  const atNewRate = (frames: number): number =>
    resampledLength(frames, first.sampleRate, options.sampleRate ?? first.sampleRate)
  async function* blocks(run: Run, allocate: Allocate): AsyncGenerator<Rendered<Block>, void> {
    let position = 0
    for await (const planes of readBlocks(await supply.take(run), run, allocate)) {
      await run.advance(atNewRate(position + lengthOf(planes)) - atNewRate(position))
      position += lengthOf(planes)
      yield { planes, saturated: 0 }
    }
  }
  const flow = reformatting(first, options).reduce(through, flowOfSource({ ...supply, blocks }, first))
  return { ...flow, work: { pass: flow.expectedFrameCount ?? NaN, measuring: 0 } }
}
