import { AudioSamples, silence, sine } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { frequencyWeight } from '../../../src/analysis/acoustics/frequency-weight.js'
import { calibrationDb, soundLevel } from '../../../src/analysis/acoustics/sound-level.js'
import { designWeighting } from '../../../src/dsp/acoustics/weighting.js'
import { isStable, responseAt } from '../../../src/dsp/filters/response.js'
import { DTYPES, expectFailure, largestDifference, levelsOf, randomAudio } from '../../support/audio.js'
import { anySizes, measureInBlocks, runInBlocks } from '../../support/blocks.js'
import { db, mono, sum, weightingDb } from './signals.js'

describe('frequencyWeight', () => {
  test('follows the formula at any rate', () => {
    const rates = fc.oneof(fc.integer({ min: 1000, max: 50_000 }), fc.integer({ min: 1000, max: 768_000 }))
    const follows = fc.property(fc.constantFrom('A', 'C'), rates, (curve, rate) => {
      const sections = designWeighting(curve, rate)
      expect(sections.every(isStable)).toBe(true)
      const errors = Array.from({ length: 41 }, (_, i) => {
        const hz = 10 * (0.04 * rate) ** (i / 40)
        const { re, im } = responseAt(sections, hz / rate)
        return Math.abs(db(re * re + im * im) - weightingDb(curve, hz))
      })
      expect(Math.max(...errors)).toBeLessThan(0.03)
    })
    fc.assert(follows, { seed: 1, numRuns: 300 })
  })

  test.each([
    ['A', 100],
    ['A', 16_000],
    ['C', 32],
    ['C', 16_000],
  ])('%s at %d Hz, on every channel', (curve, frequency) => {
    const weighted = sine({ frequency, duration: 1, sampleRate: 44_100, channels: 3 }).frequencyWeight(curve).trim(0.5)
    for (const channel of weighted.channels()) {
      expect(channel.stats().rmsDb).toBeCloseTo(weightingDb(curve, frequency) + db(0.5), 1)
    }
  })

  test('adds no delay', () => {
    const response = mono([1], 48_000).fitFrames(100).frequencyWeight('C')
    expect(response.take(2).peak()).toBe(response.peak())
  })
})

describe('soundLevel', () => {
  test.each([
    ['fast', 0.125, 8000],
    ['slow', 1, 11_025],
  ])('%s equals a direct loop', (timeWeighting, tau, sampleRate) => {
    const audio = randomAudio({ frames: 12_000, dtype: 'i16', sampleRate }).fadeOut(0.6)
    const squares = levelsOf(audio)[0].map((level) => level * level)
    let mean = 0
    const history = squares.map((square) => 90 + db((mean += (square - mean) * (1 - Math.exp(-1 / tau / sampleRate)))))
    const times = Array.from({ length: Math.floor(audio.duration * 10) }, (_, i) => (i + 1) / 10)
    const readings = times.map((_, i) => history[Math.round(((i + 1) * sampleRate) / 10) - 1])
    const sorted = readings.toSorted((a, b) => a - b)
    const percentiles = [0.9, 0.5, 0.1].map((share) => {
      const at = share * (sorted.length - 1)
      return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)])
    })
    const leq = 90 + db(sum(squares) / squares.length)
    const wanted = [leq, leq + db(audio.duration), Math.max(...history), 90 + db(Math.max(...squares)), ...percentiles]
    const got = audio.soundLevel({ timeWeighting, calibrationDb: 90 })
    expect(largestDifference([got.leq, got.sel, got.max, got.peak, got.l10, got.l50, got.l90], wanted)).toBeLessThan(
      1e-9,
    )
    expect(largestDifference(got.levels.toArray(), readings)).toBeLessThan(1e-9)
    expect(largestDifference(got.levels.times, times)).toBeLessThan(1e-12)
  })

  test('weighting neither rounds nor clips integer audio', () => {
    const tone = (frequency, amplitude) => sine({ frequency, amplitude, duration: 2, sampleRate: 16_000, dtype: 'i16' })
    for (const audio of [tone(20, 0.001), tone(2500, 0.99)]) {
      expect(audio.soundLevel({ weighting: 'A' }).leq).toBeCloseTo(
        audio.convert('f64').frequencyWeight('A').stats().rmsDb,
        9,
      )
    }
    expect(tone(2500, 0.99).soundLevel({ weighting: 'A' }).peak).toBeGreaterThan(1)
  })

  test('silence is -Infinity, also where a percentile lies between it and sound', () => {
    const { levels, ...numbers } = silence({ duration: 1, sampleRate: 8000 }).soundLevel()
    expect(new Set([...Object.values(numbers), ...levels.toArray()])).toEqual(new Set([-Infinity]))
    const late = sine({ frequency: 1000, duration: 1.1, sampleRate: 8000 }).pad({ start: 0.2 }).soundLevel()
    expect(late.levels.toArray().slice(0, 2)).toEqual(Float64Array.of(-Infinity, -Infinity))
    expect(late.l90).toBe(-Infinity)
    expect(late.l50).toBeCloseTo(db(0.5 * (1 - Math.exp(-0.5 / 0.125))), 2)
  })

  test('refuses what it cannot measure', () => {
    expectFailure(() => mono([1, 0]).soundLevel(), 'MismatchError', /shorter interval/)
    expectFailure(() => mono([1, 0]).soundLevel({ interval: 1e-5 }), 'ParameterError', /one frame/)
    expectFailure(() => mono([1e200]).soundLevel({ interval: 1 / 8000 }), 'InvariantError', /normalize/)
    expectFailure(() => randomAudio({ frames: 900, channels: 2 }).soundLevel(), 'MismatchError', /channel/)
  })
})

test('calibrationDb warns of a recording that is not one steady tone', () => {
  const tone = sine({ frequency: 1000, amplitude: 0.5, duration: 5, sampleRate: 8000 })
  function warningsFor(audio) {
    const warnings = []
    audio.calibrationDb(94, { onWarning: (text) => warnings.push(text) })
    return warnings.join()
  }
  expect(warningsFor(tone.addNoise({ snrDb: 40, seed: 1 }))).toBe('')
  // Two sevenths of silence raise the crest by 10 log10(7 / 5) dB.
  expect(warningsFor(tone.pad({ start: 1, end: 1 }))).toMatch(/peak is 4.5 dB over its RMS/)
  expect(warningsFor(tone.gain(20).clip())).toMatch(/not clipped/)
})

test('calibrationDb makes the calibrator read its level', () => {
  const tone = sine({ frequency: 250, amplitude: 0.1, duration: 1, sampleRate: 8000, dtype: 'f64' })
  const pair = AudioSamples.fromChannels([new Float64Array(8000), tone.channelData(0)], { sampleRate: 8000 })
  expect(pair.calibrationDb(114, { channel: 1 })).toBeCloseTo(114 - db(0.005), 9)
  expectFailure(() => pair.calibrationDb(114, { channel: 0 }), 'InvariantError', /silent/)
})

test('blocks change no bit', () => {
  const plain = ({ levels, ...numbers }) => [numbers, levels.toArray()]
  const same = fc.property(
    fc.constantFrom(...DTYPES),
    fc.constantFrom('A', 'C', 'Z'),
    anySizes,
    (dtype, weighting, sizes) => {
      const audio = randomAudio({ frames: 9001, channels: 2, dtype, sampleRate: 11_025 })
      const options = { weighting, channel: 'mix', interval: 0.03 }
      expect(plain(measureInBlocks((input) => soundLevel(input, options), audio, sizes))).toEqual(
        plain(audio.soundLevel(options)),
      )
      expect(measureInBlocks((input) => calibrationDb(input, 94, { channel: 1 }), audio, sizes)).toBe(
        audio.calibrationDb(94, { channel: 1 }),
      )
      expect(
        runInBlocks((input) => frequencyWeight(input, 'A'), audio, sizes).audio.equals(audio.frequencyWeight('A')),
      ).toBe(true)
    },
  )
  fc.assert(same, { seed: 2, numRuns: 12 })
})
