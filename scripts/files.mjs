import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'

/** Every file below `folder` whose path matches, sorted, with forward slashes on every system. */
export function listFiles(folder, pattern) {
  return readdirSync(folder, { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => pattern.test(path))
    .sort()
}

export function writeText(path, text) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

/** Runs `step` unless `output` exists and the `inputs` files are as they were the last time it ran. */
export async function whenChanged(name, inputs, output, step) {
  const hash = createHash('sha256')
  for (const path of inputs) hash.update(path).update(readFileSync(path))
  const digest = hash.digest('hex')
  const stamp = `.cache/${name}.sha256`
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
  writeText(stamp, '')
  await step()
  writeText(stamp, digest)
}
