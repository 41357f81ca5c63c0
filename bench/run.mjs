// Usage: npm run bench [-- SECTION... [--only PATTERN]]. Run it on an otherwise idle machine.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'

const SECTIONS = readdirSync(new URL('sections', import.meta.url)).map((name) => name.replace('.mjs', ''))
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' } },
})
const unknown = positionals.find((name) => !SECTIONS.includes(name))
if (unknown) throw new Error(`there is no section ${unknown}; choose from ${SECTIONS.join(', ')}`)

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`)
const folder = mkdtempSync(join(tmpdir(), 'audio-samples-bench-'))
try {
  for (const name of positionals.length > 0 ? positionals : SECTIONS) {
    const { run } = await import(`./sections/${name}.mjs`)
    await run({ folder, wanted: (job) => new RegExp(values.only, 'i').test(job) })
  }
} finally {
  rmSync(folder, { recursive: true, force: true })
}
