// The commands that take a list of files: info, stats, convert and report.
import process from 'node:process'
import { listAudio } from '../batch/listing.js'
import { isStandardOutput, outputOf, statsOf, within } from './destinations.js'
import { failed } from './failure.js'
import type { FileRequest, Job, Outcome } from './jobs/types.js'
import type { Standing } from './output/bar.js'
import { textLines } from './output/text.js'
import { runJobs } from './run-jobs.js'
import type { CommandContext } from './tally.js'

async function jobsOf(
  path: string,
  { command, flags }: FileRequest,
  { screen, signal }: CommandContext,
): Promise<Job[]> {
  const jobOf = (file: string, name?: string): Job => ({
    command,
    file,
    source: file,
    output: outputOf(command, file, flags, name),
    flags,
  })
  if (!flags.recursive || !statsOf(path)?.isDirectory()) return [jobOf(path)]
  const warn = (message: string): void => screen.complain(`warning: ${message}`)
  const names = await listAudio(path, { output: flags.outputDir, signal, warn })
  return names.map((name) => jobOf(within(path, name), name))
}

function standingOf(progress: Float32Array): Standing {
  const finished = progress.reduce((count, part) => count + Math.floor(part), 0)
  return { total: progress.length, finished, worked: progress.reduce((sum, part) => sum + part, 0), failed: 0 }
}

export async function runFileCommand(request: FileRequest, thread: URL, context: CommandContext): Promise<void> {
  const { command, files, flags } = request
  const { screen, signal, tally } = context
  const outcomes: Outcome[] = []
  let isFirst = true
  tally.json = { files: outcomes }
  if (isStandardOutput(flags.output ?? '')) screen.results = process.stderr

  function onOutcome(outcome: Outcome): void {
    const { file, result, warnings, error } = outcome
    if (flags.json) outcomes.push(outcome)
    else if (result) screen.print(textLines(command, file, result, isFirst))
    isFirst &&= !result
    for (const warning of warnings) screen.complain(`${file}: warning: ${warning}`)
    if (error) screen.complain(`${file}: ${error.message}`)
    tally.hasFailures ||= error !== undefined
  }

  const lists: Job[][] = []
  for (const path of files) {
    try {
      lists.push(await jobsOf(path, request, context))
    } catch (error) {
      if (signal.aborted) return
      onOutcome(failed(path, error))
    }
  }
  const jobs = lists.flat()
  if (jobs.length === 0) return
  const progress = new Float32Array(new SharedArrayBuffer(jobs.length * Float32Array.BYTES_PER_ELEMENT))
  await screen.withBar(
    () => standingOf(progress),
    () => runJobs(jobs, { thread, signal, onOutcome, progress }),
  )
}
