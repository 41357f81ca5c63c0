import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { posix } from 'node:path'
import { listFiles } from './files.mjs'

/** Removes the declaration files that no entry of the package reaches, which are most of them. */
export async function removeUnusedTypes() {
  const { default: ts } = await import('typescript')
  const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  const used = new Set(entries.flatMap(({ types }) => (types ? [posix.normalize(types)] : [])))
  for (const path of used) {
    for (const { fileName } of ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles) {
      if (fileName.startsWith('.')) used.add(posix.join(posix.dirname(path), fileName.replace(/\.js$/, '.d.ts')))
    }
  }
  // In reverse, so that a folder comes after what it holds.
  for (const path of listFiles('dist/types', /./).reverse()) {
    const isFile = path.endsWith('.d.ts')
    if (isFile ? !used.has(path) : readdirSync(path).length === 0) rmSync(path, { recursive: true })
  }
}
