import { sine } from 'audio-samples'
import { report, spectrogram, waveform } from 'audio-samples/plot'
import { decode } from 'fast-png'
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchChromium, openPage, outsideTools } from './tools.js'

const NASTY = '</title><script>throw 1</script><img src=x onerror="throw 2"> & "quotes"'
const TONE = { frequency: 440, amplitude: 0.5, duration: 2.5, sampleRate: 44_100 }

let browser
let folder

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'audio-samples-'))
  browser = await launchChromium()
})

afterAll(async () => {
  await browser?.close()
  rmSync(folder, { recursive: true, force: true })
})

async function openSaved(figure, name) {
  const url = pathToFileURL(join(folder, name))
  await figure.save(url)
  const { page, errors } = await openPage(browser)
  const requests = []
  page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()))
  await page.goto(url.href)
  expect(requests).toEqual([url.href])
  return { page, errors }
}

test.each([
  ['stereo', { channels: 2 }],
  ['f64 in 12 channels at 192 kHz', { channels: 12, dtype: 'f64', sampleRate: 192_000 }],
  ['u8 at 1 kHz', { dtype: 'u8', sampleRate: 1000 }],
])('the report of %s opens with no error, and its player has the right duration', async (_, options) => {
  const figure = report(sine({ ...TONE, ...options }), { title: NASTY, tags: { comment: NASTY } })
  const { page, errors } = await openSaved(figure, 'report.html')
  await page.waitForFunction(
    () => document.querySelector('audio').readyState > 0 || document.querySelector('audio').error,
  )
  expect(await page.$eval('audio', (player) => player.duration)).toBeCloseTo(2.5, 4)
  expect([await page.title(), await page.textContent('h1')]).toEqual([NASTY, NASTY])
  expect((await page.locator('svg[role=img]').boundingBox()).width).toBe(800)
  expect(errors).toEqual([])
})

test('an SVG file is well-formed XML, whatever its title holds', async () => {
  const { page, errors } = await openSaved(spectrogram(sine(TONE), { title: `${NASTY}\0\x1b\ud800\uffff` }), 'a.svg')
  expect(await page.locator('parsererror').count()).toBe(0)
  expect(await page.title()).toBe(`${NASTY}\ufffd\ufffd\ufffd\ufffd`)
  expect(errors).toEqual([])
})

describe('bundled by Vite', () => {
  let log

  beforeAll(async () => {
    const app = join(folder, 'app')
    mkdirSync(join(app, 'node_modules'), { recursive: true })
    symlinkSync(resolve('.'), join(app, 'node_modules', 'audio-samples'))
    writeFileSync(
      join(app, 'index.html'),
      '<link rel="icon" href="data:,"><body><script type="module" src="main.js"></script>',
    )
    const main = `import { play, sine } from 'audio-samples'
      import { spectrogram, waveform } from 'audio-samples/plot'
      Object.assign(window, { play, sine, spectrogram, waveform })`
    writeFileSync(join(app, 'main.js'), main)
    const { status, stdout, stderr } = spawnSync((await outsideTools()).vite, ['build'], { cwd: app, encoding: 'utf8' })
    log = stdout + stderr
    expect(status, log).toBe(0)
  })

  /** The page's files come straight from the folder, with no server. */
  async function openApp() {
    const { page, errors } = await openPage(browser)
    await page.route('**/*', (route) =>
      route.fulfill({ path: join(folder, 'app', 'dist', new URL(route.request().url()).pathname) }),
    )
    await page.goto('http://localhost/index.html')
    return { page, errors }
  }

  test('it needs no polyfill, and holds neither the PNG renderer nor the font', () => {
    expect(log).not.toMatch(/externalized|node:/)
    const assets = join(folder, 'app', 'dist', 'assets')
    expect(readdirSync(assets).filter((name) => !name.endsWith('.js'))).toEqual([])
    expect(execFileSync('cat', readdirSync(assets), { cwd: assets, maxBuffer: 1e8 }).includes('resvg')).toBe(false)
  })

  test('a figure has the same SVG as in Node, shows itself, makes a PNG with text, and cannot be saved', async () => {
    const { page, errors } = await openApp()
    const got = await page.evaluate(async (options) => {
      const figures = [window.waveform, window.spectrogram].map((draw) => draw(window.sine(options)))
      for (const figure of figures) await figure.show()
      const refusal = await figures[0].save('a.svg').catch((error) => error._tag)
      return { svgs: figures.map((figure) => figure.toSvg()), png: [...(await figures[1].toPng())], refusal }
    }, TONE)
    expect(got.svgs).toEqual([waveform, spectrogram].map((draw) => draw(sine(TONE)).toSvg()))
    expect(await page.locator('body svg[role=img]').count()).toBe(2)
    const { width, data, channels } = decode(Uint8Array.from(got.png))
    expect(width).toBe(1600)
    const isInkOfAxisName = (value, i) => i % channels === 0 && (i / channels) % width < 60 && value < 128
    expect(data.filter(isInkOfAxisName).length).toBeGreaterThan(200)
    expect(got.refusal).toBe('UnsupportedError')
    expect(errors).toEqual([])
  })

  test('play sends the audio to the destination until it ends or is aborted, and closes its context', async () => {
    const { page, errors } = await openApp()
    await page.click('html')
    const got = await page.evaluate(async (options) => {
      const [sources, { connect }] = [[], AudioNode.prototype]
      AudioBufferSourceNode.prototype.connect = function (target) {
        const source = { node: this, isHeard: target === this.context.destination }
        this.addEventListener('ended', () => (source.hasEnded = true))
        sources.push(source)
        return connect.call(this, target)
      }
      await window.play(window.sine({ ...options, duration: 0.25 }))
      const long = window.play(window.sine({ ...options, duration: 200 }), { signal: AbortSignal.timeout(300) })
      const abort = await long.catch((error) => error.message)
      const [{ node, isHeard, hasEnded }] = sources
      return {
        abort,
        isHeard,
        hasEnded,
        duration: node.buffer.duration,
        states: [...new Set(sources.map(({ node }) => node.context.state))],
      }
    }, TONE)
    const abort = expect.stringMatching(/^play: .*aborted/)
    expect(got).toEqual({ abort, isHeard: true, hasEnded: true, duration: 0.25, states: ['closed'] })
    expect(errors).toEqual([])
  })

  test('play fails, and does not hang, where the browser never starts the sound', async () => {
    const { page } = await openApp()
    const message = await page.evaluate((options) => {
      AudioContext.prototype.resume = () => new Promise(() => {})
      Object.defineProperty(AudioContext.prototype, 'state', { value: 'suspended' })
      return window.play(window.sine(options)).catch((error) => error.message)
    }, TONE)
    expect(message).toMatch(/after a click/)
  })
})
