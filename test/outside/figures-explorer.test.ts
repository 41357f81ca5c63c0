import { silence, sine } from 'audio-samples'
import { plot, report, spectrogram, stack, waveform } from 'audio-samples/plot'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { expectNear } from '../plot/reading.js'
import { seriesOf, spectrumOf } from '../plot/results.js'
import { launchChromium, openPage } from './tools.js'

const NASTY = '</script></template><img src=x onerror="throw 2"><!--'
const sampleRate = 8000
const note = (frequency, amplitude) => sine({ frequency, amplitude, duration: 5, sampleRate })
const notes = note(1000, 0.1).concat(note(2000, 0.01))
const PHONE = { viewport: { width: 375, height: 1400 }, isMobile: true, hasTouch: true }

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

async function explore(figure, device = { viewport: { width: 1000, height: 1600 } }) {
  const url = pathToFileURL(join(folder, 'figure.html'))
  await figure.save(url)
  const context = await browser.newContext({ ...device, offline: true })
  const { page, errors } = await openPage(context)
  onTestFinished(async () => {
    await context.close()
    expect(errors).toEqual([])
  })
  await page.goto(url.href)
  /** The place on the screen at shares of a panel's width and height. */
  const at = (panel, x, y) =>
    page
      .locator('.picture > svg > g > rect:first-of-type')
      .nth(panel)
      .evaluate(
        (border, shares) => {
          const [width, height] = [border.width, border.height].map((length) => length.baseVal.value - 1)
          const point = new DOMPoint(shares[0] * width, shares[1] * height).matrixTransform(border.getScreenCTM())
          return [point.x, point.y]
        },
        [x, y],
      )
  const point = async (...place) => page.mouse.move(...(await at(...place)))
  async function reading(name) {
    const line = page.locator('output', { hasText: `${name}: ` })
    const text = (await line.textContent()).split(`${name}: `)[1]
    return parseFloat(text.replace('−', '-').replace(/^[≈≳≲] /, ''))
  }
  const ticks = async () => (await page.locator('.tick-labels').first().locator('text').allTextContents()).slice(0, -1)
  return { page, at, point, reading, ticks }
}

test('the readout gives the time, frequency and level under the pointer, and the value of a line', async () => {
  const line = seriesOf([300, 400], { name: NASTY, unit: 'Hz', times: [2.5, 7.5] })
  const { point, reading } = await explore(spectrogram(notes, { lines: [line] }))
  await point(0, 0.75, 0.5)
  expectNear(await reading('Time (s)'), 7.5, 0.03)
  expectNear(await reading('Frequency (Hz)'), 2000, 20)
  expectNear(await reading('Level (dBFS)'), -40, 1)
  expect(await reading(NASTY)).toBe(400)
})

test('a spectrum has a readout on its logarithmic axis, and nothing to zoom', async () => {
  const { page, point, reading } = await explore(plot(spectrumOf([-3, -9, -6], { frequencies: [10, 100, 1000] })))
  await point(0, 0.5, 0.5)
  expectNear(await reading('Frequency (Hz)'), 100, 1)
  expect(await reading('Test (dB)')).toBe(-9)
  expect(await page.locator('button').count()).toBe(0)
})

test('the wheel zooms all panels about the pointer, a drag pans, and Reset goes back', async () => {
  const regions = [{ start: 5, end: 6, label: 'second note' }]
  const { page, point, reading, ticks } = await explore(stack([waveform(notes), spectrogram(notes)], { regions }))
  const label = page.locator('.picture .label text').first()
  const [whole, before] = [await ticks(), await label.boundingBox()]
  await point(0, 0.5, 0.5)
  await page.mouse.wheel(0, -Math.log(5) / 0.003)
  await expect.poll(ticks).toContain('4.5')
  await point(1, 0.25, 0.75)
  expectNear(await reading('Time (s)'), 4.5, 0.02)
  expectNear(await reading('Level (dBFS)'), -20, 1)
  const after = await label.boundingBox()
  expectNear(after.x, before.x, 3)
  expectNear(after.width, before.width, 2)
  await page.mouse.down()
  await point(1, 0.75, 0.75)
  await page.mouse.up()
  await point(0, 0.5, 0.5)
  expectNear(await reading('Time (s)'), 4, 0.02)
  await page.getByText('Reset').click()
  expect(await ticks()).toEqual(whole)
})

test('zooming in shows detail that the whole figure pools', async () => {
  const blip = sine({ frequency: 2000, amplitude: 0.1, duration: 0.1, sampleRate })
  const gap = (duration) => silence({ duration, sampleRate })
  const audio = gap(99.8).concat(blip).concat(gap(0.2)).concat(blip).concat(gap(99.8))
  const { page, point, reading } = await explore(spectrogram(audio))
  for (let i = 0; i < 6; i++) await page.getByTitle('Zoom in').click()
  await point(0, 0.5 + 0.15 / (200 / 64), 0.5)
  expectNear(await reading('Level (dBFS)'), -20, 1)
  await point(0, 0.5, 0.5)
  expect(await reading('Level (dBFS)')).toBeLessThan(-90)
})

test('hours keep clock times when zoomed', async () => {
  const { page, ticks } = await explore(plot(seriesOf([1, 2, 3, 4], { step: 7200, start: 3600 })))
  for (let i = 0; i < 3; i++) await page.getByTitle('Zoom in').click()
  expect(await ticks()).toEqual(expect.arrayContaining(['3:40:00', '4:00:00']))
})

test('a click in a report plays from there, and says where the player has no audio', async () => {
  const { page, at, point } = await explore(report(notes, { playerDuration: 8 }))
  await page.waitForFunction(() => document.querySelector('audio').readyState > 0)
  await page.mouse.click(...(await at(0, 0.9, 0.5)))
  expect(await page.textContent('output')).toContain('Past the end of the player')
  expect(await page.$eval('audio', (player) => player.paused)).toBe(true)
  await point(1, 0.3, 0.5)
  await page.mouse.click(...(await at(1, 0.3, 0.5)))
  await page.waitForFunction(() => document.querySelector('audio').currentTime > 3.1)
  expectNear(await page.$eval('audio', (player) => player.played.start(0)), 3, 0.03)
  expect(await page.locator('.playhead[display=inline]').count()).toBe(2)
})

test('on a phone a report fits, its text is legible, and two fingers zoom', async () => {
  const long = 'x'.repeat(200)
  const { page, at, ticks } = await explore(report(notes, { title: long, tags: { [long]: long } }), PHONE)
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, innerWidth])).toEqual([375, 375])
  expect(await page.$eval('.statistics', (table) => table.scrollWidth - table.clientWidth)).toBe(0)
  expect(await page.$eval('.picture > svg', (svg) => svg.getScreenCTM().a)).toBeGreaterThan(0.9)
  await page.locator('.picture').scrollIntoViewIfNeeded()
  const session = await page.context().newCDPSession(page)
  async function touch(type, ...shares) {
    const places = await Promise.all(shares.map((share) => at(0, share, 0.5)))
    await session.send('Input.dispatchTouchEvent', { type, touchPoints: places.map(([x, y], id) => ({ x, y, id })) })
  }
  await touch('touchStart', 0.4, 0.6)
  await touch('touchMove', 0.2, 0.8)
  await touch('touchMove', 0, 1)
  await touch('touchEnd')
  await expect.poll(async () => (await ticks()).every((tick) => tick >= 4 && tick <= 6)).toBe(true)
  expect(await page.$eval('audio', (player) => player.paused)).toBe(true)
})
