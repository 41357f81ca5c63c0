// One run of the command, from its arguments to its exit code.
import { runBatch } from './batch.js'
import { isStandardOutput } from './destinations.js'
import { failureOf } from './failure.js'
import type { Failure, Job, Outcome } from './jobs/types.js'
import { Screen } from './output/screen.js'
import { jsonLines, textLines } from './output/text.js'
import { parseArguments } from './parse.js'
import { watchForStop } from './stopping.js'

export interface Installation {
  readonly version: string
  /** The module that the pool's threads run. */
  readonly worker: URL
}

const EXIT = { done: 0, failed: 1, usage: 2 }

/** Looks for `--json` in the raw arguments, for usage errors, when there are no parsed flags. */
function asksForJson(args: readonly string[]): boolean {
  return args.find((argument) => argument === '--json' || argument === '--') === '--json'
}

export async function runCommand(args: readonly string[], { version, worker }: Installation): Promise<void> {
  const screen = new Screen()
  const { signal, exit } = watchForStop((message) => screen.complain(message))
  const outcomes: Outcome[] = []
  let jobs: Job[] = []
  let error: Failure | undefined
  let code = EXIT.done
  let isFirst = true

  function onOutcome(outcome: Outcome): void {
    const { file, result, warnings, error: failure } = outcome
    const { command, flags } = jobs[0]
    if (flags.json) outcomes.push(outcome)
    else if (result) screen.print(textLines(command, file, result, isFirst))
    isFirst &&= !result
    for (const warning of warnings) screen.complain(`${file}: warning: ${warning}`)
    if (!failure) return
    screen.complain(`${file}: ${failure.message}`)
    code = EXIT.failed
  }

  try {
    jobs = parseArguments(args, version)
    if (jobs.length === 0) return await exit(EXIT.done)
    if (isStandardOutput(jobs[0].output)) screen.results = process.stderr
    const progress = new Float32Array(new SharedArrayBuffer(jobs.length * Float32Array.BYTES_PER_ELEMENT))
    await screen.withBar(progress, () => runBatch(jobs, { worker, signal, onOutcome, progress }))
    if (signal.aborted) error = { _tag: 'IoError', message: String(signal.reason) }
  } catch (thrown) {
    error = failureOf(thrown)
    code = jobs.length === 0 ? EXIT.usage : EXIT.failed
    if (jobs.length === 0) error = { ...error, _tag: 'ParameterError' }
    screen.complain(error.message)
  }
  if (jobs.length > 0 ? jobs[0].flags.json : asksForJson(args)) screen.print(jsonLines({ files: outcomes, error }))
  await exit(code)
}
