// The commands that run the user's own task: batch and worker.
import { readManifest, runBatch, runWorker, type BatchProgress } from '../batch/index.js'
import type { DataSetRequest } from './jobs/types.js'
import type { Standing } from './output/bar.js'
import { summarize, summaryLines } from './output/summary.js'
import type { CommandContext } from './tally.js'

function standingOf({ total, done, skipped, failed }: BatchProgress): Standing {
  const finished = done + skipped + failed
  return { total, finished, worked: finished, failed }
}

export async function runDataSetCommand(
  { command, task, input, flags }: DataSetRequest,
  context: CommandContext,
): Promise<void> {
  const { screen, signal, tally } = context
  const { outputDir: output, jobs, timeout, queue } = flags
  const onWarning = (message: string): void => screen.complain(`warning: ${message}`)
  const shared = { task, input, output, jobs, signal, onWarning }
  if (command === 'worker') return runWorker({ ...shared, queue: queue ?? '' })

  let latest: BatchProgress | undefined
  tally.json = { done: 0, skipped: 0, failed: 0 }
  function onProgress(progress: BatchProgress): void {
    const { done, skipped, failed } = (latest = progress)
    tally.json = { done, skipped, failed }
  }
  const counts = await screen.withBar(
    () => latest && standingOf(latest),
    () => runBatch({ ...shared, timeout, queue, onProgress }),
  )
  const summary = await summarize(readManifest(output))
  tally.json = { ...counts, ...summary }
  tally.hasFailures = counts.failed > 0
  for (const line of summaryLines(summary)) screen.complain(line)
  if (!flags.json) screen.print([`${counts.done} done, ${counts.skipped} skipped, ${counts.failed} failed`])
}
