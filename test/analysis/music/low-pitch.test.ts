import { AudioSamples, sine } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { pitch } from '../../../src/analysis/music/pitch.js'
import { measureInBlocks } from '../../support/blocks.js'

const tone = (frequency, sampleRate = 96_000) => sine({ frequency, sampleRate, duration: 0.4 })

describe.each(['yin', 'pyin'])('%s in a window with less than two periods of fMin', (method) => {
  test.each([
    [70, 96_000, { fMin: 65 }],
    [100, 96_000, { fMin: 65 }],
    [51, 96_000, { fMin: 50 }],
    [31, 48_000, { fMin: 30 }],
    [70, 16_000, { fMin: 65, windowSize: 301, center: false }],
  ])('finds %i Hz at %i Hz', (hz, rate, options) => {
    const median = tone(hz, rate)
      .pitch({ ...options, method, fMax: 500 })
      .median()
    expect(Math.abs(median / hz - 1)).toBeLessThan(0.012)
  })

  test.each([{}, { center: false }, { padMode: 'reflect' }])(
    'keeps its times and its bits in blocks, with %o',
    (windows) => {
      const options = { ...windows, method, fMin: 65, fMax: 500 }
      const result = tone(70).pitch(options)
      expect(result.times).toEqual(tone(70).pitch({ ...options, fMin: 200 }).times)
      expect(measureInBlocks((input) => pitch(input, options), tone(70), [5000, 3]).toArray()).toEqual(result.toArray())
    },
  )
})

test('a pitch that the window does hold is measured in that window', () => {
  const measured = (fMin) => tone(440).convert('f64').pitch({ fMin, fMax: 500 }).sliceTime(0.05, 0.35).toArray()
  const wanted = measured(200)
  measured(65).forEach((hz, i) => expect(hz).toBeCloseTo(wanted[i], 6))
})

test('pyin follows a glide with a hop of under a millisecond', () => {
  const levelAt = (t) => Math.sin(2 * Math.PI * (200 * t + 100 * t * t))
  const glide = AudioSamples.fromFunction(levelAt, { duration: 0.4, sampleRate: 8000 })
  const track = glide.pitch({ method: 'pyin', fMin: 150, fMax: 400, windowSize: 320, hop: 6 }).sliceTime(0.05, 0.35)
  track.toArray().forEach((hz, i) => expect(Math.abs(hz / (200 + 200 * track.times[i]) - 1)).toBeLessThan(0.01))
})
