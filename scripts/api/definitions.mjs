// Finds the declarations tagged `@api` and takes their signatures apart.
import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import ts from 'typescript'
import { parseTag, TAG_PATTERN } from './tags.mjs'

/** The name that the first parameter must have, where a kind has a receiver. */
const RECEIVERS = { operation: 'input', meter: 'input', method: 'audio', stream: 'stream' }
const FUNCTION_KINDS = [...Object.keys(RECEIVERS), 'static', 'streamStatic', 'function']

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

function typeParametersOf(declaration) {
  return (declaration.typeParameters ?? []).map((node) => ({
    name: node.name.text,
    text: node.getText(),
    uses: typeNamesIn(node),
  }))
}

function signatureOf(declaration) {
  if (
    !declaration.type ||
    declaration.parameters.some((parameter) => !parameter.type || !ts.isIdentifier(parameter.name))
  ) {
    throw new Error('it needs a return type, and a name and a type for each parameter')
  }
  return {
    typeParameters: typeParametersOf(declaration),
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

/** A class's type parameters, the name of its base, and its public methods. */
function classOf(statement) {
  const isPublic = (member) => ts.isMethodDeclaration(member) && ts.isIdentifier(member.name)
  const methods = statement.members.filter(isPublic).map((member) => {
    const name = member.name.text
    if (!member.body) throw new Error(`${name} has overloads, which are not supported`)
    const isStatic = member.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword) ?? false
    return { name, isStatic, doc: docOf(member), ...signatureOf(member) }
  })
  const base = statement.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
  return { typeParameters: typeParametersOf(statement), base: base?.types[0].expression.getText(), methods }
}

/** Git on Windows checks files out with CRLF, and some editors add a byte-order mark. */
export function parse(path, text = readFileSync(path, 'utf8')) {
  return ts.createSourceFile(path, text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n'), ts.ScriptTarget.Latest, true)
}

function definitionOf(statement, scope) {
  const tag = parseTag(docOf(statement))
  if (!tag) return []
  const { kind, flags } = tag
  const local = nameOf(statement)
  if (!statement.modifiers?.some((modifier) => modifier.kind === ts.SyntaxKind.ExportKeyword)) {
    throw new Error('it is tagged @api but not exported')
  }
  const isFunction = ts.isFunctionDeclaration(statement)
  if (FUNCTION_KINDS.includes(kind) && !(isFunction && statement.body)) {
    throw new Error(`@api ${kind} needs a function declaration with no overloads`)
  }
  if (kind === 'result' && !ts.isClassDeclaration(statement)) throw new Error('@api result needs a class')
  const signature = isFunction ? signatureOf(statement) : kind === 'result' ? classOf(statement) : {}
  if (kind in RECEIVERS && signature.parameters[0]?.name !== RECEIVERS[kind]) {
    throw new Error(`the first parameter of an @api ${kind} must be named ${RECEIVERS[kind]}`)
  }
  return [{ ...tag, local, name: flags.name ?? local, scope, from: scope.get(local), ...signature }]
}

export function readDefinitions(path, text) {
  const source = parse(path, text)
  const scope = scopeOf(path, source)
  const definitions = source.statements.flatMap((statement) => {
    try {
      return definitionOf(statement, scope)
    } catch (cause) {
      throw new Error(`${path}: ${nameOf(statement)}: ${cause.message}`, { cause })
    }
  })
  const tagCount = source.text.match(TAG_PATTERN)?.length ?? 0
  if (tagCount !== definitions.length) {
    const rule = 'each must be alone in the doc comment right above a top-level declaration'
    throw new Error(`${path}: only ${definitions.length} of ${tagCount} @api tags were understood; ${rule}`)
  }
  return definitions
}
