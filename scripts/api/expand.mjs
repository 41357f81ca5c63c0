// Turns the definition of an operation or a meter into a method of values and a method of streams.
import ts from 'typescript'

export const SLOTS = [
  { name: 'D', field: 'dtype', text: 'D extends DType' },
  { name: 'C', field: 'channelCount', text: 'C extends number' },
  { name: 'R', field: 'sampleRate', text: 'R extends number' },
]

const ON_VALUES = 'src/pipeline/on-values.js'
const ON_STREAMS = 'src/pipeline/on-streams.js'
const TYPES = [
  ['DType', 'src/base/dtype.js'],
  ['AudioSamples', 'src/api/audio-samples.generated.js'],
  ['AudioStream', 'src/api/audio-stream.generated.js'],
  ['StreamRunOptions', 'src/pipeline/run.js'],
]
const SIDES = {
  method: { receiver: 'audio', type: 'AudioSamples', input: 'AudioSamples' },
  stream: { receiver: 'stream', type: 'AudioStream', input: 'AudioStream | AudioSamples' },
}

export const usesOf = (text) => new Set(text.match(/\w+/g))
export const parameter = (name, type, optional = false) => ({
  name,
  spread: name,
  type,
  text: `${name}${optional ? '?' : ''}: ${type}`,
  uses: usesOf(type),
})

function resultArgument({ from, local, result }, expected) {
  const [, name, argument] = /^(\w+)(?:<(.*)>)?$/s.exec(result) ?? []
  if (name !== expected) throw new Error(`${from}: ${local}: it must return ${expected}, and returns ${result}`)
  return argument?.trim()
}

/** The types of the output's dtype, channel count and rate, from a result such as `Operation<{ dtype: To }>`. */
function outputTypes(definition) {
  const source = ts.createSourceFile('', `type _ = ${resultArgument(definition, 'Operation') ?? '{}'}`, 99, true)
  const changes = source.statements[0].type.members?.map((member) => [member.name.text, member.type.getText()])
  if (!changes?.every(([field]) => SLOTS.some((slot) => slot.field === field))) {
    throw new Error(
      `${definition.from}: ${definition.local}: an Operation changes only dtype, channelCount or sampleRate`,
    )
  }
  return SLOTS.map(({ name, field }) => new Map(changes).get(field) ?? name)
}

/** What both kinds share. `slots` are the type parameters that the receiver binds. */
function onSide(definition, kind, slots, result) {
  const { receiver, type, input } = SIDES[kind]
  const [first, ...rest] = definition.parameters
  const self = slots.length > 0 ? `${type}<${slots.map(({ name }) => name).join(', ')}>` : type
  const own = definition.typeParameters.filter(({ name }) => !SLOTS.some((slot) => slot.name === name))
  const typeParameters = [...slots, ...own].map(({ name, text }) => {
    const onThisSide = text.replace(/\bInput\b/, input)
    return { name, text: onThisSide, uses: usesOf(onThisSide.replace(name, '')) }
  })
  const typeArguments = definition.typeParameters.map(({ name }) => name).join(', ')
  // The receiver's type may hold a compile-time check, which the public signature has already made.
  const values = [first.type === 'Input' ? 'input' : 'input as never', ...rest.map(({ spread }) => spread)]
  return {
    ...definition,
    kind,
    scope: new Map([...definition.scope, ...TYPES]),
    typeParameters,
    parameters: [parameter(receiver, first.type.replace(/^Input\b/, self)), ...rest],
    result,
    resultUses: usesOf(result),
    define: (callee) => `${callee}${typeArguments && `<${typeArguments}>`}(${values.join(', ')})`,
  }
}

function operationOn(kind, definition) {
  const output = outputTypes(definition)
  const slots = output[2] === 'R' ? SLOTS : SLOTS.slice(0, 2)
  const result = `${SIDES[kind].type}<${output.join(', ').replace(/, number$/, '')}>`
  const method = onSide(definition, kind, slots, result)
  const runner = kind === 'stream' ? ['applyToStream', ON_STREAMS] : ['apply', ON_VALUES]
  return {
    ...method,
    call: (writer, callee, self) => `${writer.use(...runner)}(${self}, (input) => ${method.define(callee)})`,
  }
}

function meterOn(kind, definition) {
  const result = resultArgument(definition, 'Meter')
  const slots = definition.typeParameters.some(({ name }) => SLOTS.some((slot) => slot.name === name)) ? SLOTS : []
  const method = onSide(definition, kind, slots, kind === 'stream' ? `Promise<${result}>` : result)
  if (kind === 'method') {
    const call = (writer, callee, self) =>
      `${writer.use('measure', ON_VALUES)}(${self}, (input) => ${method.define(callee)})`
    return { ...method, call }
  }
  // On a stream, the options also take those of the run.
  const own = method.parameters.find(({ name }) => name === 'options')
  const type = own ? `${own.type} & StreamRunOptions` : 'StreamRunOptions'
  const options = parameter('options', type, !own || own.text.startsWith('options?'))
  function call(writer, callee, self) {
    const define = own
      ? `(input, options: ${own.type}) => ${method.define(callee)}`
      : `${writer.use('withoutOptions', ON_STREAMS)}((input) => ${method.define(callee)})`
    return `${writer.use('measureStream', ON_STREAMS)}(${self}, options, ${define})`
  }
  return {
    ...method,
    flags: { ...method.flags, plain: false },
    parameters: [...method.parameters.filter((each) => each !== own), options],
    call,
  }
}

export function expand(definition) {
  const on = { operation: operationOn, meter: meterOn }[definition.kind]
  if (!on) return [definition]
  return ['method', 'stream'].map((kind) => on(kind, definition))
}
