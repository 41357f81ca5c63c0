// Feeds operations and meters as a stream of unknown length would: in blocks of odd sizes, in memory that is reused.
import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { reusingAllocator } from '../../src/base/uncleared.js'
import { copyOf } from '../../src/dsp/planes/compute.js'

/** Sizes of blocks: empty, tiny, and longer than the driver's block. They are used in turn. */
export const anySizes = fc
  .array(fc.oneof(fc.integer({ min: 0, max: 30 }), fc.integer({ min: 31, max: 9000 })), { maxLength: 6 })
  .map((sizes) => [...sizes, 97])

export const inputLike = ({ dtype, sampleRate, channelCount, layout }) => ({ dtype, sampleRate, channelCount, layout })

/** Each block is overwritten once the next is asked for, so code that keeps one without a copy goes wrong. */
function* deliveriesOf(audio, sizes) {
  const channels = audio.toChannels()
  const allocate = reusingAllocator()
  for (let start = 0, turn = 0; start < audio.frameCount; turn++) {
    const length = Math.min(sizes[turn % sizes.length], audio.frameCount - start)
    const planes = allocate(audio.dtype, audio.channelCount, length)
    planes.forEach((plane, channel) => plane.set(channels[channel].subarray(start, start + length)))
    yield { planes, last: false }
    planes.forEach((plane) => plane.fill(99))
    start += length
  }
  yield { planes: channels.map((channel) => channel.slice(0, 0)), last: true }
}

/** `heldBack` is the most seconds by which the output was behind the input, for an operation that keeps the duration. */
export function runInBlocks(define, audio, sizes) {
  const { output, others = [], start } = define(inputLike(audio))
  const sources = new Map()
  const blocks = []
  let saturated = 0
  let behind = 0
  let heldBack = 0
  const stage = start({
    allocate: reusingAllocator(),
    maxSamples: 3001,
    findings: new Map(),
    inherit: (other) => (saturated += other.saturated),
  })
  for (let step = stage.next(); !step.done;) {
    const { value } = step
    if (typeof value === 'number') {
      if (!sources.has(value)) sources.set(value, deliveriesOf(others[value - 1] ?? audio, sizes))
      const delivery = sources.get(value).next().value
      heldBack = Math.max(heldBack, behind)
      if (value === 0) behind += delivery.planes[0].length / audio.sampleRate
      step = stage.next(delivery)
    } else {
      blocks.push(value.planes.map((plane) => copyOf(plane, output.dtype)))
      saturated += value.saturated
      behind -= value.planes[0].length / output.sampleRate
      step = stage.next()
    }
  }
  const channels = blocks[0].map((_, channel) => blocks.flatMap((block) => [...block[channel]]))
  const { sampleRate, dtype, layout } = output
  return { audio: AudioSamples.fromChannels(channels, { sampleRate, dtype, layout }), saturated, heldBack }
}

export function measureInBlocks(define, audio, sizes) {
  const meter = define(inputLike(audio))
  for (const { planes } of deliveriesOf(audio, sizes)) if (planes[0].length > 0) meter.push(planes)
  return meter.finish()
}
