// Deno, Bun, Vite and a browser driver. They have their own package in tools/, so that installing the library from git
// does not fetch them.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const folder = fileURLToPath(new URL('tools', import.meta.url))
const STALE_LOCK_MS = 100_000

/** Test files run side by side, and only one of them may install. */
async function whileLocked(job) {
  const lock = join(folder, '.cache', 'installing')
  mkdirSync(join(folder, '.cache'), { recursive: true })
  while (!mkdirSync(lock, { recursive: true })) {
    const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()
    if (Date.now() - since > STALE_LOCK_MS) break
    await setTimeout(200)
  }
  try {
    job()
  } finally {
    rmSync(lock, { recursive: true, force: true })
  }
}

/** The paths of `deno`, `bun` and `vite`, installed first if they are missing or out of date. */
export async function outsideTools() {
  const wanted = readFileSync(join(folder, 'package-lock.json'), 'utf8')
  const stamp = join(folder, 'node_modules', '.installed-from')
  await whileLocked(() => {
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return
    // Bun's install script puts its binary in place.
    execFileSync('npm', ['ci', '--include=dev', '--ignore-scripts=false'], { cwd: folder, stdio: 'pipe' })
    writeFileSync(stamp, wanted)
  })
  const program = (name) => join(folder, 'node_modules', '.bin', name)
  return { deno: program('deno'), bun: program('bun'), vite: program('vite') }
}

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((place) => join(place, 'chromium'))
  const found = process.env.CHROMIUM ?? onPath.find(existsSync)
  if (!found) throw new Error('chromium is not on PATH; run scripts/install-system-tools.sh, or set CHROMIUM')
  return found
}

/** A headless Playwright `Browser`, which the caller closes. `args` are further Chromium flags. */
export async function launchChromium(args = []) {
  await outsideTools()
  const { chromium } = createRequire(join(folder, 'package.json'))('playwright-core')
  const offline = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync']
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--no-first-run', ...offline, ...args],
  })
}

/** A new page, and the list that collects its console errors and uncaught exceptions. */
export async function openPage(browser) {
  const page = await browser.newPage()
  const errors = []
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  page.on('pageerror', (error) => errors.push(String(error)))
  return { page, errors }
}
