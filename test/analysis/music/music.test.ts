import { midiToNote, sine } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, levelsOf, randomAudio, randomLevels } from '../../support/audio.js'
import { directMagnitudes, expectClose, hann, range, rowMajor, sum } from '../oracles.js'
import { cadence, CADENCES, groove, hzOfNote, melody, TIMBRES } from '../signals.mjs'

const audioOf = (levels, sampleRate) => audioOfLevels([levels], 'f32', sampleRate)
const cents = (got, wanted) => Math.abs(1200 * Math.log2(got / wanted))

describe('key', () => {
  test.each([
    ['major', 'sine', 60, 8000],
    ['minor', 'sine', 48, 11_025],
    ['naturalMinor', 'mellow', 54, 8000],
    ['major', 'sawtooth', 43.4, 8000],
    ['minor', 'square', 56.6, 8000],
  ])('names all twelve %s cadences of %s tones from note %d', (name, timbre, lowest, sampleRate) => {
    for (const tonic of range(12).map((step) => lowest + step)) {
      const levels = cadence(CADENCES[name], { tonic, sampleRate, partials: TIMBRES[timbre], seconds: 0.3 })
      const found = audioOf(levels, sampleRate).key()
      expect([found.tonic, found.mode]).toEqual([
        midiToNote(Math.round(tonic)).slice(0, -1),
        name === 'major' ? 'major' : 'minor',
      ])
      expect(found.confidence).toBeGreaterThan(0.8)
    }
  })

  test('is less sure of a cluster of all twelve notes', () => {
    const cluster = cadence([range(12)], { tonic: 60, sampleRate: 8000, seconds: 2 })
    expect(audioOf(cluster, 8000).key().confidence).toBeLessThan(0.7)
  })
})

test('chroma finds the tuning of a detuned chord', () => {
  const audio = audioOf(cadence([[0, 4, 7]], { tonic: 84.305, sampleRate: 8000, seconds: 2 }), 8000)
  expectClose(audio.chroma(), audio.chroma({ tuning: 0.3 }).toArray(), 0.02)
  const strongest = range(12).filter((row) => audio.chroma().row(row).median() > 0.5)
  expect(strongest).toEqual([0, 4, 7])
})

describe('cqt', () => {
  /** Each bin as the product of the audio and a windowed sinusoid, at the full rate. */
  function directCqt(levels, sampleRate, hz, binsPerOctave, center) {
    const ratio = 2 ** (2 / binsPerOctave)
    const length = (((ratio + 1) / (ratio - 1)) * sampleRate) / hz
    const taper = hann(Math.round(length))
    const partOf = (wave) =>
      sum(
        taper.map(
          (weight, i) => weight * levels[center - (taper.length >> 1) + i] * wave((2 * Math.PI * hz * i) / sampleRate),
        ),
      )
    return (Math.hypot(partOf(Math.cos), partOf(Math.sin)) * Math.sqrt(length)) / sum(taper)
  }

  // The first lowers the rate before its top octave, and the last cannot lower it at all.
  test.each([
    { fMin: 55, bins: 30, binsPerOctave: 12, hop: 512 },
    { fMin: 200, bins: 70, binsPerOctave: 24, hop: 64 },
    { fMin: 200, bins: 36, binsPerOctave: 12, hop: 125 },
  ])('is within 3% of the direct transform with %o', (options) => {
    const { fMin, bins, binsPerOctave, hop } = options
    const levels = Array.from(
      cadence([[0, 7, 16]], { tonic: 69 + 12 * Math.log2(fMin / 440) + 3, sampleRate: 8000, seconds: 1.5 }),
    )
    const result = audioOf(levels, 8000).cqt(options)
    const [frequencies, window] = [range(bins).map((bin) => fMin * 2 ** (bin / binsPerOctave)), Math.round(6000 / hop)]
    expect(result.shape).toEqual([bins, 1 + Math.floor(12_000 / hop)])
    expectClose(result.frequencies, frequencies)
    const column = result.sliceTime(result.times[window], result.times[window + 1])
    expectClose(
      column,
      frequencies.map((hz) => directCqt(levels, 8000, hz, binsPerOctave, window * hop)),
      0.03,
    )
  })
})

describe('hpss', () => {
  const mirrored = (values, i) => values[i] ?? mirrored(values, i < 0 ? -1 - i : 2 * values.length - 1 - i)
  const medianAt = (values, at, size) =>
    range(size)
      .map((i) => mirrored(values, at - (size >> 1) + i))
      .sort((a, b) => a - b)[size >> 1]

  test('masks by medians found by sorting, for any filter sizes', () => {
    const [sizes, lengths] = [fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 60 })]
    const options = fc.record({ harmonicSize: sizes, percussiveSize: sizes, margin: fc.constantFrom(1, 2.5) })
    fc.assert(
      fc.property(
        options,
        fc.integer({ min: 8, max: 26 }),
        lengths,
        fc.constantFrom('f32', 'f64'),
        (options, fftSize, frames, dtype) => {
          const [audio, windows] = [randomAudio({ frames, dtype }), { fftSize, hop: 3 }]
          const magnitudes = directMagnitudes(levelsOf(audio)[0], windows)
          const medians = magnitudes.map((bins, window) =>
            bins.map((_, bin) => [
              medianAt(
                magnitudes.map((other) => other[bin]),
                window,
                options.harmonicSize,
              ),
              medianAt(bins, bin, options.percussiveSize),
            ]),
          )
          const parts = audio.hpss({ ...windows, ...options })
          ;[parts.harmonic, parts.percussive].forEach((part, own) => {
            const gainOf = (pair) => pair[own] ** 2 / (pair[own] ** 2 + (options.margin * pair[1 - own]) ** 2) || 0
            const wanted = audio
              .stft(windows)
              .mask(rowMajor(medians.map((bins) => bins.map(gainOf))))
              .inverse()
            expect(part.closeTo(wanted, dtype === 'f32' ? 1e-5 : 1e-12)).toBe(true)
          })
        },
      ),
    )
  })

  test('parts a tone from clicks, and the parts add up', () => {
    const tone = sine({ frequency: 440, amplitude: 0.2, frames: 30_000, sampleRate: 8000 })
    const clicks = audioOf(
      range(30_000).map((i) => (i % 4000 === 2000 ? 0.8 : 0)),
      8000,
    )
    const { harmonic, percussive } = tone.add(clicks).hpss({ fftSize: 512 })
    expect(harmonic.trim(0.2, 3.5).snrDb(tone.trim(0.2, 3.5))).toBeGreaterThan(30)
    expect(percussive.trim(0.2, 3.5).snrDb(clicks.trim(0.2, 3.5))).toBeGreaterThan(12)
    expect(harmonic.add(percussive).closeTo(tone.add(clicks), 1e-6)).toBe(true)
  })
})

describe('pitch', () => {
  const notes = [45, 57, null, 64.3, 76]
  const audio = audioOf(melody(notes, { sampleRate: 16_000 }), 16_000)
  const during = (series, i) => series.sliceTime(i / 2 + 0.15, i / 2 + 0.35)

  test.each([
    ['yin', 'f32'],
    ['pyin', 'f32'],
    ['pyin', 'f64'],
  ])('%s follows a melody to 10 cents in %s', (method, dtype) => {
    const series = audio.convert(dtype).pitch({ method, fMin: 80, fMax: 900 })
    notes.forEach((note, i) => {
      for (const hz of during(series, i).toArray()) {
        if (note === null) expect(Number.isNaN(hz)).toBe(method === 'pyin')
        else expect(cents(hz, hzOfNote(note))).toBeLessThan(10)
      }
    })
  })

  test('the mean and the median pass over unvoiced windows', () => {
    const series = audio.pitch({ method: 'pyin', fMin: 80, fMax: 900 })
    expect(cents(series.sliceTime(0.7, 1.3).median(), 220)).toBeLessThan(10)
    const voiced = [...series.toArray()].filter((hz) => !Number.isNaN(hz))
    expect(series.mean()).toBe(sum(voiced) / voiced.length)
    expect([during(series, 2).mean(), during(series, 2).median()]).toEqual([NaN, NaN])
  })

  test('pyin hears no voice in noise', () => {
    const series = audioOf(randomLevels(8000), 16_000).pitch({ method: 'pyin', fMin: 200, fMax: 900 })
    expect(series.toArray().every(Number.isNaN)).toBe(true)
  })
})

describe.each([
  [100, 16_000],
  [140, 22_050],
])('a groove at %i beats per minute and %i Hz', (tempo, sampleRate) => {
  const audio = audioOf(groove({ sampleRate, seconds: 6, tempo }), sampleRate)
  const struck = range(Math.ceil((5.5 * tempo) / 60)).map((beat) => 0.5 + (beat * 60) / tempo)
  const distanceOf = (time) => Math.min(...struck.map((other) => Math.abs(time - other)))
  const windows = { fftSize: 1024, hop: 256 }

  test.each([true, false])('has an onset at each stroke and no other, with center %s', (center) => {
    const found = audio.onsets({ ...windows, center, threshold: 0.15 }).filter((time) => time > 0.2)
    expect(found).toHaveLength(struck.length)
    expect(Math.max(...found.map(distanceOf))).toBeLessThan(0.035)
  })

  test('backtracking moves onsets earlier, and minGap thins them', () => {
    const [peaks, starts] = [false, true].map((backtrack) => audio.onsets({ ...windows, threshold: 0.15, backtrack }))
    expect(starts.map((start, i) => start < peaks[i] && start > peaks[i] - 0.15)).toEqual(peaks.map(() => true))
    const sparse = audio.onsets({ ...windows, minGap: 1 })
    expect(Math.min(...sparse.slice(1).map((time, i) => time - sparse[i]))).toBeGreaterThan(1)
  })

  test('has its tempo, and beats on the strokes', () => {
    const beats = audio.beats(windows)
    expect(Math.abs(beats.tempo / tempo - 1)).toBeLessThan(0.02)
    expect(beats.times.length).toBeGreaterThanOrEqual(struck.length - 1)
    expect(Math.max(...beats.times.map(distanceOf))).toBeLessThan(0.035)
    expect(Object.isFrozen(beats) && Object.isFrozen(beats.times)).toBe(true)
  })

  test('is counted at half speed when that is expected or given', () => {
    expect(Math.abs(audio.beats({ ...windows, expectedTempo: tempo / 2.5 }).tempo / (tempo / 2) - 1)).toBeLessThan(0.02)
    const { times } = audio.beats({ ...windows, tempo: tempo / 2 })
    expect(times[2] - times[1]).toBeCloseTo(120 / tempo, 1)
  })
})
