// Runs a command in a temporary copy of the built package that has @audio/decode-aac installed beside it. That package
// is under the GPL, so it stays out of this project's own node_modules.
// Usage: with-aac-package.mjs COMMAND [ARGUMENT...]. The command's working directory is the copy, so give full paths.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { copyWithAacPackage } from '../test/outside/tools/aac-copy.mjs'

const [command, ...args] = process.argv.slice(2)
const cwd = copyWithAacPackage()
const { status, error } = spawnSync(command, args, { cwd, stdio: 'inherit' })
rmSync(cwd, { recursive: true })
if (error) throw error
process.exitCode = status ?? 1
