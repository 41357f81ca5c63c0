import { expect, test } from 'vitest'
import { readDefinitions } from '../../scripts/api/definitions.mjs'
import { expand } from '../../scripts/api/expand.mjs'
import { ModuleWriter } from '../../scripts/api/module-writer.mjs'
import { resultFunction } from '../../scripts/api/results.mjs'
import { dataLast, method } from '../../scripts/api/wrappers.mjs'
import { checkNames } from '../../scripts/api/write-faces.mjs'

const LOUDER = 'export function louder(audio: AudioSamples, db: number): number { return db }'
const tagged = (tag, code = LOUDER) => `/**\n * Some words.\n * @api ${tag}\n */\n${code}\n`
const read = (text) => readDefinitions('src/a.ts', text).flatMap(expand)
const signatures = (write, text) =>
  read(text).map(
    (definition) => /\*\/\n(?:export function )?(.*) \{/.exec(write(new ModuleWriter('src/b.ts'), definition))[1],
  )

test.each([
  ['LF', tagged('method plain')],
  ['CRLF', tagged('method plain').replaceAll('\n', '\r\n')],
  ['a byte-order mark', `\uFEFF${tagged('method plain')}`],
  ['extra spaces', tagged(' method  plain ')],
  ['a one-line comment', `/** Some words. @api method plain */\n${LOUDER}`],
])('a tag is read with %s', (_, text) => {
  const [definition, ...others] = read(text)
  expect([definition.kind, definition.name, definition.flags, others]).toEqual([
    'method',
    'louder',
    { plain: true },
    [],
  ])
  expect(definition.doc).toMatch(/^\/\*\*\s+(\* )?Some words\.\s+\*\/$/)
})

test.each([
  [tagged('method plian'), /src\/a.ts: louder: unknown flag "plian"/],
  [tagged('metod'), /unknown tag "@api metod"/],
  [tagged(''), /unknown tag/],
  [tagged('type plain'), /unknown flag "plain"/],
  [tagged('static name'), /unknown flag "name"/],
  [tagged('method', LOUDER.replace('export ', '')), /not exported/],
  [tagged('method', LOUDER.replace('audio:', 'clip:')), /must be named audio/],
  [tagged('method', LOUDER.replace('): number', ')')), /needs a return type/],
  [tagged('method', 'export const louder = () => 1'), /needs a function declaration/],
  [tagged('method\n * @api stream'), /only 1 of 2/],
  [`// @api method\n${LOUDER}`, /only 0 of 1/],
  [`export class A {\n${tagged('method', 'b() {}')}}`, /only 0 of 1/],
  [tagged('operation', 'export function a(input: Input): number { return 1 }'), /must return Operation/],
  [tagged('operation', 'export function a(input: Input): Operation<{ rate: 1 }> {}'), /changes only/],
  [tagged('result'), /needs a class/],
  [tagged('result', 'export class A { b(c: 1): 1\n b(c: 1): 1 {} }'), /b has overloads/],
  [tagged('result', 'export class A { b() {} }'), /needs a return type/],
])('a mistake fails loudly: %#', (text, message) => {
  expect(() => read(text)).toThrow(message)
})

test('a name defined twice fails, and so does finding nothing', () => {
  expect(() => checkNames(read(tagged('method') + tagged('method')))).toThrow(/method louder is defined in both/)
  expect(() => checkNames([])).toThrow(/no declaration/)
})

test('an operation becomes a method of values and of streams, each with its data-last form', () => {
  const text = tagged(
    'operation',
    'export function to<To extends DType>(input: Input, dtype: To): Operation<{ dtype: To }> {}',
  )
  expect(signatures(method, text)).toEqual([
    'to<To extends DType>(dtype: To): AudioSamples<To, C, R>',
    'to<To extends DType>(dtype: To): AudioStream<To, C, R>',
  ])
  expect(signatures(dataLast, text)[1]).toBe(
    'to<To extends DType>(dtype: To): <D extends DType, C extends number, R extends number>(stream: AudioStream<D, C, R>) => Either<AudioError, AudioStream<To, C, R>>',
  )
})

test("a meter is asynchronous on a stream, and takes the run's options there", () => {
  const code = 'export function level(input: Input, options?: LevelOptions): Meter<number> {}'
  expect(signatures(method, tagged('meter', code))).toEqual([
    'level(options?: LevelOptions): number',
    'level(options?: LevelOptions & StreamRunOptions): Promise<number>',
  ])
})

test("a meter's result may depend on the dtype, on values and streams alike", () => {
  const code = "export function rms<D extends DType>(input: Input): Meter<Series<'', ResultPrecision<D>>> {}"
  expect(signatures(method, tagged('meter', code))).toEqual([
    "rms(): Series<'', ResultPrecision<D>>",
    "rms(options?: StreamRunOptions): Promise<Series<'', ResultPrecision<D>>>",
  ])
})

function resultSignatures(members) {
  const [owner] = read(tagged('result', `export class Track<U extends string> extends Base<U> {\n${members}\n}`))
  const textOf = (member) => resultFunction(new ModuleWriter('src/b.ts'), owner, member)
  return owner.methods.map((member) => /export function (.*) \{/.exec(textOf(member))[1])
}

test.each([
  ['static from(values: number[]): Track<""> {}', 'from(values: number[]): Either<AudioError, Track<"">>'],
  ['mean(): number {}', 'mean(): <U extends string>(result: Track<U>) => number'],
  [
    '/** @throws if empty */\nfirst(): number {}',
    'first(): <U extends string>(result: Track<U>) => Either<AudioError, number>',
  ],
  [
    'as<V extends string>(unit: V): Track<V> {}',
    'as<V extends string>(unit: V): <U extends string>(result: Track<U>) => Either<AudioError, Track<V>>',
  ],
  [
    'db(this: Track<"power">): number {}',
    'db(): <U extends string>(result: Track<U> & NoInfer<Track<"power">>) => number',
  ],
  ['unit<V>(this: Base<V>): V {}', 'unit(): <U extends string, V>(result: Track<U> & Base<V>) => V'],
])('the data-last form of the method %s', (member, signature) => {
  expect(resultSignatures(member)).toEqual([signature])
})

test('getters, private methods and hooks of a result have no data-last form', () => {
  expect(resultSignatures('get size(): number {}\n#own(): void {}\n[Symbol.iterator](): void {}')).toEqual([])
})

test('an argument whose type only the receiver could tell fails', () => {
  expect(() => resultSignatures('add(other: Track<U>): number {}')).toThrow(/may not depend on the receiver's U/)
})
