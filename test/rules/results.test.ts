// Puts every method of the analysis results and of a filter design through the shared rules.
import { AnalysisResult, AudioSamples, designFilter } from 'audio-samples'
import * as main from 'audio-samples'
import { Results } from 'audio-samples/fp'
import { describe, expect, test } from 'vitest'
import { createSeries } from '../../src/results/series.js'
import { expectFailure, randomAudio } from '../support/audio.js'
import { expectRefusal, spoil } from '../support/spoil.js'

const audio = randomAudio({ frames: 128, dtype: 'f64', amplitude: 0.5 })
const windows = { fftSize: 32, hop: 8 }
const mel = { bands: 4, fMin: 100, fMax: 3500, scale: 'htk', norm: 'none', emptyBands: 'zero' }
const transform = audio.stft(windows)
const sliceTime = [0.001, 0.01]
const sliceFrequency = [500, 3000]
const delta = [{ width: 3, order: 2 }]
const order = [{ order: 'time' }]
const map = [(value) => value, { unit: 'Pa', name: 'pressure' }]
const shiftTime = [1.5]
const toDb = [{ ref: 2, topDb: 60, minDb: -90 }]

/** For each class: an instance, and valid arguments for each of its own methods. */
// prettier-ignore
const classes = {
  AnalysisResult: [transform.power(), { toArray: order, toNpy: order, toCsv: [], toJSON: [], toString: [] }],
  Series: [audio.rmsSeries(windows), {
    mean: [], median: [], min: [], max: [], percentile: [10], toDb, sliceTime, delta, map, shiftTime,
    peaks: [{ height: 0, prominence: 0.001, distance: 0.002 }], regions: [{ above: 0.2, minDuration: 0.001, minGap: 0.002 }],
  }],
  FeatureMatrix: [audio.chroma(windows), {
    row: [1], sliceTime, sliceFrequency, delta, map, shiftTime, overTime: ['mean'], overRows: ['max'], standardize: [{ variance: false }],
  }],
  Spectrum: [audio.spectrum(), { peakFrequency: [], centroid: [], rolloff: [{ fraction: 0.5 }], toDb, sliceFrequency, map }],
  Stft: [transform, {
    magnitude: [], power: [], phase: [], real: [], imag: [], mask: [() => 0.5], inverse: [], sliceTime, sliceFrequency,
    shiftTime, withValues: [[...transform.toArray()], ...order],
  }],
  Spectrogram: [transform.power(), {
    sliceTime, sliceFrequency, toDb, toMel: [mel], mfcc: [{ coefficients: 3, lifter: 22 }], chroma: [{ tuning: 0.1 }],
    spectralContrast: [{ fMin: 800, octaves: 2, fraction: 0.2 }], spectralCentroid: [], spectralBandwidth: [],
    spectralRolloff: [{ fraction: 0.5 }], spectralFlatness: [], onsetStrength: [mel],
    map, shiftTime, pcen: [], toAudio: [{ iterations: 1, seed: 1 }],
  }],
}
const OTHER_INSTANCES = {
  'FeatureMatrix.overTime': transform.power(),
  'Spectrogram.mfcc': transform.power().toMel(mel),
  'FeatureMatrix.sliceFrequency': audio.spectralContrast({ ...windows, fMin: 800, octaves: 2 }),
}
const NEVER_FAIL = ['toString', 'mean', 'median', 'min', 'max', 'peakFrequency', 'phase', 'real', 'imag']
// The runtime calls these two with arguments of its own.
const HOOKS = ['toJSON', 'toString']

function methodsOf({ prototype }) {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { value }]) => name !== 'constructor' && typeof value === 'function')
    .map(([name]) => name)
}

function expectFrozen(value) {
  expect(Object.isFrozen(value)).toBe(true)
  if (typeof value !== 'object' || AudioSamples.is(value)) return
  const parts = [...Object.values(value), value.times, value.frequencies].filter((part) => typeof part === 'object')
  expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([])
}

test('the table has every class of result and every method, and nothing else', () => {
  const exported = Object.entries(main).filter(
    ([, item]) => item === AnalysisResult || item.prototype instanceof AnalysisResult,
  )
  expect(
    Object.fromEntries(Object.entries(classes).map(([name, [, methods]]) => [name, Object.keys(methods).sort()])),
  ).toEqual(Object.fromEntries(exported.map(([name, Class]) => [name, methodsOf(Class).sort()])))
})

describe.each(
  Object.entries(classes).flatMap(([owner, [instance, methods]]) =>
    Object.entries(methods).map(([name, args]) => [owner, name, args, OTHER_INSTANCES[`${owner}.${name}`] ?? instance]),
  ),
)('%s.%s', (owner, name, args, result) => {
  test('gives something frozen or a copy, and leaves the result alone', () => {
    const before = result.toArray()
    const output = result[name](...args)
    if (ArrayBuffer.isView(output)) output.fill(1)
    else expectFrozen(output)
    if (output instanceof AnalysisResult) output.toArray().fill(1)
    expect(result.toArray()).toEqual(before)
  })

  test('has a data-last form, with an Either unless it cannot fail', () => {
    const step = Results[owner][name](...args)
    if (NEVER_FAIL.includes(name)) {
      expect(step(result)).toEqual(result[name](...args))
      expectRefusal(() => step(audio), name, 'audio')
    } else {
      expect(step(result)).toEqual({ _tag: 'Right', right: result[name](...args) })
      expect(step(audio).left).toMatchObject({ _tag: 'ParameterError', operation: name })
    }
  })

  test('refuses NaN, wrong types, unknown keys and things that are not results, by name', () => {
    expectRefusal(() => result[name].call({ ...result }, ...args), name, 'a look-alike')
    for (const [label, spoiled] of spoil(args, '', [])) {
      if (/^0.topDb = null$|(unit|name) = nonsense$/.test(label)) continue
      expectRefusal(() => result[name](...spoiled), name, label)
      expect(Results[owner][name](...spoiled)(result)._tag, label).toBe('Left')
    }
    const takesOptions = args.at(-1)?.constructor === Object || HOOKS.includes(name)
    if (!takesOptions) expectRefusal(() => result[name](...args, { fftSize: 8 }), name, 'stray options')
  })
})

test('a result too large for JSON is refused', () => {
  const count = 2 ** 25 + 1
  const time = { count, sampleRate: 8000, hop: 1, firstCenter: 0 }
  const series = createSeries({ name: 'long', unit: '', values: new Float32Array(count), time })
  expectFailure(() => JSON.stringify(series), 'LimitError', /toNpy/)
})

test('a filter design is frozen, and its one method refuses wrong types by name', () => {
  const design = designFilter({ type: 'lowpass', cutoff: 100, sampleRate: 8000 })
  expect(Object.keys(design).filter((key) => typeof design[key] === 'function')).toEqual(['response'])
  for (const value of [design, design.sections, design.response([0, 100])]) expectFrozen(value)
  for (const [label, spoiled] of spoil([[0, 100]], '', []))
    expectRefusal(() => design.response(...spoiled), 'response', label)
})
