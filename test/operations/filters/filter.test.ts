import { designFilter } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { filterSlowly } from '../../dsp/filters/oracle.js'
import {
  anyAudio,
  audioOfLevels,
  expectFailure,
  largestDifference,
  levelsOf,
  randomAudio,
  randomLevels,
} from '../../support/audio.js'
import { DESIGNS } from './from-scipy.js'

const FAMILIES = [
  { family: 'butterworth' },
  { family: 'chebyshev1', rippleDb: 1 },
  { family: 'chebyshev2', attenuationDb: 60 },
  { family: 'elliptic', rippleDb: 1, attenuationDb: 60 },
  { family: 'bessel' },
]

/** The difference equation in integers with 400 binary places. */
function filterExactly(sections, levels) {
  const fixed = (value) => BigInt(value * 2 ** 400)
  const exact = sections.reduce((x, section) => {
    const [b0, b1, b2, , a1, a2] = section.map(fixed)
    const y = []
    const at = (values, i) => values[i] ?? 0n
    for (let i = 0; i < x.length; i++) {
      y.push((b0 * x[i] + b1 * at(x, i - 1) + b2 * at(x, i - 2) - a1 * at(y, i - 1) - a2 * at(y, i - 2)) >> 400n)
    }
    return y
  }, levels.map(fixed))
  return exact.map((value) => Number(value) / 2 ** 400)
}

describe.each(DESIGNS)('$options.family', ({ options, sections, zeroPhase }) => {
  const levels = Array.from({ length: 100 }, (_, n) => Math.cos(n * n) + 0.25)
  const audio = audioOfLevels([levels, levels.toReversed(), levels])

  test("has SciPy's sections, and runs them", () => {
    const design = designFilter({ ...options, sampleRate: 8000 })
    expect(largestDifference(design.sections.flat(), sections.flat())).toBeLessThan(1e-12)
    expect(largestDifference(audio.filter(options).channelData(0), filterSlowly(sections, levels))).toBeLessThan(1e-9)
    expect(audio.filter(design).equals(audio.filter(options))).toBe(true)
  })

  test("has SciPy's zero-phase result, edges included", () => {
    const [first, , third] = audio.filter({ ...options, zeroPhase: true }).toChannels()
    expect(
      largestDifference(
        [0, 1, 50, 99].map((i) => first[i]),
        zeroPhase,
      ),
    ).toBeLessThan(1e-10)
    expect(third).toEqual(first)
  })
})

test('every order has the gain at its cutoffs that its family promises', () => {
  const order = fc.integer({ min: 1, max: 12 })
  const type = fc.constantFrom('lowpass', 'highpass', 'bandpass', 'bandstop')
  const hz = fc.integer({ min: 10, max: 11_000 })
  fc.assert(
    fc.property(fc.constantFrom(...FAMILIES.slice(0, 4)), order, type, hz, hz, (family, order, type, low, width) => {
      const cutoff = type.startsWith('band') ? [low, low + width] : low
      const { magnitudeDb } = designFilter({ ...family, order, type, cutoff, sampleRate: 44_100 }).response(
        [cutoff].flat(),
      )
      for (const db of magnitudeDb) expect(db).toBeCloseTo(-(family.rippleDb ?? family.attenuationDb ?? 3.0103), 3)
    }),
  )
})

test.each([1, 2, 3, 12, 21, 32])('a Bessel filter of order %i has the delay of its polynomial', (order) => {
  const { phase } = designFilter({ family: 'bessel', type: 'lowpass', order, cutoff: 2000, sampleRate: 8000 }).response(
    [1],
  )
  const constantTerm = Array.from({ length: order }, (_, i) => 2 * i + 1).reduce((a, b) => a * b)
  expect(-phase[0] / Math.tan(Math.PI / 8000)).toBeCloseTo(constantTerm ** (1 / order), 5)
})

test.each(FAMILIES)('$family keeps its digits at 10 Hz, and in a wide band-stop of high order', (family) => {
  const levels = randomLevels(600)
  for (const band of [
    { type: 'highpass', cutoff: 10, order: 12 },
    { type: 'bandstop', cutoff: [20, 23_000], order: 12 },
    { type: 'bandstop', cutoff: [1800, 20_400], order: 32 },
  ]) {
    const design = designFilter({ ...family, ...band, sampleRate: 48_000 })
    const got = audioOfLevels([levels], 'f64', 48_000).filter(design).channelData(0)
    expect(largestDifference(got, filterExactly(design.sections, levels))).toBeLessThan(1e-11)
  }
})

test('any dtype is filtered in f64 and rounded once, and each channel as if alone', () => {
  fc.assert(
    fc.property(anyAudio({ maxFrames: 60 }), fc.integer({ min: 1, max: 9 }), fc.boolean(), (audio, order, both) => {
      const options = { order, zeroPhase: both && audio.frameCount > 30 }
      const alone = levelsOf(audio).map((levels) => audioOfLevels([levels], 'f64', audio.sampleRate))
      const wanted = alone.map((channel) => channel.highpass(500, options).convert(audio.dtype))
      const got = audio.highpass(500, options)
      expect(got.toChannels()).toEqual(wanted.map((channel) => channel.channelData(0)))
      expect(got.saturated).toBe(wanted.reduce((total, { saturated }) => total + saturated, 0))
    }),
  )
})

test('zero phase leaves a tone in the pass band where it was, across blocks', () => {
  const levels = Array.from({ length: 13_000 }, (_, i) => Math.sin(i / 20))
  const got = audioOfLevels([levels]).lowpass(2000, { order: 7, zeroPhase: true }).channelData(0)
  expect(largestDifference(got.subarray(200, -200), levels.slice(200, -200))).toBeLessThan(1e-12)
})

test('zero phase starts and ends settled, even with poles within a hertz of zero', () => {
  const options = { family: 'chebyshev2', type: 'lowpass', order: 2, cutoff: 10, attenuationDb: 60 }
  const design = designFilter({ ...options, sampleRate: 48_000 })
  const [[b0, b1, b2, a0, a1, a2]] = design.sections
  const levels = new Array(200).fill(0.7)
  const got = audioOfLevels([levels], 'f64', 48_000).filter({ ...design, zeroPhase: true })
  const wanted = levels.map((level) => level * ((b0 + b1 + b2) / (a0 + a1 + a2)) ** 2)
  expect(largestDifference(got.channelData(0), wanted)).toBeLessThan(1e-11)
})

test('the shorthands are Butterworth filters of order 4', () => {
  const audio = randomAudio({ frames: 100 })
  for (const [type, cutoff] of Object.entries({ lowpass: 900, highpass: 900, bandpass: [9, 90], bandstop: [9, 90] })) {
    const spelledOut = audio.filter({ family: 'butterworth', type, cutoff, order: 4 })
    expect(audio[type](...[cutoff].flat()).equals(spelledOut)).toBe(true)
  }
})

test('sections are divided by their a0', () => {
  const got = audioOfLevels([[1, 0, 0, 0]]).filter({ sections: [Float64Array.of(0, 2, 0, 2, -1, 0)] })
  expect([...got.channelData(0)]).toEqual([0, 1, 0.5, 0.25])
})

test('a design and its response are frozen', () => {
  const design = designFilter({ type: 'lowpass', cutoff: 100, sampleRate: 8000 })
  const response = design.response(Float32Array.of(0, 4000))
  expect(
    [design, design.sections, design.sections[0], response, ...Object.values(response)].every(Object.isFrozen),
  ).toBe(true)
  expectFailure(() => design.response([4001]), 'ParameterError', /^response: frequencies\[0\] is 4001/)
})

test.each([
  [{ type: 'lowpass', cutoff: 4000 }, /cutoff is 4000.*Nyquist/],
  [{ type: 'lowpass', cutoff: 0 }, /above 0/],
  [{ type: 'lowpass', cutoff: [1, 2] }, /a finite number/],
  [{ type: 'bandpass', cutoff: 100 }, /a pair/],
  [{ type: 'bandstop', cutoff: [200, 200] }, /first must be below/],
  [{ type: 'lowpass', cutoff: 100, order: 33 }, /from 1 to 32/],
  [{ type: 'lowpass', cutoff: 100, rippleDb: 1 }, /left out of a butterworth/],
  [{ type: 'lowpass', cutoff: 100, family: 'chebyshev1' }, /rippleDb is undefined/],
  [{ type: 'lowpass', cutoff: 100, family: 'elliptic', rippleDb: 3, attenuationDb: 3 }, /above 3/],
  [{ type: 'lowpass', cutoff: 100, family: 'elliptic', rippleDb: 3, attenuationDb: 3.000001, order: 32 }, /stable/],
  [{ type: 'lowpass', cutoff: 1e-300 }, /stable/],
  [{ type: 'bandstop', cutoff: [1e-200, 1e-199] }, /stable/],
  [{ sections: [] }, /at least one row/],
  [{ sections: [[1, 0, 0, 0, 0, 0]] }, /a0 not 0/],
  [{ sections: [[1, 0, 0, 1, -1, 0]] }, /unit circle/],
  [{ sections: [[1, 0, 0, 1, 0, 1]] }, /unit circle/],
  [{ sections: [[1, 0, 0, 1, 0, 0]], order: 2 }, /unknown key 'order'/],
  [undefined, /type is undefined/],
])('%j is refused', (options, message) => {
  const error = expectFailure(() => randomAudio({ frames: 64 }).filter(options), 'ParameterError', message)
  expect(error.cause).toBeUndefined()
})

test('a design for another rate, and audio too short to pad for zero phase, are mismatches', () => {
  const design = designFilter({ type: 'lowpass', cutoff: 100, sampleRate: 16_000 })
  expectFailure(() => randomAudio({ frames: 64 }).filter(design), 'MismatchError', /resample\(16000\)/)
  const options = { order: 3, zeroPhase: true }
  expectFailure(() => randomAudio({ frames: 12 }).lowpass(100, options), 'MismatchError', /more than 12 frames/)
  expect(randomAudio({ frames: 13 }).lowpass(100, options).frameCount).toBe(13)
})
