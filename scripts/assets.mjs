// The files of dist/ that are not compiled from TypeScript.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename } from 'node:path'

/** The font package is ten times the size of the two styles that figures use, so users get only those. */
const FONT_FILES = ['ttf/DejaVuSansCondensed.ttf', 'ttf/DejaVuSansCondensed-Bold.ttf', 'LICENSE']
const WORKERD_KERNELS = "import module from './kernels.wasm'\nexport const compileKernels = () => module\n"

export function writeAssets() {
  mkdirSync('dist/fonts')
  for (const name of FONT_FILES) {
    copyFileSync(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/${name}`), `dist/fonts/${basename(name)}`)
  }
  const [, base64] = /BINARY_BASE64: string = '(.*)'/.exec(readFileSync('src/kernels/binary.generated.ts', 'utf8'))
  writeFileSync('dist/kernels.wasm', Buffer.from(base64, 'base64'))
  writeFileSync('dist/kernels-workerd.js', WORKERD_KERNELS)
}
