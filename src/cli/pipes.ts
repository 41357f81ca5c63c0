import { platform } from '#platform'
import { createReadStream } from 'node:fs'
import process from 'node:process'
import type { Readable } from 'node:stream'
import { untilAborted } from '../checks/abort.js'
import { statsOf } from './destinations.js'
import type { Job } from './jobs/types.js'

function pipeOf(file: string): Readable | undefined {
  if (file === '-' || file === '/dev/stdin') return process.stdin
  return statsOf(file)?.isFIFO() ? createReadStream(file) : undefined
}

/** Reading metadata and normalizing each need an extra pass, so a pipe is first copied to a temporary file. */
export async function withRereadable<A>(job: Job, signal: AbortSignal, use: (job: Job) => Promise<A>): Promise<A> {
  const pipe = pipeOf(job.file)
  if (!pipe) return use(job)
  const copy = await platform.createTemporaryFile('input')
  try {
    const pieces = pipe[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, undefined>
    for (;;) {
      const { done, value } = await untilAborted(pieces.next(), signal)
      if (done) return await use({ ...job, source: copy.path })
      await copy.append(value)
    }
  } finally {
    pipe.destroy()
    await copy.remove()
  }
}
