import { encode, open } from 'audio-samples'
import { expect, test } from 'vitest'
import { speechSegments } from '../../../src/analysis/voice/speech-segments.js'
import { reusingAllocator } from '../../../src/base/uncleared.js'
import { flowOfSource } from '../../../src/pipeline/flow.js'
import { createStream } from '../../../src/pipeline/stream-value.js'
import { audioOfLevels, expectFailure } from '../../support/audio.js'
import { inputLike } from '../../support/blocks.js'
import { talker } from './talker.js'

const RATE = 8000
const SPANS = [
  [0, 1.1],
  [2.5, 3.6],
  [6, 7],
]
const clip = audioOfLevels([talker(SPANS, 7)], 'i16', RATE)
const fileStream = async (audio = clip) => open(await encode(audio, { format: 'wav' }))

async function allOf(segments) {
  const list = []
  for await (const segment of segments) list.push(segment)
  return list
}

/** A source of unknown length that gives 20 ms at a time in the same memory, and says how far it has been read. */
function microphone() {
  const state = { seconds: 0, isClosed: false }
  const samples = clip.channelData(0)
  async function* blocks() {
    const allocate = reusingAllocator()
    try {
      for (let at = 0; at < samples.length; at += 160) {
        const planes = allocate('i16', 1, 160)
        planes[0].set(samples.subarray(at, at + 160))
        state.seconds = (at + 160) / RATE
        yield { planes, saturated: 0 }
      }
    } finally {
      state.isClosed = true
    }
  }
  return { state, stream: createStream(flowOfSource({ blocks }, { ...inputLike(clip), isRepeatable: false })) }
}

test('the segments are the regions with their audio, in every run', async () => {
  const segments = (await fileStream()).speechSegments()
  for (const found of [await allOf(segments), await allOf(segments)]) {
    expect(found.map(({ start, end }) => ({ start, end }))).toEqual(clip.speechRegions())
    expect(found.map(({ start, end, audio }) => audio.equals(clip.trim(start, end)))).toEqual([true, true, true])
    expect(found.every(Object.isFrozen)).toBe(true)
  }
})

test.each(['voice', 'combined', 'energy'])('%s gives each live segment within 0.7 s of its end', async (method) => {
  const { state, stream } = microphone()
  const found = []
  for await (const segment of speechSegments(stream, { method })) {
    expect(state.seconds - segment.end).toBeLessThanOrEqual(0.7)
    found.push(segment)
  }
  expect(found.map(({ start, end, audio }) => audio.equals(clip.trim(start, end)))).toEqual([true, true, true])
  found.forEach(({ start, end }, i) =>
    expect(Math.abs(start - SPANS[i][0]) + Math.abs(end - SPANS[i][1])).toBeLessThan(0.5),
  )
  const fromFile = await allOf((await fileStream()).speechSegments({ method }))
  expect(fromFile.map(({ start, end }) => [start, end])).toEqual(found.map(({ start, end }) => [start, end]))
})

test('leaving the loop closes the source', async () => {
  const { state, stream } = microphone()
  for await (const { start } of speechSegments(stream)) if (start === 0) break
  expect([state.isClosed, state.seconds < 2.5]).toEqual([true, true])
})

test('a segment keeps all channels, and the count of clipped samples', async () => {
  const [{ audio }] = await allOf((await fileStream(clip.toStereo())).gain(30).speechSegments({ channel: 1 }))
  expect([audio.channelCount, audio.saturated > 0]).toEqual([2, true])
})

test('wrong options fail at the call, and an abort in the loop', async () => {
  const stream = await fileStream()
  expectFailure(() => stream.speechSegments({ minSilence: -1 }), 'ParameterError', /minSilence/)
  expectFailure(() => stream.speechSegments({ minSilense: 1 }), 'ParameterError', /minSilence/)
  expectFailure(() => stream.speechSegments({ signal: 1 }), 'ParameterError', /signal/)
  await expect(allOf(stream.speechSegments({ signal: AbortSignal.abort() }))).rejects.toThrow(/speechSegments.*abort/)
})
