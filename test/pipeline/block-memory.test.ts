import { encode, read } from 'audio-samples'
import { expect, test } from 'vitest'
import { withBlockMemory } from '../../src/pipeline/block-memory.js'
import { randomAudio } from '../support/audio.js'

const bufferOf = (takeAllocator, length = 10) => takeAllocator()('u8', 1, length)[0].buffer
const nextBuffer = (length) => withBlockMemory(async (take) => bufferOf(take, length))

test('memory goes on to the next run, and never to one that is under way', async () => {
  expect(await nextBuffer()).toBe(await nextBuffer())
  const [first, second] = await Promise.all([nextBuffer(), nextBuffer()])
  expect(first).not.toBe(second)
})

test('large memory is not kept, nor that of a run that failed', async () => {
  expect((await nextBuffer(1 << 21)) === (await nextBuffer())).toBe(false)
  let lost
  const failing = withBlockMemory(async (take) => {
    lost = bufferOf(take)
    throw new Error('aborted')
  })
  await expect(failing).rejects.toThrow('aborted')
  expect(await nextBuffer()).not.toBe(lost)
})

test.each([{}, { dtype: 'f32' }, { dtype: 'f32', channels: 1, sampleRate: 3000 }])(
  'reads with %j, in turn and at once, leave each other alone',
  async (options) => {
    const clips = [70_000, 300, 9000].map((frames, i) =>
      randomAudio({ frames, channels: 2, dtype: 'i16', seed: i + 1 }),
    )
    const files = await Promise.all(clips.map((clip) => encode(clip, { format: 'flac' })))
    const results = []
    for (const file of files) results.push(await read(file, options))
    results.push(...(await Promise.all(files.map((file) => read(file, options)))))
    results.forEach((result, i) => {
      const converted = clips[i % clips.length].convert(options.dtype ?? 'i16')
      expect(result.equals(options.sampleRate ? converted.toMono().resample(3000) : converted)).toBe(true)
    })
  },
)
