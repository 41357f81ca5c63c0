// The /fp forms of a class tagged `@api result`: a module with a function for each of its methods.
import { ModuleWriter } from './module-writer.mjs'
import { BOUNDARY, copies, declare, generics } from './wrappers.mjs'

const INDEX = 'src/fp-results.generated.ts'
const fileOf = (name) => `./fp-results-${name}.generated`

/** As for audio, a call that takes no argument gives its plain result, unless it is known to throw. */
const isPlain = ({ doc }, parameters) => parameters.length === 0 && !doc.includes('@throws')

/** The return type and the body. */
function guarded(writer, method, parameters, callee) {
  // Through a `this` parameter the compiler loses the receiver's type arguments, which the signature keeps.
  const cast = parameters.length < method.parameters.length ? ' as never' : ''
  const call = `${callee}(${parameters.map(({ spread }) => spread).join(', ')})${cast}`
  const job = `'${method.name}', () => ${call}, arguments[${parameters.length}]`
  if (isPlain(method, parameters)) return [method.result, `${writer.use('run', BOUNDARY)}(${job})`]
  const either = writer.useType('Either', 'fp-ts/lib/Either.js')
  const error = writer.useType('AudioError', 'src/base/errors.js')
  return [`${either}<${error}, ${method.result}>`, `${writer.use('attempt', BOUNDARY)}(${job})`]
}

const typeArgumentsOf = ({ typeParameters }) => generics(typeParameters.map(({ name }) => ({ text: name })))

/** What a `this` parameter asks of the receiver. It must not widen the type arguments that are inferred from that. */
function demandOf(self, { typeParameters }) {
  if (!self) return ''
  return typeParameters.some(({ name }) => self.uses.has(name)) ? ` & ${self.type}` : ` & NoInfer<${self.type}>`
}

/** A constructor takes its data directly, and a method takes its receiver last. */
export function resultFunction(writer, owner, method) {
  const ownerType = writer.useType(owner.name, owner.from)
  const Class = writer.use(owner.name, owner.from, `${owner.name}_class`)
  const typeParameters = method.isStatic ? method.typeParameters : [...owner.typeParameters, ...method.typeParameters]
  writer.useSignature({ ...method, scope: owner.scope, typeParameters })
  const self = method.parameters.find(({ name }) => name === 'this')
  const parameters = method.parameters.filter((parameter) => parameter !== self)
  const callee = `${method.name}${self ? '' : typeArgumentsOf(method)}`
  if (method.isStatic) {
    const [result, body] = guarded(writer, method, parameters, `${Class}.${callee}`)
    return `${method.doc}
export function ${method.name}${generics(typeParameters)}(${declare(parameters)}): ${result} {
  return ${body}
}`
  }
  const check = `${writer.use('checkResult', 'src/results/result.js')}(result, ${Class}, '${owner.name}')`
  const [result, body] = guarded(writer, method, parameters, `${check}.${callee}`)
  // Only the receiver tells the class's type parameters, and those that `this` names.
  const outer = method.typeParameters.filter(({ name }) => !self?.uses.has(name))
  const inner = typeParameters.filter((parameter) => !outer.includes(parameter))
  const early = inner.find(({ name }) => [...outer, ...parameters].some(({ uses }) => uses.has(name)))
  if (early)
    throw new Error(`${owner.from}: ${method.name}: its arguments may not depend on the receiver's ${early.name}`)
  const step = `${generics(inner)}(result: ${ownerType}${typeArgumentsOf(owner)}${demandOf(self, method)})`
  return `${method.doc}
export function ${method.name}${generics(outer)}(${declare(parameters)}): ${step} => ${result} {
  ${copies(writer, parameters)}return (result) => ${body}
}`
}

/** Writes the modules, and gives the statement that exports them from /fp. */
export function writeResults(classes) {
  for (const owner of classes) {
    const writer = new ModuleWriter(`src/${fileOf(owner.name).slice(2)}.ts`)
    // A module's own functions take the place of those of the same name from its base.
    const inherited = owner.base ? [`export * from '${fileOf(owner.base)}.js'`] : []
    writer.save([...inherited, ...owner.methods.map((method) => resultFunction(writer, owner, method))])
  }
  const namespaceOf = ({ name }) =>
    `/** The methods of the class \`${name}\`, data-last. */\nexport * as ${name} from '${fileOf(name)}.js'`
  new ModuleWriter(INDEX).save(classes.map(namespaceOf))
  return `/**
 * The constructors and methods of results, under the name of each class, as in \`Results.Series.peaks()(series)\`.
 *
 * @category Analysis
 */
export * as Results from './fp-results.generated.js'`
}
