import type { AudioErrorJson } from 'audio-samples'
import {
  defineTask,
  readManifest,
  runBatch,
  runWorker,
  type BatchCounts,
  type ManifestEntry,
  type Task,
} from 'audio-samples/batch'
import { expectTypeOf, test } from 'vitest'

test('a task keeps its result type, and saves only what can be written', () => {
  const task = defineTask(async ({ seed, save }) => {
    await save('.txt', 'text')
    // @ts-expect-error Data must be made into text first.
    await save('.json', { seed })
    return { seed }
  })
  expectTypeOf(task).toEqualTypeOf<Task<{ seed: number }>>()
})

test('a run gives counts, and a worker needs a queue', () => {
  const folders = { task: 'task.mjs', input: 'in', output: new URL('file:///out') }
  expectTypeOf(runBatch(folders)).toEqualTypeOf<Promise<BatchCounts>>()
  // @ts-expect-error The queue is missing.
  void runWorker(folders)
  expectTypeOf(readManifest('out')).toEqualTypeOf<AsyncIterable<ManifestEntry>>()
  expectTypeOf<ManifestEntry['error']>().toEqualTypeOf<AudioErrorJson | undefined>()
})
