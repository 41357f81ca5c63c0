import { statSync } from 'node:fs'
import { relative } from 'node:path'
import { importsOf, onImports } from './imports.mjs'

const known = new Map()

/** An editor keeps the linter running, so a file is read again once it has changed. */
function cachedImportsOf(path) {
  const changed = statSync(path, { throwIfNoEntry: false })?.mtimeMs
  if (!known.has(path) || known.get(path).changed !== changed) known.set(path, { changed, imports: importsOf(path) })
  return known.get(path).imports
}

/** The shortest run of imports from one file to another, if there is one. */
function pathBetween(start, goal) {
  const paths = new Map([[start, [start]]])
  for (const [file, path] of paths) {
    if (file === goal) return path
    for (const next of cachedImportsOf(file)) if (!paths.has(next)) paths.set(next, [...path, next])
  }
  return undefined
}

/** No file may import itself through others, not even for types or with `import()`. */
export const noCycles = {
  meta: { type: 'problem', schema: [] },
  create: (context) =>
    onImports(context, (node, target) => {
      const path = pathBetween(target, context.filename)
      if (path) context.report({ node, message: `Import cycle: ${path.map((file) => relative('', file)).join(' → ')}` })
    }),
}
