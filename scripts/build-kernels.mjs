// Compiles every function exported from src/kernels/assembly/*.ts into one WebAssembly module, and embeds it with its
// types. A function generic in <T> is compiled twice, for f32 and for f64.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { listFiles, whenChanged, writeText } from './files.mjs'

const SOURCE = 'src/kernels/assembly'
const OUTPUT = 'src/kernels/binary.generated.ts'
const ENTRY = '.cache/kernels-entry.ts'
const PRECISIONS = ['f32', 'f64']

function exportedKernels(path) {
  const signatures = readFileSync(path, 'utf8').matchAll(/^export function (\w+)(<T>)?\(([^)]*)\): (\w+)/gm)
  return [...signatures].map(([, name, generic, list, result]) => ({
    name,
    generic: generic !== undefined,
    file: basename(path, '.ts'),
    parameters: [...list.matchAll(/(\w+): (\w+)/g)].map(([, name, type]) => ({ name, type })),
    result,
  }))
}

function entryLines({ name, generic, file, parameters, result }) {
  const from = `from '../${SOURCE}/${file}'`
  if (!generic) return [`export { ${name} } ${from}`]
  const instance = (precision) => {
    const concrete = (type) => (type === 'T' ? precision : type)
    const declared = parameters.map((parameter) => `${parameter.name}: ${concrete(parameter.type)}`)
    const call = `${name}_<${precision}>(${parameters.map((parameter) => parameter.name)})`
    return `export function ${precision}_${name}(${declared}): ${concrete(result)} { ${result === 'void' ? '' : 'return'} ${call} }`
  }
  return [`import { ${name} as ${name}_ } ${from}`, ...PRECISIONS.map(instance)]
}

function typeLine({ name, parameters, result }) {
  const declared = parameters.map(
    (parameter) => `${parameter.name}: ${parameter.type === 'bool' ? 'boolean' : 'number'}`,
  )
  return `  readonly ${name}: (${declared.join(', ')}) => ${result === 'void' ? 'void' : 'number'}`
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc')
  const flags =
    '-O3 --enable simd --runtime stub --noAssert --importMemory --use abort= --disableWarning 112 --outFile kernels.wasm'
  let binary
  const { error, stderr } = await asc.main([ENTRY, ...flags.split(' ')], {
    writeFile: (_, bytes) => void (binary = bytes),
  })
  if (error) throw new Error(`the kernels do not compile:\n${stderr}`)
  return binary
}

export function buildKernels() {
  return whenChanged('kernels', [...listFiles(SOURCE, /\.ts$/), 'scripts/build-kernels.mjs'], OUTPUT, async () => {
    const kernels = listFiles(SOURCE, /assembly\/[^/]+\.ts$/).flatMap(exportedKernels)
    writeText(ENTRY, kernels.flatMap(entryLines).join('\n'))
    const types = (generic) =>
      kernels
        .filter((kernel) => kernel.generic === generic)
        .map(typeLine)
        .join('\n')
    writeText(
      OUTPUT,
      `// Written by scripts/build-kernels.mjs.
export interface PlainKernels {\n${types(false)}\n}
export interface FloatKernels {\n${types(true)}\n}
export const BINARY_BASE64: string = '${Buffer.from(await compile()).toString('base64')}'
`,
    )
  })
}
