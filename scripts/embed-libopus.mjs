// Copies the WebAssembly of the libopus-wasm package into a git-ignored source file. The package's own loader imports
// `node:module`, which stops a browser bundle from building, so only its binary is used.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { whenChanged, writeText } from './files.mjs'

const OUTPUT = 'src/formats/codecs/libopus.generated.ts'
const LOADER = fileURLToPath(new URL('generated/libopus.generated.mjs', import.meta.resolve('libopus-wasm')))
const LICENCES = [
  join(dirname(LOADER), '../../LICENSE'),
  // The encoder's package only links to libopus's licence; the decoder's has the text.
  join(dirname(createRequire(import.meta.url).resolve('@audio/decode-opus/package.json')), 'LICENSE.libopus'),
]
/** The binary's exports have one-letter names. This is the loader's text in front of each. */
const EXPORTS = {
  start: 'runtimeInitialized=true;',
  memory: 'wasmMemory=',
  allocate: 'Module["_malloc"]=',
  create: 'Module["_oc_create_encoder"]=',
  control: 'Module["_oc_encoder_ctl"]=',
  lookAhead: 'Module["_oc_encoder_ctl_get_lookahead"]=',
  encode: 'Module["_oc_encode_float"]=',
}

/** The loader holds the binary in a text encoding of its own, so it is taken as the loader passes it on. */
async function captureBinary() {
  const { instantiate } = WebAssembly
  let binary
  WebAssembly.instantiate = (bytes, imports) => instantiate((binary = bytes), imports)
  try {
    await (await import('libopus-wasm')).loadLibopus()
  } finally {
    WebAssembly.instantiate = instantiate
  }
  return Buffer.from(binary)
}

function exportAfter(loader, text) {
  const name = loader.split(`${text}wasmExports["`)[1]?.split('"')[0]
  if (!name) throw new Error(`libopus-wasm has no export after ${text}; update scripts/embed-libopus.mjs`)
  return name
}

export const embedLibopus = () =>
  whenChanged('libopus', [LOADER, ...LICENCES, 'scripts/embed-libopus.mjs'], OUTPUT, async () => {
    const loader = readFileSync(LOADER, 'utf8')
    const names = Object.fromEntries(Object.entries(EXPORTS).map(([name, text]) => [name, exportAfter(loader, text)]))
    writeText(
      OUTPUT,
      `// Written by scripts/embed-libopus.mjs.
export const EXPORT_NAMES: Readonly<Record<string, string>> = ${JSON.stringify(names)}
/*! libopus, as built by libopus-wasm.\n\n${LICENCES.map((path) => readFileSync(path, 'utf8')).join('\n')}*/
export const BINARY_BASE64: string = '${(await captureBinary()).toString('base64')}'
`,
    )
  })
