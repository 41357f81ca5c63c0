import type { Screen } from './output/screen.js'

/** What a command has to show so far. It is filled in as the work goes, so that a stopped command still has it. */
export interface Tally {
  /** The document for `--json`, without its `error`. */
  json: object
  hasFailures: boolean
}

export interface CommandContext {
  readonly screen: Screen
  readonly signal: AbortSignal
  readonly tally: Tally
}
