// The public forms of one definition: a method, a throwing function and a data-last function.
import { overloadsOf } from './option-types.mjs'

export const BOUNDARY = 'src/base/boundary.js'
const VALUE_PARAMETERS = ['D', 'C', 'R']
const RECEIVER_CHECKS = {
  audio: ['checkAudio', 'src/value/value.js'],
  stream: ['checkStream', 'src/pipeline/stream-value.js'],
}

export const generics = (list) => (list.length > 0 ? `<${list.map(({ text }) => text).join(', ')}>` : '')
export const declare = (list) => list.map(({ text }) => text).join(', ')
const receiverOf = ({ parameters }) => parameters.find(({ name }) => name in RECEIVER_CHECKS)
const awaited = ({ result }) => /^Promise<(.*)>$/s.exec(result)?.[1]
export const isStatic = ({ kind }) => kind === 'static' || kind === 'streamStatic'
const isPredicate = ({ result }) => /^\w+ is /.test(result)

/** Arguments that are the caller's own things, or too large to copy. */
const NOT_COPIED = ['audio', 'source', 'path', 'target', 'initial', 'context']

/** The statements that copy the arguments of a call whose work is done later. */
export function copies(writer, parameters) {
  return parameters
    .filter(({ name, type }) => !NOT_COPIED.includes(name) && !/^(number|string|boolean)$/.test(type))
    .map(({ name }) => `${name} = ${writer.use('snapshot', 'src/base/snapshot.js')}(${name})\n  `)
    .join('')
}

/** A definition that takes a value or a stream checks for itself which it got. */
function checkedReceiver(writer, { name, type }, self) {
  return type === 'AudioSamples | AudioStream' ? self : `${writer.use(...RECEIVER_CHECKS[name])}(${self})`
}

/** A call of the definition with the receiver, spelled `self`, checked first. */
function call(writer, definition, self) {
  const receiver = receiverOf(definition)
  const checked = receiver && checkedReceiver(writer, receiver, self ?? receiver.name)
  const callee = writer.useDefinition(definition)
  if (definition.call) return `() => ${definition.call(writer, callee, checked)}`
  const typeArguments = generics(
    (definition.typeArguments ?? definition.typeParameters).map(({ name }) => ({ text: name })),
  )
  const values = definition.parameters.map((parameter) => (parameter === receiver ? checked : parameter.spread))
  return `() => ${callee}${typeArguments}(${values.join(', ')})`
}

/** `arity` is how many arguments the call takes, so that options after them are refused and not ignored. */
function throwing(writer, definition, self, name, arity) {
  const surplus = `, arguments[${arity}]`
  return `${writer.use(awaited(definition) ? 'runAsync' : 'run', BOUNDARY)}('${name}', ${call(writer, definition, self)}${surplus})`
}

export function method(writer, definition) {
  const [receiver, ...rest] = definition.parameters
  // Only an operation that asks more of its receiver than the class promises needs a `this` parameter.
  const takesAny = /^Audio(Samples|Stream)(<D(, C(, R)?)?>)?$/.test(receiver.plainType ?? receiver.type)
  const typeParameters = definition.typeParameters.filter(({ name }) => !takesAny || !VALUE_PARAMETERS.includes(name))
  const demand = takesAny ? receiver.plainType && receiver.type.replace(`${receiver.plainType} & `, '') : receiver.type
  const parameters = demand ? [{ text: `this: ${demand}` }, ...rest] : rest
  const self =
    takesAny && demand ? `(this as unknown as ${receiver.plainType}${definition.call ? '' : ` & ${demand}`})` : 'this'
  const result = definition.result.replace(/^\w+ is /, 'this is ')
  return `${definition.doc}
${definition.name}${generics(typeParameters)}(${declare(parameters)}): ${result} {
  ${awaited(definition) ? copies(writer, rest) : ''}return ${throwing(writer, definition, self, definition.name, rest.length)}
}`
}

/** All of a function that has no receiver but its body. `resultOf` gives a signature's return type. */
function heading(definition, keywords, name, resultOf) {
  const signature = (each) =>
    `${keywords} ${name}${generics(each.typeParameters)}(${declare(each.parameters)}): ${resultOf(each)}`
  const overloads = overloadsOf(definition).map((each) => `${each.doc}\n${signature(each)}\n`)
  return `${overloads.join('') || `${definition.doc}\n`}${signature(definition)}`
}

/** `keywords` is `static` or `export function`. */
export function direct(writer, definition, keywords) {
  return `${heading(definition, keywords, definition.name, ({ result }) => result)} {
  ${awaited(definition) ? copies(writer, definition.parameters) : ''}return ${throwing(writer, definition, undefined, definition.name, definition.parameters.length)}
}`
}

function fpResult(writer, definition, name, arity) {
  if (definition.flags.plain) return [definition.result, throwing(writer, definition, undefined, name, arity)]
  const job = `'${name}', ${call(writer, definition)}, arguments[${arity}]`
  const container = (type) => writer.useType(type, `fp-ts/lib/${type}.js`)
  if (definition.flags.option) {
    const found = definition.result.replace(' | undefined', '')
    return [`${container('Option')}<${found}>`, `${writer.use('lookUp', BOUNDARY)}(${job})`]
  }
  const error = writer.useType('AudioError', 'src/base/errors.js')
  return awaited(definition)
    ? [
        `${container('TaskEither')}<${error}, ${awaited(definition)}>`,
        `() => ${writer.use('attemptAsync', BOUNDARY)}(${job})`,
      ]
    : [`${container('Either')}<${error}, ${definition.result}>`, `${writer.use('attempt', BOUNDARY)}(${job})`]
}

/** The value's own type parameters go on the inner function, unless an argument's type needs them. */
function splitTypeParameters(definition, outerParameters) {
  const own = definition.typeParameters.filter(({ name }) => !VALUE_PARAMETERS.includes(name))
  const needed = new Set([...own, ...outerParameters].flatMap(({ uses }) => [...uses]))
  const inner = definition.typeParameters.filter(({ name }) => VALUE_PARAMETERS.includes(name) && !needed.has(name))
  return [definition.typeParameters.filter((parameter) => !inner.includes(parameter)), inner]
}

export function dataLast(writer, definition) {
  // A list form keeps its own name here, where `mix` and `concat` are taken by the two-value forms.
  const name = isStatic(definition) ? definition.local : definition.name
  const receiver = receiverOf(definition)
  const [result, body] = fpResult(writer, definition, name, definition.parameters.length - (receiver ? 1 : 0))
  if (!receiver) {
    return `${heading(definition, 'export function', name, (each) => fpResult(writer, each, name, 0)[0])} {
  ${awaited(definition) ? copies(writer, definition.parameters) : ''}return ${body}
}`
  }
  const rest = definition.parameters.filter((parameter) => parameter !== receiver)
  const [outer, inner] = splitTypeParameters(definition, rest)
  const step = `${generics(inner)}(${receiver.text})`
  return `${definition.doc}
export function ${name}${generics(outer)}(${declare(rest)}): ${step} => ${result} {
  ${copies(writer, rest)}return ${step}${isPredicate(definition) ? `: ${result}` : ''} => ${body}
}`
}
