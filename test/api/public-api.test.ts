// A program written against a release must keep working. Lines may be added to the snapshot (`npx vitest run test/api
// -u`); a changed or removed line breaks someone.
import { readFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, test } from 'vitest'

const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports).filter(
  ([, { types }]) => types,
)
const program = ts.createProgram(
  entries.map(([, { types }]) => types),
  { module: ts.ModuleKind.NodeNext, types: [] },
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })

const print = (node) =>
  printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, ' ')
    .replace(/^(export )?(declare )?/, '')
const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
const isShown = (node) =>
  !node.getSourceFile().fileName.includes('node_modules') &&
  !ts.getJSDocTags(node).some((tag) => tag.tagName.text === 'hidden')

/** A line per member, inherited ones included, so that an addition changes no other line. */
function describeMembers(symbol, [declaration]) {
  const types = [
    checker.getDeclaredTypeOfSymbol(symbol),
    ...(ts.isClassDeclaration(declaration) ? [checker.getTypeOfSymbol(symbol)] : []),
  ]
  const members = types.flatMap((type) => checker.getPropertiesOfType(type)).filter(({ name }) => !name.includes('#'))
  const generics = declaration.typeParameters?.map(print).join(', ')
  return [
    `${ts.isClassDeclaration(declaration) ? 'class' : 'interface'}${generics ? `<${generics}>` : ''}`,
    ...members
      .flatMap((member) => member.declarations ?? [])
      .filter(isShown)
      .map(print)
      .sort(),
  ]
}

function describeModule(module, prefix, seen) {
  const exported = checker.getExportsOfModule(module).toSorted((a, b) => (a.name < b.name ? -1 : 1))
  return exported.flatMap((alias) => {
    const [symbol, name] = [resolve(alias), `${prefix}${alias.name}`]
    if (seen.has(symbol)) return [`${name}: the same as ${seen.get(symbol)}`]
    seen.set(symbol, name)
    if (symbol.flags & ts.SymbolFlags.Module) return describeModule(symbol, `${name}.`, seen)
    const hasMembers = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)
    return (hasMembers ? describeMembers(symbol, symbol.declarations) : symbol.declarations.map(print)).map(
      (line) => `${name}: ${line}`,
    )
  })
}

test('the built package has the public API of the snapshot', async () => {
  const seen = new Map()
  const lines = entries.flatMap(([path, { types }]) =>
    describeModule(
      checker.getSymbolAtLocation(program.getSourceFile(types)),
      path === '.' ? '' : `${path.slice(2)}/`,
      seen,
    ),
  )
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('public-api.txt')
})
