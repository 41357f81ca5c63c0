import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { joinBlocks, keepBlock } from '../../dsp/planes/compute.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { signalOf } from '../../value/signal.js'
import { createAudio } from '../../value/value.js'

/** The start of some audio, with the count of clipped samples of the whole, and the length of the whole. */
export interface Excerpt {
  readonly start: AudioSamples
  readonly frameCount: number
}

/** Keeps the first `maxSeconds`, and at least one frame. */
export function excerptMeter(input: Input, maxSeconds: number): Meter<Excerpt> {
  const maxFrames = Math.max(1, Math.round(maxSeconds * input.sampleRate))
  const kept: Block[] = []
  let frameCount = 0
  return {
    push(block) {
      const wanted = Math.min(lengthOf(block), maxFrames - frameCount)
      if (wanted > 0) kept.push(keepBlock(sliceBlock(block, 0, wanted), input.dtype))
      frameCount += lengthOf(block)
    },
    finish(clipping) {
      const planes = joinBlocks(kept.splice(0), input.dtype)
      const start = createAudio({ ...signalOf(input), planes, inherited: [clipping] })
      return { start, frameCount }
    },
  }
}
