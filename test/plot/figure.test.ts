import { sine } from 'audio-samples'
import { Figure, report, spectrogram, spectrum, stack, waveform } from 'audio-samples/plot'
import fc from 'fast-check'
import { decode } from 'fast-png'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { expectFailure, expectRejection, temporaryFolder } from '../support/audio.js'
import { BLUE, expectNear, panelsOf, strokesOf, textsOf } from './reading.js'

const tone = (duration = 1) => sine({ frequency: 100, amplitude: 0.5, duration, sampleRate: 8000 })
const tagsOf = (markup) => markup.match(/<[^\s>]+/g)

describe('text', () => {
  test('never becomes markup, whatever it holds', () => {
    const audio = tone(0.001)
    const page = (text) => report(audio, { title: text, width: 320, tags: { [text]: text } }).toHtml()
    const svg = (text) => waveform(audio, { title: text, regions: [{ start: 0, end: 1, label: text }] }).toSvg()
    const pieces = [
      '<script>',
      '</title>',
      '"',
      "'",
      '&',
      ']]>',
      '<!--',
      '\0',
      '\x1b',
      '\ud800',
      '\uffff',
      '\u202e',
      'é',
    ]
    const text = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((list) => list.join(''))
    const [plainPage, plainSvg] = [page('a'), svg('a')].map(tagsOf)
    const property = fc.property(text, (title) => {
      expect(tagsOf(page(title))).toEqual(plainPage)
      expect(tagsOf(svg(title))).toEqual(plainSvg)
      expect(svg(title)).not.toMatch(/[\p{Cc}\p{Cs}\uffff\u202e]|&(?!amp;|lt;|gt;|quot;|#39;)/u)
    })
    fc.assert(property, { numRuns: 10 })
  })

  test('a long title wraps, and stays whole in the accessible name', () => {
    const title = 'word '.repeat(200).trim()
    const svg = waveform(tone(), { title }).toSvg()
    expect(svg).toContain(`<title>${title}</title>`)
    expect(textsOf(svg).filter((text) => text.startsWith('word'))).toHaveLength(3)
  })
})

test('figures have no ids and no style sheets to clash, and refer to nothing outside', () => {
  const svg = stack([waveform(tone()), spectrogram(tone()), spectrum(tone())]).toSvg()
  expect(svg).not.toMatch(/ id=|<style|url\(|href="(?!data:)/)
})

describe('overlays', () => {
  const uprightsOf = (panel, color) => strokesOf(panel.paths(color).at(-1)).map(([[x]]) => panel.x().value(x))

  test('stand at their times, and those outside are left out', () => {
    const options = { onsets: Float32Array.of(-1, 0.25, 9), beats: { tempo: 120, times: [0.5, 0.75] } }
    const [panel] = panelsOf(waveform(tone(), { ...options, regions: [{ start: 0.1, end: 0.3, label: 'hush' }] }))
    expect(uprightsOf(panel, '#e69f00').map((time) => time.toFixed(2))).toEqual(['0.25'])
    expect(uprightsOf(panel, 'dasharray').map((time) => time.toFixed(2))).toEqual(['0.50', '0.75'])
    const [, left, width] = /^M(\d+) 0h(\d+)/.exec(panel.paths('#009e73')[0]).map(Number)
    expectNear(left, panel.x().place(0.1), 2)
    expectNear(left + width, panel.x().place(0.3), 2)
    expect(textsOf(panel.svg)).toEqual(expect.arrayContaining(['onsets', 'beats', 'regions', 'hush']))
  })

  test('take bounded room', () => {
    const onsets = Array.from({ length: 50_000 }, (_, i) => i / 50_000)
    const regions = onsets.map((start) => ({ start, end: start, label: 'x' }))
    expect(waveform(tone(), { onsets, regions }).toSvg().length).toBeLessThan(40_000)
  })

  test('are copied, so later changes do not reach the figure', () => {
    const options = { onsets: [0.5], regions: [{ start: 0, end: 0.1 }], range: [-2, 2] }
    const [drawnAtOnce, drawnLater] = [waveform(tone(), options).toSvg(), waveform(tone(), options)]
    options.onsets[0] = options.regions[0].end = options.range[1] = 0.9
    expect(drawnLater.toSvg()).toBe(drawnAtOnce)
  })

  test.each([
    [{ onsets: [NaN] }, /onsets\[0\]/],
    [{ beats: 120 }, /beats is 120/],
    [{ regions: [[0, 1]] }, /regions\[0\]/],
    [{ regions: [{ start: 1, end: 0 }] }, /regions\[0\].end/],
  ])('refuse %j', (options, message) => {
    expectFailure(() => waveform(tone(), options), 'ParameterError', message)
  })
})

describe('stack', () => {
  test('puts figures of different lengths on one time axis, labelled once', () => {
    const figure = stack([waveform(tone(1)), spectrogram(tone(4)), waveform(tone(2))], { onsets: [0.5] })
    const [top, middle, bottom] = panelsOf(figure)
    const rightEnd = (panel) => Math.max(...strokesOf(panel.paths(BLUE)[0])[0].map(([x]) => x))
    expectNear(rightEnd(top), bottom.x().place(1), 1.5)
    expectNear(rightEnd(bottom), bottom.x().place(2), 1.5)
    expectNear(middle.image.width, bottom.x().place(4), 1)
    expect(new Set([top, middle, bottom].map((panel) => panel.paths('#e69f00')[0].split('v')[0])).size).toBe(1)
    expect(textsOf(figure.toSvg()).filter((text) => ['Time (s)', 'onsets'].includes(text))).toHaveLength(2)
  })

  test('leaves a picture blank where its audio has ended', () => {
    const [short] = panelsOf(stack([spectrogram(tone(1)), waveform(tone(2))]))
    expect([300, 330].map((x) => Number.isNaN(short.valueAt(x, 100)))).toEqual([false, true])
  })

  test('keeps titles when nested, and labels each kind of axis', () => {
    const inner = stack([waveform(tone(), { title: 'first' })], { title: 'inner' })
    const texts = textsOf(stack([inner, spectrum(tone())], { title: 'outer' }).toSvg())
    expect(texts.slice(0, 3)).toEqual(['outer', 'inner', 'first'])
    expect(texts).toEqual(expect.arrayContaining(['Time (s)', 'Frequency (Hz)']))
  })

  test('refuses an empty list, other things, too many panels, and overlays with no time axis', () => {
    expectFailure(() => stack([]), 'ParameterError', /at least one figure/)
    expectFailure(() => stack([waveform(tone()), tone()]), 'ParameterError', /figures\[1\] is an AudioSamples/)
    expectFailure(() => stack(Array(257).fill(waveform(tone()))), 'LimitError', /256/)
    expectFailure(() => stack([spectrum(tone())], { onsets: [1] }), 'MismatchError', /time axis/)
  })
})

describe('a figure', () => {
  const figure = waveform(tone(), { title: 'Tone', width: 400 })

  test('is frozen, prints in one line, and cannot be constructed', () => {
    expect(Object.isFrozen(figure)).toBe(true)
    expect(inspect(figure)).toBe("Figure('Tone')")
    expectFailure(() => new Figure(), 'ParameterError', /private/)
  })

  test('has its text in the PNG, at the size asked for', async () => {
    const { width, data, channels } = decode(await figure.toPng({ pixelRatio: 1 }))
    const inkIn = (left, top, right, bottom) =>
      Array.from({ length: bottom - top }, (_, i) => (top + i) * width)
        .flatMap((row) => [...data.subarray((row + left) * channels, (row + right) * channels)])
        .filter((value, i) => i % channels === 0 && value < 128).length
    expect(width).toBe(400)
    expect(inkIn(70, 0, 200, 27), 'the title').toBeGreaterThan(50)
    expect(inkIn(0, 0, 30, 200), 'the name of the axis').toBeGreaterThan(50)
    expect(decode(await figure.toPng()).width).toBe(800)
    await expectRejection(figure.toPng({ pixelRatio: 0 }), 'ParameterError', /pixelRatio/)
    await expectRejection(waveform(tone(), { width: 4000, height: 4000 }).toPng({ pixelRatio: 8 }), 'LimitError')
  })

  test('saves by extension, to a path or a URL', async () => {
    const folder = temporaryFolder()
    await figure.save(join(folder, 'a.SVG'))
    await figure.save(pathToFileURL(join(folder, 'a b.html')))
    await figure.save(join(folder, 'a.png'), { pixelRatio: 0.5 })
    expect(readFileSync(join(folder, 'a.SVG'), 'utf8')).toBe(figure.toSvg())
    expect(readFileSync(join(folder, 'a b.html'), 'utf8')).toBe(figure.toHtml())
    expect(decode(readFileSync(join(folder, 'a.png'))).width).toBe(200)
  })

  test('leaves the folder as it was when saving fails', async () => {
    const folder = temporaryFolder()
    writeFileSync(join(folder, 'old.png'), 'old')
    mkdirSync(join(folder, 'folder.svg'))
    await expectRejection(figure.save(join(folder, 'old.png'), { pixelRatio: 99 }), 'ParameterError')
    await expectRejection(figure.save(join(folder, 'a.pdf')), 'ParameterError', /\.svg, \.png or \.html/)
    await expectRejection(figure.save(join(folder, 'a.svg'), { pixelRatio: 2 }), 'ParameterError', /PNG/)
    await expectRejection(figure.save(join(folder, 'folder.svg')), 'IoError', /folder/)
    await expectRejection(figure.save(join(folder, 'missing', 'a.svg')), 'IoError', /ENOENT/)
    await expectRejection(figure.save(), 'ParameterError', /^save: path/)
    expect(readdirSync(folder).sort()).toEqual(['folder.svg', 'old.png'])
    expect(readFileSync(join(folder, 'old.png'), 'utf8')).toBe('old')
  })

  test('is shown, with no notebook and no desktop, as a page whose path is printed', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    Object.entries({ DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'yes' }).forEach((pair) => vi.stubEnv(...pair))
    onTestFinished(() => void [warn.mockRestore(), vi.unstubAllEnvs()])
    await figure.show()
    const path = /is in (.*)/.exec(warn.mock.calls[0][0])[1]
    expect(readFileSync(path, 'utf8')).toBe(figure.toHtml())
    rmSync(dirname(path), { recursive: true })
  })
})
