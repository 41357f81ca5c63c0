// Where each file's output goes, and whether it may go there.
import { lstatSync, readlinkSync, statSync, type BigIntStats } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { basename, dirname, extname, isAbsolute, sep } from 'node:path'
import process from 'node:process'
import { fail } from '../base/errors.js'
import { failSystem } from '../io/platform/node-errors.js'
import type { CommandName, Flags, Job } from './jobs/types.js'

const MAX_LINKS = 40

/** Returns `undefined` if `look` throws. The read or write that follows will report the error. */
export function orNothing<A>(look: () => A): A | undefined {
  try {
    return look()
  } catch {
    return undefined
  }
}

export const statsOf = (path: string): BigIntStats | undefined => orNothing(() => statSync(path, { bigint: true }))

/** Joins paths without `path.join`, which collapses `link/..` where the operating system follows the link. */
export const within = (folder: string, name: string): string => (/[/\\]$/.test(folder) ? folder : folder + sep) + name

/** With these, all text goes to standard error. */
export const isStandardOutput = (output: string): boolean =>
  ['-', '/dev/stdout', '/dev/fd/1', '/proc/self/fd/1'].includes(output)

/** `name` is the part of the file's path to keep under `--output-dir`. */
export function outputOf(command: CommandName, file: string, flags: Flags, name = basename(file)): string {
  if (command !== 'convert' && command !== 'report') return ''
  if (flags.output !== undefined) return flags.output
  const format = flags.format ?? (command === 'report' ? 'html' : undefined)
  const path = flags.outputDir === undefined ? file : within(flags.outputDir, name)
  return format ? `${path.slice(0, path.length - extname(path).length)}.${format}` : path
}

/** A key that is equal for all paths to the same file, whether or not it exists yet. */
function identityOf(path: string, links = 0): string {
  const stats = statsOf(path)
  if (stats?.ino) return `${stats.dev}:${stats.ino}`
  const folder = dirname(path)
  const link = links < MAX_LINKS && orNothing(() => readlinkSync(path))
  if (link) return identityOf(isAbsolute(link) ? link : within(folder, link), links + 1)
  if (folder === path) return path
  const ignoresCase = process.platform === 'darwin' || process.platform === 'win32'
  return `${identityOf(folder, links)}/${ignoresCase ? basename(path).normalize().toLowerCase() : basename(path)}`
}

function indicesByIdentity(identities: readonly string[]): Map<string, number[]> {
  const groups = new Map<string, number[]>()
  identities.forEach((identity, i) => groups.get(identity)?.push(i) ?? groups.set(identity, [i]))
  return groups
}

/** For each job, an error message if another job writes or reads its output. `--force` does not override this. */
export function findClashes(jobs: readonly Job[]): (string | undefined)[] {
  if (jobs.length < 2 || jobs[0].output === '') return []
  const outputs = jobs.map(({ output }) => identityOf(output))
  const writers = indicesByIdentity(outputs)
  const readers = indicesByIdentity(jobs.map(({ file }) => identityOf(file)))
  return jobs.map(({ output }, i) => {
    const [writer, reader] = [writers, readers].map((groups) => groups.get(outputs[i])?.find((other) => other !== i))
    const fix = 'run the two apart, each with its own --output'
    if (writer !== undefined) {
      const other = jobs[writer].file
      const tree = basename(other) === basename(jobs[i].file) ? ', or name the folder above both with --recursive' : ''
      return `'${output}' would also be written from '${other}'; ${fix}${tree}`
    }
    return reader === undefined ? undefined : `'${output}' is one of the other inputs; ${fix}`
  })
}

export function refuseOverwriting({ file, output, flags }: Job): void {
  if (flags.force || output === '-' || !orNothing(() => lstatSync(output))) return
  const found = identityOf(file) === identityOf(output) ? 'is the input itself' : 'exists'
  fail('IoError', `the output '${output}' ${found}; pass --force to replace it`)
}

export async function makeOutputFolder({ output, flags }: Job): Promise<void> {
  if (flags.outputDir === undefined) return
  const folder = dirname(output)
  await mkdir(folder, { recursive: true }).catch((cause) => failSystem('make the folder', folder, cause))
}
