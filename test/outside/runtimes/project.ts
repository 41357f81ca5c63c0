// A user's project in a temporary folder, with the built package in its node_modules.
import { execFileSync } from 'node:child_process'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { dirname, extname, join } from 'node:path'

const CASES = 'test/rules/cases'
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' }

/** The package gets only what it publishes and what it declares. */
function install(modules) {
  const { name, files, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
  for (const path of ['package.json', ...files]) cpSync(path, join(modules, name, path), { recursive: true })
  for (const dependency of Object.keys(dependencies)) {
    mkdirSync(dirname(join(modules, dependency)), { recursive: true })
    symlinkSync(realpathSync(join('node_modules', dependency)), join(modules, dependency))
  }
}

/** The tables have no annotations, so they run as they are. */
function copyCases(folder) {
  const families = readdirSync(CASES).map((file) => file.replace(/\.ts$/, ''))
  for (const family of families) cpSync(join(CASES, `${family}.ts`), join(folder, 'cases', `${family}.mjs`))
  const imports = families.map((family, i) => `import { cases as cases${i} } from './cases/${family}.mjs'\n`)
  const all = families.map((_, i) => `...cases${i}`)
  writeFileSync(join(folder, 'cases.mjs'), `${imports.join('')}export const cases = { ${all} }\n`)
}

export function createProject() {
  const folder = mkdtempSync(join(tmpdir(), 'audio-samples-'))
  cpSync('test/outside/runtimes', folder, { recursive: true, filter: (path) => !path.endsWith('.ts') })
  const manifest = { private: true, type: 'module', dependencies: { 'audio-samples': '*' } }
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  install(join(folder, 'node_modules'))
  copyCases(folder)
  const cwd = join(folder, 'public')
  mkdirSync(cwd)
  execFileSync('sox', '-R -n -r 44100 -b 16 -c 2 take.wav synth 1.5 sine 200-4000 pinknoise vol 0.5'.split(' '), {
    cwd,
  })
  execFileSync('opusenc', ['--quiet', 'take.wav', 'take.opus'], { cwd })
  return folder
}

/** Serves a folder to this machine alone. The caller closes the server. */
export async function serve(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1')
    const body = await readFile(join(folder, pathname)).catch(() => undefined)
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(pathname)] ?? 'application/octet-stream' })
    response.end(body)
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  return { server, origin: `http://127.0.0.1:${server.address().port}` }
}
