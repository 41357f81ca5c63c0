import * as library from 'audio-samples'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'
import { expect, onTestFinished, test, vi } from 'vitest'
import { temporaryFolder } from '../support/audio.js'
import { findExamples, toScript, withImports } from './examples.js'

const AsyncFunction = (async () => {}).constructor
const examples = findExamples().map((example) => ({ ...example, code: withImports(example, Object.keys(library)) }))

/** `got` with typed arrays as plain ones, and each number that is close enough replaced by the expected one. */
function snap(got, wanted, slack) {
  if (typeof got === 'number') return Math.abs(got - wanted) <= slack + 1e-12 * Math.abs(got) ? wanted : got
  if (Array.isArray(got) || ArrayBuffer.isView(got)) return Array.from(got, (item, i) => snap(item, wanted?.[i], slack))
  if (got?.constructor !== Object) return got
  return Object.fromEntries(Object.entries(got).map(([key, item]) => [key, snap(item, wanted?.[key], slack)]))
}

/** Examples may read `interview` with any extension that can be written: 31 s of a 440 Hz tone at half scale. */
async function provideFiles(code) {
  for (const name of new Set(code.match(/\binterview\.(wav|aiff|flac|mp3|ogg)\b/g))) {
    const options = { frequency: 440, amplitude: 0.5, duration: 31, sampleRate: 44_100, channels: 2, dtype: 'i16' }
    await library.write(name, library.sine(options))
  }
}

test.each(examples.filter(({ runs }) => runs))('$name runs as shown', async ({ code }) => {
  const home = process.cwd()
  process.chdir(temporaryFolder())
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => {
    log.mockRestore()
    process.chdir(home)
  })
  await provideFiles(code)
  const load = async (name) => ({ __esModule: true, ...(await import(name)) })
  const claim = (got, wanted, slack) => expect(snap(got, wanted, slack)).toEqual(wanted)
  await new AsyncFunction('exports', '__require', '__claim', toScript(code))({}, load, claim)
})

test('every example compiles under strict types', () => {
  const folder = resolve('.cache/examples')
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const paths = examples.map(({ name, code }) => {
    const path = `${folder}/${name.replaceAll(/\W/g, '_')}.ts`
    writeFileSync(path, code)
    return path
  })
  const { options } = ts.getParsedCommandLineOfConfigFile('test/types/tsconfig.json', {}, ts.sys)
  const program = ts.createProgram(paths, options)
  const faults = paths.flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
  expect(
    faults.map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  ).toEqual([])
})
