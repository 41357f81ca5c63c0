import { decodeWav, silence, sine } from 'audio-samples'
import { report, waveform } from 'audio-samples/plot'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, expectFailure, randomAudio } from '../support/audio.js'
import { expectSensible, panelsOf } from './reading.js'

const DISPLAY = Symbol.for('Jupyter.display')
const tone = (options) => sine({ frequency: 1000, amplitude: 0.1, duration: 1, sampleRate: 8000, ...options })
const playerOf = (html) => decodeWav(Buffer.from(/src="data:audio\/wav;base64,([^"]*)/.exec(html)[1], 'base64'))
const cellsAfter = (html, name) =>
  [...new RegExp(`>${name}</th>(.*?)</tr>`).exec(html)[1].matchAll(/<td>([^<]*)/g)].map(([, text]) => text)

describe('a report', () => {
  test('gives the numbers of a -20 dBFS tone, its tags, three kinds of figure and the very samples', () => {
    const audio = tone({ duration: 3, sampleRate: 48_000, channels: 2, dtype: 'i16' })
    const page = report(audio, { title: 'Take 1', tags: { artist: 'Ada & Co', album: undefined } })
    const html = page.toHtml()
    expect(html).toMatch(/^<!doctype html>.*<title>Take 1<\/title>/s)
    expect(cellsAfter(html, 'Integrated')).toEqual(['−20.0 LUFS'])
    expect(cellsAfter(html, 'True peak')).toEqual(['−20.0 dBTP'])
    // 3276 / 32768 is the last step of i16 within 0.1.
    expect(cellsAfter(html, 'All').slice(0, 6)).toEqual(['−20.0', '−23.0', '−0.09998', '0.09998', '0', '1.414'])
    expect(cellsAfter(html, 'artist')).toEqual(['Ada &amp; Co'])
    expect(playerOf(html).equals(audio)).toBe(true)
    expect(html).not.toMatch(/Preview|album|(src|href)="(?!data:)/)
    expect(page.toSvg() + page[DISPLAY]()['text/html']).not.toContain('<script')
    expect(panelsOf(page)).toHaveLength(4)
  })

  test('holds a bounded player, says so, and measures the whole', () => {
    const html = report(tone({ duration: 70 }).concat(tone({ amplitude: 1 }))).toHtml()
    expect(playerOf(html).duration).toBe(60)
    expect(html).toContain('Preview: the first 60 s of 71 s.')
    expect(cellsAfter(html, 'Channel 0')[0]).toBe('0.0')
    expect(playerOf(report(tone(), { playerDuration: 0.5 }).toHtml()).duration).toBe(0.5)
  })

  test.each([
    ['one frame', audioOfLevels([[0.5]]), /needs 0.4 s/],
    ['silence', silence({ duration: 1, sampleRate: 8000 }), /−∞ LUFS/],
    ['a rate of 10 Hz', randomAudio({ frames: 20, sampleRate: 10 }), /resampled to 8000 Hz/],
    ['a rate of 384 kHz', tone({ duration: 0.1, sampleRate: 384_000 }), /resampled to 48000 Hz/],
    ['64 channels', randomAudio({ frames: 80, channels: 64 }), /64 channels mixed to one/],
    ['floats far past full scale', tone({ amplitude: 1 }).scale(1e30), /turned down to full scale/],
    ['the ends of f64', audioOfLevels([[Number.MAX_VALUE, -Number.MAX_VALUE]]), /turned down to full scale/],
  ])('is sensible for %s, and its player has the right length', (_, audio, remark) => {
    const page = report(audio, { width: 400 })
    expect(page.toHtml()).toMatch(remark)
    expect(page.toHtml().replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined/)
    expect(playerOf(page.toHtml()).duration).toBeCloseTo(audio.duration, 4)
    expectSensible(page)
  })

  test.each([{ tags: { year: 1999 } }, { tags: [] }, { playerDuration: 0 }, { title: 1 }, { height: 100 }])(
    'refuses %j',
    (options) => void expectFailure(() => report(tone(), options), 'ParameterError', /^report: /),
  )
})

describe('in a notebook', () => {
  test('audio shows its summary, a waveform and a player', async () => {
    const audio = tone({ dtype: 'i16' })
    const shown = await audio[DISPLAY]()
    expect(shown['text/plain']).toBe(String(audio))
    expect(shown['text/html']).toContain(String(audio))
    expect(shown['text/html']).toContain(waveform(audio).toSvg())
    expect(playerOf(shown['text/html']).equals(audio)).toBe(true)
  })

  test('long audio has the waveform of the whole, and a preview that says it is one', async () => {
    const audio = tone({ duration: 100 })
    const { 'text/html': html } = await audio[DISPLAY]()
    expect(playerOf(html).duration).toBe(30)
    expect(html).toContain('Preview: the first 30 s of 100 s.')
    expect(html).toContain(waveform(audio).toSvg())
  })

  test('a figure shows its SVG, and a report a fragment whose styles reach nothing else', () => {
    expect(waveform(tone())[DISPLAY]()['image/svg+xml']).toBe(waveform(tone()).toSvg())
    const { 'text/html': html } = report(tone())[DISPLAY]()
    expect(html).toMatch(/^<div class="audio-samples-report".*<audio/)
    expect(/<style>(.*)<\/style>/.exec(html)[1]).toMatch(/^(\.audio-samples-report [^{},]*\{[^{}]*\})+$/)
  })
})
