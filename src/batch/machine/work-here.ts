import type { Settings } from '../options.js'
import type { Crew, Work } from '../outcome.js'
import { JOBS_PER_THREAD } from '../pool.js'
import { startRunner } from './runner.js'

/** This machine's threads as the crew of a run. */
export function workHere(settings: Settings, runFolder: string, timeout: number | undefined): Crew {
  const { task, fingerprint, input, output, jobs } = settings
  const runner = startRunner({ task, fingerprint, input, output, runFolder, timeout }, jobs, settings)

  async function complete(work: Work): Promise<void> {
    const errors: unknown[] = []
    async function lane(): Promise<void> {
      try {
        for (let file = await work.take(); file; file = await work.take()) work.record(file, await runner.run(file))
      } catch (error) {
        errors.push(error)
        // This ends the other lanes too.
        await runner.close()
      }
    }
    await Promise.all(Array.from({ length: JOBS_PER_THREAD * jobs }, lane))
    if (errors.length > 0) throw errors[0]
  }

  return { ready: runner.load(), complete, close: () => runner.close() }
}
