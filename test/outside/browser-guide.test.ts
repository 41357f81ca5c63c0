// The page of docs/guides/browser.md, built by Vite, with Chromium's fake microphone. GUIDE_PICTURE=1 redraws its picture.
import { info } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { createProject, serve } from './runtimes/project.js'
import { launchChromium, openPage, outsideTools } from './tools.js'

test("the browser guide's page records, draws and saves a take", async () => {
  const cwd = createProject()
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }))
  const guide = readFileSync('docs/guides/browser.md', 'utf8')
  for (const [, name, code] of guide.matchAll(/^`([\w.]+)`:\n\n```.*?\n(.*?)^```/gms))
    writeFileSync(join(cwd, name), code)
  execFileSync((await outsideTools()).vite, ['build', '--logLevel', 'error'], { cwd })
  const { server, origin } = await serve(join(cwd, 'dist'))
  const browser = await launchChromium(['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'])
  onTestFinished(() => browser.close().then(() => void server.close()))
  const { page, errors } = await openPage(browser)
  await page.setViewportSize({ width: 820, height: 560 })
  await page.goto(`${origin}/index.html`)
  await page.click('button')
  const status = await (await page.waitForSelector('p:not(:empty)')).textContent()
  expect([status, errors]).toEqual([expect.stringMatching(/^\d\.\d s, with a peak of -3 dBFS$/), []])
  expect(await page.locator('svg').count()).toBeGreaterThan(0)
  if (process.env.GUIDE_PICTURE) await page.screenshot({ path: 'docs/guides/browser.png' })

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('a')])
  const { encoding, duration } = await info(await download.path())
  expect([encoding, duration.toFixed(1)]).toEqual(['opus', status.split(' ')[0]])
})
