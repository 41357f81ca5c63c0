// Runs operations and meters on audio in memory, which goes through as one block.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { DType } from '../base/dtype.js'
import { planesToFill } from '../base/uncleared.js'
import { checkSize } from '../checks/limits.js'
import { joinBlocks } from '../dsp/planes/compute.js'
import { lengthOf, type Block } from '../kernels/pending.js'
import { blockOf, clippingOf, derive } from '../value/value.js'
import type { Meter } from './meter.js'
import { FIRST_PASS, OWN_INPUT, type Definition } from './operation.js'

export function apply<D extends DType, C extends number, R extends number>(
  audio: AudioSamples,
  define: Definition,
): AudioSamples<D, C, R> {
  const { output, others = [], outputLength, start } = define(audio)
  checkSize(output.channelCount, outputLength?.(audio.frameCount) ?? audio.frameCount)
  const inputs = [audio, ...others] as AudioSamples[]
  const blocks: Block[] = []
  let saturated = 0
  const used = inputs.slice(1)
  const stage = start({
    allocate: planesToFill,
    maxSamples: Infinity,
    findings: new Map(),
    inherit: (other) => used.push(other),
  })
  for (let step = stage.next(); !step.done;) {
    if (typeof step.value === 'number') {
      step = stage.next({ planes: blockOf(inputs[step.value === FIRST_PASS ? OWN_INPUT : step.value]), last: true })
      continue
    }
    saturated += step.value.saturated
    if (lengthOf(step.value.planes) > 0) blocks.push(step.value.planes)
    step = stage.next()
  }
  const { dtype, sampleRate, layout } = output
  checkSize(
    output.channelCount,
    blocks.reduce((frames, block) => frames + lengthOf(block), 0),
  )
  return derive(audio, { dtype, sampleRate, layout, planes: joinBlocks(blocks, dtype), saturated }, used)
}

export function measure<Result>(audio: AudioSamples, define: Definition<Meter<Result>>): Result {
  const meter = define(audio)
  meter.push(blockOf(audio))
  return meter.finish(clippingOf(audio))
}
