import { spawn, spawnSync } from 'node:child_process'
import { createInterface } from 'node:readline'
import { MissingPeer } from './measure.mjs'

const LIBRARY = JSON.stringify(new URL('../dist/index.js', import.meta.url).href)

/** Runs a program to its end and returns what it printed. */
export function execute(command, args, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', ...options })
  if (error) throw new MissingPeer(`${command} is not installed`)
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`)
  return stdout
}

/**
 * A shell that starts programs for us. Starting one from here forks this process, after which the first write to each of
 * its pages faults, and that would count against whatever is timed next.
 */
export function startShell() {
  const shell = spawn('sh', { stdio: ['pipe', 'pipe', 'inherit'] })
  const statuses = createInterface({ input: shell.stdout })[Symbol.asyncIterator]()
  const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`
  return {
    async execute(command, args) {
      shell.stdin.write(`${[command, ...args].map(quoted).join(' ')} </dev/null >/dev/null; echo $?\n`)
      if ((await statuses.next()).value !== '0') throw new Error(`${command} failed`)
    },
    stop: () => shell.stdin.end(),
  }
}

/** Runs a script in a new Node process with an empty environment. The script sees the library as `lib`. */
export function executeWithLibrary(script, options = {}) {
  const args = [...(options.flags ?? []), '--input-type=module', '-e', `import * as lib from ${LIBRARY}\n${script}`]
  return execute(process.execPath, args, { env: {}, ...options })
}

// Linux's maxRSS can carry over the parent's, so the peak is read from /proc where there is one.
const USAGE = `const { existsSync, readFileSync } = await import('node:fs')
const { maxRSS, minorPageFault } = process.resourceUsage()
const peak = existsSync('/proc/self/status') ? /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] : maxRSS
console.log(JSON.stringify([(peak * 1024) / 1e6, minorPageFault]))`

/** Runs such a script, and gives its peak resident megabytes and its page faults. */
export const usageOf = (script, cwd) => JSON.parse(executeWithLibrary(`${script}\n${USAGE}`, { cwd }))
