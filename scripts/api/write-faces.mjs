import { readFileSync } from 'node:fs'
import { docOf, parse, readDefinitions } from './definitions.mjs'
import { expand } from './expand.mjs'
import { ModuleWriter } from './module-writer.mjs'
import { followOptions } from './option-types.mjs'
import { writeResults } from './results.mjs'
import { dataLast, direct, isStatic, method } from './wrappers.mjs'

const AUDIO = {
  name: 'AudioSamples',
  path: 'src/api/audio-samples.generated.ts',
  base: ['AudioBase', 'src/api/audio-base.js'],
  register: ['registerAudioClass', 'src/value/value.js'],
}
const STREAM = {
  name: 'AudioStream',
  path: 'src/api/audio-stream.generated.ts',
  base: ['StreamValue', 'src/pipeline/stream-value.js'],
  register: ['registerStreamClass', 'src/pipeline/stream-value.js'],
}

/** The class takes its doc comment from the hand-written class that it extends. */
function writeClass({ name, path, base, register }, members) {
  const writer = new ModuleWriter(path, name)
  const doc = docOf(
    parse(base[1].replace(/\.js$/, '.ts')).statements.find((statement) => statement.name?.text === base[0]),
  )
  const dtype = writer.useType('DType', 'src/base/dtype.js')
  writer.save([
    `${doc}
export class ${name}<D extends ${dtype} = ${dtype}, C extends number = number, R extends number = number> extends ${writer.use(...base)}<D, C, R> {
static { ${writer.use(...register)}(this) }`,
    ...members.map((member) => (isStatic(member) ? direct(writer, member, 'static') : method(writer, member))),
    '}',
  ])
}

/** Two definitions of one name would leave one of them out of the API without a word. */
export function checkNames(definitions) {
  if (definitions.length === 0) throw new Error('no declaration is tagged @api')
  const seen = new Map()
  for (const { kind, name, from } of definitions) {
    const key = `${['method', 'stream', 'static', 'streamStatic'].includes(kind) ? kind : 'export'} ${name}`
    if (seen.has(key)) throw new Error(`the ${key} is defined in both ${seen.get(key)} and ${from}`)
    seen.set(key, from)
  }
  return definitions
}

export function writeFaces(paths) {
  const tagged = paths.filter((path) => readFileSync(path, 'utf8').includes('@api'))
  const definitions = checkNames(
    tagged
      .flatMap((path) => readDefinitions(path))
      .flatMap(expand)
      .map(followOptions),
  )
  const of = (...kinds) => definitions.filter(({ kind }) => kinds.includes(kind))
  const reexports = (writer, ...kinds) => [
    ...[AUDIO, STREAM].map(
      ({ name, path }) => `export { ${name} } from '${writer.specifier(path.replace(/\.ts$/, '.js'))}'`,
    ),
    ...of(...kinds).map(
      ({ kind, name, from }) => `export ${kind === 'type' ? 'type ' : ''}{ ${name} } from '${writer.specifier(from)}'`,
    ),
  ]

  writeClass(AUDIO, of('static', 'method'))
  const root = new ModuleWriter('src/index.generated.ts')
  root.save([
    ...reexports(root, 'type', 'value', 'result'),
    ...of('function').map((item) => direct(root, item, 'export function')),
  ])

  const fp = new ModuleWriter('src/fp.generated.ts')
  const fpBlocks = [
    ...reexports(fp, 'type', 'value', 'result', 'fp'),
    ...of('static', 'method', 'function').map((item) => dataLast(fp, item)),
  ]
  writeClass(STREAM, of('streamStatic', 'stream'))
  const streams = new ModuleWriter('src/fp-stream.generated.ts')
  streams.save(of('streamStatic', 'stream').map((item) => dataLast(streams, item)))
  fpBlocks.push(
    `/**\n * The operations of an {@link AudioStream}, data-last.\n *\n * @category Streams\n */\nexport * as Stream from './fp-stream.generated.js'`,
  )
  fp.save([...fpBlocks, writeResults(of('result'))])
}
