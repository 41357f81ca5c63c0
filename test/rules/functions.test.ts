// Puts the top-level functions and the static methods through the shared rules. A case is { args, tags?, accepts? }:
//   args()   valid arguments, with every option that takes a number, string or boolean filled in
//   tags     the errors that a wrong argument may give (default: ParameterError)
//   accepts  argument paths, such as '1' or '0.value', that are not to be spoiled
import * as main from 'audio-samples'
import * as A from 'audio-samples/fp'
import { describe, expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'
import { expectRefusal, spoil } from '../support/spoil.js'

const { AudioError, AudioSamples } = main
const sampleRate = 8000
const audio = randomAudio({ frames: 8, channels: 2, dtype: 'f64', amplitude: 0.5 })
const stereo = { sampleRate, dtype: 'f64', layout: 'stereo', nonFinite: 'error' }
const canvas = { duration: 0.001, sampleRate, amplitude: 0.5, dtype: 'i16', channels: 2, layout: ['FL', 'FR'] }
const given = (...args) => ({ args: () => args })
const wave = { ...canvas, frequency: 440, phase: 1 }
const cornered = given({ ...wave, bandLimited: true })
const noise = given({ ...canvas, seed: 1 })
const record = { tags: ['ParameterError', 'FormatError'], accepts: ['0.unknownKey', '0.layout.unknownKey'] }

// prettier-ignore
const statics = {
  fromMono: { args: () => [[0.5, 0], { ...stereo, layout: 'mono' }], tags: ['ParameterError', 'InvariantError'] },
  fromChannels: { args: () => [[Float64Array.of(0.5), Float64Array.of(0)], stereo] },
  fromFrames: { args: () => [[Float64Array.of(0.5, 0)], stereo] },
  fromInterleaved: { args: () => [Float64Array.of(0.5, 0), { ...stereo, channels: 2 }] },
  fromPlanar: { args: () => [Float64Array.of(0.5, 0), { ...stereo, channels: 2, layout: { ...audio.layout } }], accepts: ['1.layout.name', '1.layout.order'] },
  fromFunction: given(() => 0.5, { ...stereo, frames: 2, channels: 2 }),
  fromAudioBuffer: given(
    new (class { sampleRate = sampleRate; numberOfChannels = 2; getChannelData = () => Float32Array.of(0.5) })(),
    { ...stereo, dtype: 'f32' },
  ),
  fromBytes: { args: () => [audio.toBytes(), { format: 'f64le', channels: 2, sampleRate, order: 'planar', layout: 'stereo', nonFinite: 'zero' }] },
  fromNpy: { args: () => [audio.toNpy(), { ...stereo, channelAxis: 0 }] },
  fromCsv: {
    args: () => [
      new TextEncoder().encode(audio.toCsv()),
      { ...stereo, columns: [1, 2], timeColumn: 0, timeUnit: 's', delimiter: ',', decimal: '.', header: true, skipRows: 0, skipFooter: 0, encoding: 'utf-8' },
    ],
    // Any string may be a table or a title.
    tags: ['ParameterError', 'FormatError', 'MismatchError'],
  },
  fromJSON: { args: () => [audio.toJSON()], ...record },
  fromTransferable: { args: () => [audio.toTransferable()], ...record },
  mix: given([audio, audio], { weights: [1, 0.5], length: 'longest' }),
  concat: given([audio, audio], { crossfade: 0.0005, curve: 'linear' }),
  stack: given([audio, audio], { length: 'equal', layout: 'quad' }),
}

// prettier-ignore
const functions = {
  sine: given(wave),
  cosine: given(wave),
  square: cornered,
  sawtooth: cornered,
  triangle: cornered,
  chirp: given({ ...canvas, from: 100, to: 200, method: 'logarithmic', phase: 1 }),
  tones: given({ ...canvas, frequencies: [100, 200], weights: [1, 2], phases: [0, 1] }),
  impulse: given({ ...canvas, at: 0 }),
  silence: given(canvas),
  constant: given(canvas),
  whiteNoise: noise,
  pinkNoise: noise,
  brownNoise: noise,
  ...Object.fromEntries(
    'amplitudeToDb dbToAmplitude powerToDb dbToPower hzToMidi midiToHz ratioToCents centsToRatio'.split(' ').map((name) => [name, given(2)]),
  ),
  hzToMel: given(440, { scale: 'htk' }),
  melToHz: given(10, { scale: 'htk' }),
  midiToNote: given(61, { cents: true, unicode: true }),
  noteToMidi: given('A4'),
  designFilter: given({ family: 'elliptic', type: 'bandpass', order: 2, cutoff: [100, 200], rippleDb: 1, attenuationDb: 40, sampleRate }),
  designFir: given({ type: 'lowpass', cutoff: 100, taps: 5, sampleRate, window: { name: 'kaiser', beta: 5 } }),
  eqResponse: given([{ type: 'peak', frequency: 100, gainDb: 3, q: 1 }], { frequencies: [0, 100], sampleRate }),
  compressionCurve: given([-30, 0], { kind: 'gate', thresholdDb: -20, ratio: 2, kneeDb: 3, makeupDb: 1, rangeDb: 20 }),
  parseLabels: { args: () => ['0\t1\tcall\n', { format: 'audacity' }], tags: ['ParameterError', 'FormatError'] },
  formatLabels: { args: () => [[{ start: 0, end: 1, label: 'call' }], { format: 'audacity' }], accepts: ['0.0.label', '0.0.unknownKey'] },
  createProcessor: given({ sampleRate, channels: 2, dtype: 'f32', layout: 'stereo' }, (input) => input.gain(-3)),
  decodeWav: given(main.encodeWav(audio), { dtype: 'f32', channels: 1, sampleRate, start: 0, end: 0.0005, nonFinite: 'zero', strict: true, onWarning() {} }),
}

const writing = { dtype: 'i16', onClip: 'error', onWarning() {} }
const bytes = main.encodeWav(audio)
const reading = { dtype: 'f32', channels: 1, sampleRate, start: 0, strict: true, signal: new AbortController().signal }
// These are never called with valid arguments, so nothing is written or played. A string may be a path.
const tasks = {
  read: [bytes, reading],
  open: [bytes, reading],
  info: [bytes, { signal: reading.signal }],
  encode: [audio, { ...writing, format: 'wav' }],
  write: ['no-such-folder/out.wav', audio, { ...writing, format: 'wav' }],
  createWriter: ['no-such-folder/out.wav', { ...writing, sampleRate, channels: 2, layout: 'stereo' }],
  play: [audio, { signal: reading.signal }],
}
const FP_NAMES = { mix: 'mixAll', concat: 'concatAll' }

/** Calls the data-last form, where the audio comes last. */
function callFp(name, args, audioAt = -1) {
  return audioAt < 0 ? A[name](...args) : A[name](...args.toSpliced(audioAt, 1))(args[audioAt])
}

function expectFrozen(value) {
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) return
  expect(Object.isFrozen(value)).toBe(true)
  Object.values(value).forEach(expectFrozen)
}

test('the tables have every function and static method, and nothing else', () => {
  const names = (owner) =>
    Object.getOwnPropertyNames(owner).filter((name) => /^[a-z]/.test(name) && typeof owner[name] === 'function')
  expect([...Object.keys(statics), 'is'].sort()).toEqual(names(AudioSamples).sort())
  expect([...Object.keys({ ...functions, ...tasks }), 'encodeWav'].sort()).toEqual(names(main).sort())
})

describe.each([
  ...Object.entries(statics).map(([name, item]) => [name, AudioSamples, item]),
  ...Object.entries(functions).map(([name, item]) => [name, main, item]),
])('%s', (name, owner, { args, tags, accepts = [] }) => {
  const fpName = FP_NAMES[name] ?? name
  const contents = (result) => JSON.stringify(result)

  test('gives the same frozen result in both styles, which its arguments no longer reach', () => {
    const list = args()
    const result = owner[name](...list)
    expectFrozen(result)
    if (owner === AudioSamples) for (const array of list.flat()) if (ArrayBuffer.isView(array)) array.fill(1)
    expect(contents(A[fpName](...args()).right)).toBe(contents(result))
  })

  test('refuses no arguments, NaN, wrong types and unknown keys, by name', () => {
    for (const [label, spoiled] of [['no arguments', []], ...spoil(args(), '', accepts)]) {
      if (accepts.includes(label)) continue
      expectRefusal(() => owner[name](...spoiled), name, label, tags)
      expect(A[fpName](...spoiled)._tag, label).toBe('Left')
    }
  })
})

test('encodeWav refuses wrong types and unknown keys, by name', () => {
  for (const [label, spoiled] of spoil([audio, { ...writing, encoding: 'alaw' }], '', [])) {
    expectRefusal(() => main.encodeWav(...spoiled), 'encodeWav', label)
    expect(callFp('encodeWav', spoiled, 0)._tag, label).toBe('Left')
  }
})

test.each(Object.entries(tasks))('%s rejects wrong types and unknown keys, by name', async (name, args) => {
  for (const [label, spoiled] of spoil(args, '', [])) {
    if (label === '0 = nonsense' && args[0] !== audio) continue
    const error = await main[name](...spoiled).catch((thrown) => thrown)
    expect(error, label).toBeInstanceOf(AudioError)
    expect([error._tag, error.operation, error.cause], `${label}: ${error.message}`).toEqual([
      'ParameterError',
      name,
      undefined,
    ])
    expect((await callFp(name, spoiled, args.indexOf(audio))())._tag, label).toBe('Left')
  }
})

test.each([
  ['fromBytes', AudioSamples, { format: 'u8', channels: 1, sampleRate }],
  ['fromNpy', AudioSamples, { sampleRate }],
  ['fromCsv', AudioSamples, { sampleRate }],
  ['decodeWav', main, {}],
])('%s takes a buffer that was transferred away as empty', (name, owner, options) => {
  const view = new Uint8Array(8)
  structuredClone(view.buffer, { transfer: [view.buffer] })
  for (const gone of [view, view.buffer]) {
    expectRefusal(() => owner[name](gone, options), name, name, ['FormatError', 'InvariantError'])
  }
})

test('making an AudioError of wrong types does not throw', () => {
  expect(new AudioError('IoError', Symbol('why'), null).message).toBe('Symbol(why)')
})
