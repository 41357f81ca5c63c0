import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'

/** These are used where the main entry is not loaded, or are loaded before it. */
const INDEPENDENT = /[\\/]io[\\/]platform[\\/]/

/**
 * An esbuild plugin that shortens start-up. esbuild makes a chunk for each set of entries that share some code, and
 * counts every `import()` as an entry, so the main entry would be some fifty files. Making each of those import the
 * main entry, which is loaded before them anyway, leaves a handful.
 */
export function oneCoreChunk(sources, entries) {
  const lazy = sources.flatMap((path) =>
    Array.from(readFileSync(path, 'utf8').matchAll(/(?<!typeof )import\('(\.[^']+)\.js'\)/g), ([, name]) =>
      resolve(dirname(path), `${name}.ts`),
    ),
  )
  const dependents = new Set(
    [...lazy, ...entries.map((path) => resolve(path))].filter((path) => !INDEPENDENT.test(path)),
  )
  const core = JSON.stringify(resolve('src/index.ts'))
  return {
    name: 'one-core-chunk',
    setup: (build) =>
      build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        dependents.has(path) ? { contents: `${readFileSync(path, 'utf8')}\nimport ${core}`, loader: 'ts' } : undefined,
      ),
  }
}
