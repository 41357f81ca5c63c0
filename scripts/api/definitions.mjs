// Finds the declarations tagged `@api` and takes their signatures apart. docs/architecture.md lists the tags.
import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import ts from 'typescript'

const KINDS = ['method', 'stream', 'static', 'function', 'type', 'value', 'fp']

const nameOf = (statement) => (statement.name ?? statement.declarationList?.declarations[0].name)?.text

/** Where each name that a file declares or imports can be imported from. */
function scopeOf(path, source) {
  const scope = new Map()
  for (const statement of source.statements) {
    if (ts.isImportDeclaration(statement)) {
      const specifier = statement.moduleSpecifier.text
      const from = specifier.startsWith('.') ? posix.join(posix.dirname(path), specifier) : specifier
      for (const element of statement.importClause?.namedBindings?.elements ?? []) scope.set(element.name.text, from)
    } else if (nameOf(statement)) {
      scope.set(nameOf(statement), path.replace(/\.ts$/, '.js'))
    }
  }
  return scope
}

function typeNamesIn(node, names = new Set()) {
  if (node === undefined) return names
  if (ts.isTypeReferenceNode(node)) names.add(node.typeName.getText())
  node.forEachChild((child) => void typeNamesIn(child, names))
  return names
}

function signatureOf(path, declaration) {
  if (
    !declaration.type ||
    declaration.parameters.some((parameter) => !parameter.type || !ts.isIdentifier(parameter.name))
  ) {
    throw new Error(`${path}: ${declaration.name.text} needs a return type, and a name and a type for each parameter`)
  }
  return {
    typeParameters: (declaration.typeParameters ?? []).map((node) => ({
      name: node.name.text,
      text: node.getText(),
      uses: typeNamesIn(node),
    })),
    parameters: declaration.parameters.map((node) => {
      const spread = `${node.dotDotDotToken ? '...' : ''}${node.name.text}`
      const type = node.type.getText()
      const text = `${spread}${node.questionToken || node.initializer ? '?' : ''}: ${type}`
      return { name: node.name.text, spread, type, text, uses: typeNamesIn(node.type) }
    }),
    result: declaration.type.getText(),
    resultUses: typeNamesIn(declaration.type),
  }
}

export function docOf(statement) {
  return statement.jsDoc?.at(-1).getText() ?? ''
}

export function parse(path) {
  return ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true)
}

export function readDefinitions(path) {
  const source = parse(path)
  const scope = scopeOf(path, source)
  return source.statements.flatMap((statement) => {
    const tag = /^ \* @api (.*)\n/m.exec(docOf(statement))
    if (!tag) return []
    const [kind, ...flags] = tag[1].split(' ')
    if (!KINDS.includes(kind)) throw new Error(`${path}: unknown tag @api ${kind}`)
    const local = nameOf(statement)
    const name = flags.find((flag) => flag.startsWith('name='))?.slice('name='.length) ?? local
    const signature = ts.isFunctionDeclaration(statement) ? signatureOf(path, statement) : {}
    const doc = docOf(statement).replace(tag[0], '')
    return [{ kind, flags, local, name, doc, scope, from: scope.get(local), ...signature }]
  })
}
