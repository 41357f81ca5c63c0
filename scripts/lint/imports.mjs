// The import graph of src/, for the lint rules on layers and cycles.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import ts from 'typescript'

/** The source file that a specifier names, or nothing for a package. */
export function resolveImport(importer, specifier) {
  if (specifier === '#platform') return resolve('src/io/platform/node.ts')
  if (specifier === '#kernels') return resolve('src/kernels/compile.ts')
  return specifier.startsWith('.') ? resolve(dirname(importer), specifier.replace(/\.js$/, '.ts')) : undefined
}

/** Every layer may name the public classes in its types, though their methods come from the layers above it. */
export const isPublicClass = (path) => /[\\/]api[\\/]audio-(samples|stream)\.generated\.ts$/.test(path)

/** The files that one file imports: statically, for types, or with `import()`. */
export function importsOf(path) {
  if (!existsSync(path)) return []
  const text = readFileSync(path, 'utf8')
  const isForTypes = (position) => text.startsWith('import type', text.lastIndexOf('import', position))
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const target = resolveImport(path, fileName)
    return !target || (isPublicClass(target) && isForTypes(pos)) ? [] : [target]
  })
}

/** The ESLint visitors that call `check(node, importedFile)` for each import of a source file. */
export function onImports(context, check) {
  function visit(node) {
    const specifier = node.source?.value
    const target = typeof specifier === 'string' && resolveImport(context.filename, specifier)
    if (target && !(isPublicClass(target) && node.importKind === 'type')) check(node, target)
  }
  return {
    ImportDeclaration: visit,
    ImportExpression: visit,
    ExportAllDeclaration: visit,
    ExportNamedDeclaration: visit,
  }
}
