/**
 * Runs a task of your own on every audio file of a folder tree, on all cores or on many machines. For Node, Deno and
 * Bun.
 *
 * @module audio-samples/batch
 */
export type { ManifestEntry } from './manifest/entry.js'
export { readManifest } from './manifest/read.js'
export type { BatchCounts, BatchOptions, BatchProgress, WorkerOptions } from './options.js'
export { runWorker } from './queue/run-worker.js'
export { runBatch } from './run-batch.js'
export { defineTask, type Task, type TaskContext } from './task.js'
