// One run of the command, from its arguments to its exit code.
import { runDataSetCommand } from './data-sets.js'
import { failureOf } from './failure.js'
import { runFileCommand } from './files.js'
import type { Failure } from './jobs/types.js'
import { Screen } from './output/screen.js'
import { jsonLines } from './output/text.js'
import { parseArguments, type Request } from './parse.js'
import { watchForStop } from './stopping.js'
import type { Tally } from './tally.js'

export interface Installation {
  readonly version: string
  /** The module that the pool's threads run. */
  readonly thread: URL
}

const EXIT = { done: 0, failed: 1, usage: 2 }

/** Looks for `--json` in the raw arguments, for usage errors, when there are no parsed flags. */
function asksForJson(args: readonly string[]): boolean {
  return args.find((argument) => argument === '--json' || argument === '--') === '--json'
}

export async function runCommand(args: readonly string[], { version, thread }: Installation): Promise<void> {
  const screen = new Screen()
  const { signal, exit } = watchForStop((message) => screen.complain(message))
  const tally: Tally = { json: { files: [] }, hasFailures: false }
  let request: Request | undefined
  let error: Failure | undefined
  let code = EXIT.done
  try {
    request = parseArguments(args, version)
    if (!request) return await exit(EXIT.done)
    if ('files' in request) await runFileCommand(request, thread, { screen, signal, tally })
    else await runDataSetCommand(request, { screen, signal, tally })
    if (tally.hasFailures) code = EXIT.failed
  } catch (thrown) {
    error = request ? failureOf(thrown) : { ...failureOf(thrown), _tag: 'ParameterError' }
    code = request ? EXIT.failed : EXIT.usage
    if (!signal.aborted) screen.complain(error.message)
  }
  if (signal.aborted) error = { _tag: 'IoError', message: String(signal.reason) }
  if (request ? request.flags.json : asksForJson(args)) screen.print(jsonLines({ ...tally.json, error }))
  await exit(code)
}
