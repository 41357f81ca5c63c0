// Makes a public signature follow what the call's options hold, which a definition's own signature leaves out.
import { parameter, SLOTS, usesOf } from './expand.mjs'

const TYPES = [
  ['ByOption', 'src/checks/option-types.js'],
  ['Inferring', 'src/checks/option-types.js'],
  ['OneChannel', 'src/value/requirements.js'],
  ['DType', 'src/base/dtype.js'],
]
const isSlot = ({ name }) => SLOTS.some((slot) => slot.name === name)

/** Adds a type parameter that is inferred from the options, seen as `shape`. */
function inferring(definition, name, text, shape) {
  const own = definition.parameters.find((each) => each.name === 'options')
  if (!own) throw new Error(`${definition.from}: ${definition.local}: it needs a parameter named options`)
  const options = parameter('options', `Inferring<${own.type}, ${shape}>`, own.text.startsWith('options?'))
  return {
    ...definition,
    // The definition is still called with its own type arguments.
    typeArguments: definition.typeArguments ?? definition.typeParameters,
    scope: new Map([...definition.scope, ...TYPES]),
    typeParameters: [...definition.typeParameters, { name, text, uses: new Set() }],
    parameters: definition.parameters.map((each) => (each === own ? options : each)),
  }
}

/**
 * `Given` is the type of the options. Nothing is inferred where there are none, and it should then be `undefined`; nor
 * where there are explicit type arguments, and it should then be `never`. A type parameter of the definition that
 * defaults to `never` tells the two apart.
 */
function withGiven(definition, otherwise) {
  const optional = definition.typeParameters.find(({ text }) => text.endsWith(' = never'))
  const fallback = optional ? `[${optional.name}] extends [never] ? undefined : never` : otherwise
  return inferring(definition, 'Given', `Given = ${fallback}`, 'Given')
}

/** A result with `FromOption` in it is narrow only where the option is surely there. */
function narrowing(definition) {
  if (!definition.result?.includes('FromOption<')) return definition
  const result = definition.result.replaceAll('FromOption<', 'ByOption<Given, ')
  return { ...withGiven(definition, 'never'), result, resultUses: usesOf(result) }
}

/** With the flag `oneChannel`, audio that is known not to be mono needs a `channel` among the options. */
function onOneChannel(definition) {
  if (!definition.flags.oneChannel) return definition
  const given = definition.resultUses.has('Given') ? definition : withGiven(definition, 'undefined')
  // `Given` is inferred too late from options with a callback in them, and `Keys` not at all from `any`.
  const widened = inferring(given, 'Keys', 'Keys extends PropertyKey = never', 'Record<Keys, unknown>')
  const [receiver, ...rest] = widened.parameters
  const plainType = `${/^Audio\w+/.exec(receiver.type)[0]}<D, C, R>`
  const type = `${receiver.type.replace(/^Audio\w+(<[DCR, ]*>)?/, plainType)} & OneChannel<C, Keys | keyof Given>`
  const slots = SLOTS.map((slot) => ({ ...slot, uses: usesOf(slot.text) }))
  return {
    ...widened,
    typeParameters: [...slots, ...widened.typeParameters.filter((each) => !isSlot(each))],
    parameters: [{ ...parameter(receiver.name, type), plainType }, ...rest],
  }
}

export const followOptions = (definition) => onOneChannel(narrowing(definition))

/**
 * The compiler infers nothing from the `undefined` of an optional argument, so options that may be absent as a whole
 * need an overload of their own. Methods get none, since a union of types cannot call an overloaded method.
 */
export function overloadsOf(definition) {
  const options = definition.parameters.find(({ text }) => text.startsWith('options?'))
  if (!options || !definition.resultUses.has('Given')) return []
  const required = definition.parameters.map((each) => (each === options ? parameter('options', options.type) : each))
  return [
    { ...definition, parameters: required },
    {
      ...definition,
      doc: '/** The same, with options that may be absent. They do not narrow the type of the result. */',
      result: definition.result.replaceAll('ByOption<Given, ', 'ByOption<Given extends unknown ? undefined : never, '),
    },
  ]
}
