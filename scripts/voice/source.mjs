// The detector's own code, so that fitting and scoring hear what the library does.
import { build } from 'esbuild'
import { fileURLToPath } from 'node:url'

export async function loadVoiceSource(...files) {
  const contents = files.map((file) => `export * from './${file}.ts'`).join('\n')
  const resolveDir = fileURLToPath(new URL('../../src/dsp/voice', import.meta.url))
  const { outputFiles } = await build({ stdin: { contents, resolveDir }, bundle: true, format: 'esm', write: false })
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`)
}
