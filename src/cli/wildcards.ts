// Expands wildcards, which Windows shells do not. Elsewhere, a quoted pattern avoids the limit on a command's length.
import { readdirSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { orNothing, statsOf } from './destinations.js'

function matches(name: string, pattern: string): boolean {
  if (name.startsWith('.') && !pattern.startsWith('.')) return false
  const [first, ...rest] = pattern.split('*')
  const last = rest.pop() ?? ''
  let at = first.length
  for (const part of rest) {
    const found = name.indexOf(part, at)
    if (found < 0) return false
    at = found + part.length
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length
}

/** Expands `*` in the last part of a path. A path that exists, or matches nothing, is returned unchanged. */
export function expandWildcards(path: string): string[] {
  const pattern = basename(path)
  if (!pattern.includes('*') || !path.endsWith(pattern) || statsOf(path)) return [path]
  const files = (orNothing(() => readdirSync(dirname(path))) ?? [])
    .filter((name) => matches(name, pattern))
    .sort()
    .map((name) => `${path.slice(0, -pattern.length) || (name.startsWith('-') ? './' : '')}${name}`)
    .filter((file) => !statsOf(file)?.isDirectory())
  return files.length > 0 ? files : [path]
}
