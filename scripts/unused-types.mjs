import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { listFiles } from './files.mjs'

/** Removes the declaration files that no entry of the package reaches, which are most of them. */
export async function removeUnusedTypes() {
  const { default: ts } = await import('typescript')
  const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  const roots = entries.flatMap(({ types }) => types ?? [])
  const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] })
  const used = new Set(program.getSourceFiles().map(({ fileName }) => resolve(fileName)))
  // In reverse, so that a folder comes after what it holds.
  for (const path of listFiles('dist/types', /./).reverse()) {
    const isFile = path.endsWith('.d.ts')
    if (isFile ? !used.has(resolve(path)) : readdirSync(path).length === 0) rmSync(path, { recursive: true })
  }
}
