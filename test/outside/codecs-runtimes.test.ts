// The built package's codecs give the same bits in every runtime, and leave no trace in it.
import * as library from 'audio-samples'
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { opusPages } from '../formats/codecs/support.js'
import { temporaryFolder } from '../support/audio.js'
import { launchChromium, openPage, outsideTools } from './tools.js'

/** Runs as source text in each runtime. */
async function digests({ encode, read, whiteNoise }, opus) {
  const digest = async (bytes) => new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)).join()
  const traces = () => [
    ...Object.getOwnPropertyNames(globalThis),
    ...(globalThis.process?.eventNames() ?? []).map(String),
  ]
  const before = traces()
  const audio = whiteNoise({ frames: 9000, sampleRate: 44_100, channels: 2, amplitude: 0.3, dtype: 'i16', seed: 1 })
  const files = [Uint8Array.from(opus)]
  for (const format of ['flac', 'mp3', 'ogg']) files.push(await encode(audio, { format }))
  files.push(await encode(audio.resample(48_000), { format: 'opus' }))
  const found = []
  for (const file of files) found.push(await digest(file), await digest((await read(file, { strict: true })).toBytes()))
  return { found, added: traces().filter((name) => !before.includes(name)) }
}

const opus = [...Buffer.concat(opusPages())]
const PROGRAM = `import * as library from 'audio-samples'
  const result = JSON.stringify(await (${digests})(library, ${JSON.stringify(opus)}))`
let wanted
beforeAll(async () => void (wanted = { found: (await digests(library, opus)).found, added: [] }))

test.each([
  ['node', ['--input-type=module', '--eval']],
  ['deno', ['eval']],
  ['bun', ['--eval']],
])(
  '%s gives the same files and samples, adds no global or handler, prints nothing and runs ffmpeg',
  async (runtime, flags) => {
    const folder = temporaryFolder()
    const env = { ...process.env, DENO_DIR: folder, DENO_NO_UPDATE_CHECK: '1', CLIP: join(folder, 'clip.m4a') }
    execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'sine=d=9:r=8000', '-c:a', 'alac', env.CLIP])
    const program = `${PROGRAM}
    const clip = (end) => library.read(process.env.CLIP, { ffmpeg: true, end }).then((audio) => audio.frameCount)
    console.log('[' + [result, await clip(), await clip(1)] + ']')`
    const { stdout, stderr } = spawnSync((await outsideTools())[runtime] ?? process.execPath, [...flags, program], {
      env,
      encoding: 'utf8',
    })
    expect(stderr).toBe('')
    expect(JSON.parse(stdout)).toEqual([wanted, 72_000, 8000])
  },
)

test('a Vite build needs no polyfill, and gives the same in Chromium', async () => {
  const app = temporaryFolder()
  mkdirSync(join(app, 'node_modules'))
  symlinkSync(resolve('.'), join(app, 'node_modules', 'audio-samples'))
  writeFileSync(join(app, 'index.html'), '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>')
  const main = `import { encode, read, whiteNoise } from 'audio-samples'
    window.run = (opus) => (${digests})({ encode, read, whiteNoise }, opus)`
  writeFileSync(join(app, 'main.js'), main)
  const { status, stdout, stderr } = spawnSync((await outsideTools()).vite, ['build'], { cwd: app, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  expect(stdout + stderr).not.toMatch(/externalized|node:/)
  const browser = await launchChromium()
  onTestFinished(() => browser.close())
  const { page, errors } = await openPage(browser)
  await page.route('**/*', (route) =>
    route.fulfill({ path: join(app, 'dist', new URL(route.request().url()).pathname) }),
  )
  await page.goto('http://localhost/index.html')
  expect(await page.evaluate((bytes) => window.run(bytes), opus)).toEqual(wanted)
  expect(errors).toEqual([])
})
