import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const AAC = '@audio/decode-aac'
const tools = fileURLToPath(new URL('.', import.meta.url))
const root = join(tools, '..', '..', '..')

/** A temporary folder with the built package, its dependencies and the AAC package. The caller removes it. */
export function copyWithAacPackage() {
  const aac = join(tools, 'node_modules', AAC)
  if (!existsSync(aac)) throw new Error(`${AAC} is missing; run npm ci in ${tools}`)
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'audio-samples-aac-')))
  const { files, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  for (const path of ['package.json', ...files]) cpSync(join(root, path), join(folder, path), { recursive: true })
  for (const name of [...Object.keys(dependencies), AAC]) {
    const link = join(folder, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(name === AAC ? aac : join(root, 'node_modules', name), link)
  }
  return folder
}
