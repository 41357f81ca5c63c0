import { AudioSamples, silence, sine, whiteNoise } from 'audio-samples'
import { spectrogram, spectrum, waveform } from 'audio-samples/plot'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { anyAudio, audioOfLevels, DTYPES, expectFailure, randomAudio } from '../support/audio.js'
import { BLUE, expectNear, expectSensible, panelsOf, strokesOf, textsOf } from './reading.js'

const sampleRate = 8000
const tone = (options) => sine({ frequency: 1000, amplitude: 0.1, duration: 1, sampleRate, ...options })
const slaneyMel = (hz) => (hz < 1000 ? (hz * 3) / 200 : 15 + (27 * Math.log(hz / 1000)) / Math.log(6.4))

function clickAt(frame, seconds) {
  const samples = new Float32Array(seconds * sampleRate)
  samples[frame] = -0.75
  return AudioSamples.fromMono(samples, { sampleRate })
}

describe('waveform', () => {
  test.each(DTYPES)('the envelope of %s spans the least and the greatest level', (dtype) => {
    const levels = Array.from({ length: 20_000 }, (_, i) => (i % 2 ? 0.5 : -0.25))
    const [panel] = panelsOf(waveform(audioOfLevels([levels], dtype)))
    const read = strokesOf(panel.paths(BLUE)[0])[0].map(([, y]) => panel.y().value(y))
    expectNear(Math.max(...read), 0.5, 0.01)
    expectNear(Math.min(...read), -0.25, 0.01)
  })

  test('one sample in five minutes shows, at its time and level', () => {
    const [panel] = panelsOf(waveform(clickAt(123 * sampleRate, 300)))
    const [x, y] = strokesOf(panel.paths(BLUE)[0])[0].reduce((a, b) => (b[1] > a[1] ? b : a))
    expectNear(x, panel.x().place(123), 1.5)
    expectNear(panel.y().value(y), -0.75, 0.02)
  })

  test('start and end keep the times of the whole, and few samples are drawn one by one', () => {
    const [panel] = panelsOf(waveform(audioOfLevels([[0, 0, 0.5, -0.5, 0.25, 0]], 'f64', 1), { start: 2, end: 5 }))
    const read = strokesOf(panel.paths(BLUE)[0])[0].map(([x, y]) => [panel.x().value(x), panel.y().value(y)])
    expect(read.map(([time, level]) => [Math.round(time), Math.round(level * 20) / 20])).toEqual([
      [2, 0.5],
      [3, -0.5],
      [4, 0.25],
    ])
  })

  test.each([
    ['a clean tone that touches full scale', tone({ amplitude: 1 }), false],
    ['one float beyond full scale', clickAt(5, 1).scale(2), true],
    ['one sample that was cut on the way', clickAt(5, 1).scale(2).convert('i16'), true],
    ['a run at the top of i16', audioOfLevels([[0, 1, 1, 1, 0]], 'i16'), true],
    ['a run at the bottom of u8', audioOfLevels([[0, -1, -1, -1, 0]], 'u8'), true],
    ['a run just under the top', audioOfLevels([[0, 0.999, 0.999, 0.999]], 'i16'), false],
  ])('clipping in %s is marked: %#', (_, audio, isMarked) => {
    expect(textsOf(waveform(audio).toSvg()).includes('clipped')).toBe(isMarked)
  })

  test('the clipping mark is where the clipping is', () => {
    const [panel] = panelsOf(waveform(clickAt(6000, 1).scale(2)))
    expectNear(Number(/^M(\d+)/.exec(panel.paths('#d55e00')[0])[1]), panel.x().place(0.75), 1.5)
  })

  test('each channel has a lane, up to 64', () => {
    const lanes = (channels) => panelsOf(waveform(randomAudio({ frames: 4000, channels })))[0].paths(BLUE).length
    expect([1, 2, 64, 128].map(lanes)).toEqual([1, 2, 64, 64])
  })
})

describe('spectrum', () => {
  const summit = (panel, color = BLUE) => strokesOf(panel.paths(color)[0])[0].reduce((a, b) => (b[1] < a[1] ? b : a))

  test.each([
    ['log', Math.log, {}],
    ['linear', undefined, { dtype: 'i24' }],
    ['mel', slaneyMel, { duration: 0.1 }],
  ])('a sine reads its frequency and its level on a %s axis', (scale, warp, options) => {
    const [panel] = panelsOf(spectrum(tone(options), { scale, range: [-40, 0] }))
    const [x, y] = summit(panel)
    expectNear(x, panel.x(warp).place(1000), 1.5)
    expectNear(panel.y().value(y), -20, 0.3)
  })

  test('power is averaged over time', () => {
    const half = tone({ duration: 10 }).pad({ end: 10 })
    const [panel] = panelsOf(spectrum(half, { range: [-40, 0] }))
    expectNear(panel.y().value(summit(panel)[1]), -23.01, 0.3)
  })

  test('a click on the first or the last frame is not taken for silence', () => {
    for (const frame of [0, sampleRate - 1]) expect(spectrum(clickAt(frame, 1)).toSvg()).not.toContain('Silence')
  })

  test('channels in opposite phase cancel only when a mix is asked for', () => {
    const opposed = AudioSamples.stack([tone(), tone().negate()])
    expect(textsOf(spectrum(opposed).toSvg())).toEqual(expect.arrayContaining(['Channel 0 (FL)', 'Channel 1 (FR)']))
    expect(spectrum(opposed).toSvg()).not.toContain('Silence')
    expect(spectrum(opposed, { channel: 'mix' }).toSvg()).toContain('Silence')
  })
})

describe('spectrogram', () => {
  test.each([
    ['linear', undefined],
    ['log', Math.log],
    ['mel', slaneyMel],
  ])('two notes read their times, frequencies and levels on a %s axis', (scale, warp) => {
    const notes = tone({ frequency: 500 }).concat(tone({ frequency: 2000, amplitude: 0.01 }))
    const [panel] = panelsOf(spectrogram(notes, { scale }))
    const levelAt = (time, hz) =>
      Math.max(...[-1, 0, 1].map((off) => panel.valueAt(panel.x().place(time), panel.y(warp).place(hz) + off)))
    expectNear(levelAt(0.5, 500), -20, 1)
    expectNear(levelAt(1.5, 2000), -40, 1)
    expect(Math.max(levelAt(0.5, 2000), levelAt(1.5, 500))).toBeLessThan(-95)
  })

  test('a click in a long clip shows at its level, wherever it falls between windows', () => {
    for (const offset of [0, 32, 77]) {
      const [panel] = panelsOf(spectrogram(clickAt(30 * sampleRate + offset, 100), { fftSize: 256, range: [-80, 0] }))
      const read = Math.max(...[-1, 0, 1].map((off) => panel.valueAt(panel.x().place(30) + off, 100)))
      // A Hann window's weights add up to half its length.
      expectNear(read, 20 * Math.log10((2 * 0.75) / 128), 2)
    }
  })

  test('channels share one scale of colours, and past eight the greatest is shown', () => {
    const panels = panelsOf(spectrogram(AudioSamples.stack([tone(), tone({ amplitude: 0.001 })])))
    const shades = panels.map(({ image }) => image.data.reduce((a, b) => Math.max(a, b)))
    expectNear(shades[1] / shades[0], 1 - 40 / 80, 0.02)
    const [pooled, ...others] = panelsOf(spectrogram(AudioSamples.stack([...Array(8).fill(tone().scale(0)), tone()])))
    expect(others).toEqual([])
    expect(pooled.svg).toContain('Greatest of 9 channels')
    expectNear(Math.max(...[-1, 0, 1].map((off) => pooled.valueAt(300, pooled.y().place(1000) + off))), -20, 1)
  })

  test.each([1e30, 1e-30, 1e200, 1e-200])('a level of %d reads true', (amplitude) => {
    const audio = tone({ amplitude: 1, dtype: Math.abs(Math.log10(amplitude)) > 38 ? 'f64' : 'f32' }).scale(amplitude)
    const [panel] = panelsOf(spectrogram(audio))
    const read = Math.max(...[-1, 0, 1].map((off) => panel.valueAt(300, panel.y().place(1000) + off)))
    expectNear(read, 20 * Math.log10(amplitude), 1)
  })
})

describe.each([waveform, spectrum, spectrogram].map((draw) => [draw.name, draw]))('%s', (name, draw) => {
  test('does not grow with the length of the audio', () => {
    const [short, long] = [10, 200].map(
      (duration) => draw(whiteNoise({ duration, sampleRate, seed: 1 })).toSvg().length,
    )
    expect(long).toBeLessThan(short * 1.2)
    expect(short).toBeLessThan(200_000)
  })

  test.each([
    ['one frame', audioOfLevels([[0.5]])],
    ['one frame at 1 Hz', audioOfLevels([[0.5]], 'i16', 1)],
    ['silence', silence({ duration: 1, sampleRate })],
    ['a constant', audioOfLevels([Array(5000).fill(0.25)])],
    ['the ends of f64', audioOfLevels([[Number.MAX_VALUE, -Number.MAX_VALUE, 0]])],
    ['the ends of f32', audioOfLevels([Array.from({ length: 5000 }, (_, i) => (i % 2 ? 3.4e38 : -3.4e38))], 'f32')],
    ['the least f64', audioOfLevels([[Number.MIN_VALUE, 0]])],
    ['64 channels', randomAudio({ frames: 100, channels: 64 })],
  ])('is sensible for %s', (_, audio) => expectSensible(draw(audio, { width: 400 })))

  test('is sensible for any audio', () => {
    const property = fc.property(anyAudio(), (audio) => expectSensible(draw(audio, { width: 320 })))
    fc.assert(property, { numRuns: 15 })
  })

  test.each([
    [{ colour: 'red' }, /unknown key 'colour'/],
    [{ title: 5 }, /title is 5/],
    [{ width: 10 }, /width is 10.*320 to 4000/],
    [{ width: null }, /width is null/],
    [{ height: 100.5 }, /height/],
    [{ range: [1, 1] }, /range is \[1, 1\]/],
    [{ channel: 1 }, /channel is 1/],
    [{ channel: 'left' }, /'mix'/],
    [{ start: 2 }, /past the end/],
  ])('refuses %j', (options, message) => {
    expect(expectFailure(() => draw(tone(), options), 'ParameterError', message).operation).toBe(name)
  })

  test('refuses what is not audio', () => {
    expectFailure(() => draw([0, 1]), 'ParameterError', /must be an AudioSamples/)
  })
})

test.each([
  [{ scale: 'bark' }, /scale is 'bark'/],
  [{ scale: 'log', fMin: 0 }, /above 0 Hz/],
  [{ fMin: 5000 }, /nothing lies from 5000/],
  [{ fMin: 200, fMax: 100 }, /nothing lies/],
  [{ fftSize: 1 }, /fftSize/],
  [{ window: 'round' }, /window/],
  [{ colors: 'jet' }, /colors is 'jet'/],
])('spectrogram refuses %j', (options, message) => {
  expectFailure(() => spectrogram(tone(), options), 'ParameterError', message)
})
