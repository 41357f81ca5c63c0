import { AudioError, AudioSamples, silence } from 'audio-samples'
import * as A from 'audio-samples/fp'
import * as E from 'fp-ts/lib/Either.js'
import * as O from 'fp-ts/lib/Option.js'
import fc from 'fast-check'
import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { anyAudio, audioOfLevels, expectFailure } from '../support/audio.js'

const sampleRate = 8000
const mono = (samples, options) => AudioSamples.fromMono(samples, { sampleRate, ...options })

describe('constructors', () => {
  test('every constructor and accessor agree on any audio', () => {
    fc.assert(
      fc.property(anyAudio(), (audio) => {
        const options = { sampleRate: audio.sampleRate, dtype: audio.dtype }
        const flat = { ...options, channels: audio.channelCount }
        const frames = Array.from({ length: audio.frameCount }, (_, i) => audio.toChannels().map((plane) => plane[i]))
        const rebuilt = [
          [AudioSamples.fromChannels(audio.toChannels().values(), options), 'planar'],
          [AudioSamples.fromInterleaved(audio.toInterleaved(), flat), 'interleaved'],
          [AudioSamples.fromInterleaved([...audio.toInterleaved()], flat), 'interleaved'],
          [AudioSamples.fromPlanar(audio.toPlanar(), flat), 'planar'],
          [AudioSamples.fromFrames(frames, options), 'interleaved'],
          [audio.withSamples(audio.toChannels()), 'planar'],
        ]
        for (const [value, order] of rebuilt) expect([value.equals(audio), value.layout.order]).toEqual([true, order])
      }),
    )
  })

  test('the dtype follows the array, from any realm', () => {
    const arrays = [
      Int16Array.of(1),
      Int32Array.of(1),
      runInNewContext('Float32Array.of(1)'),
      Float64Array.of(1),
      [1],
      new Set([1]),
    ]
    expect(arrays.map((samples) => mono(samples).dtype)).toEqual(['i16', 'i32', 'f32', 'f64', 'f64', 'f64'])
  })

  test('fromFrames takes one array reused for every frame', () => {
    function* frames(frame = new Float32Array(2)) {
      for (const level of [1, 2]) yield frame.fill(level)
    }
    expect(AudioSamples.fromFrames(frames(), { sampleRate }).toInterleaved()).toEqual(Float32Array.of(1, 1, 2, 2))
  })

  test.each([
    ['no samples', () => mono([]), 'InvariantError', /no frames/],
    ['no channels', () => AudioSamples.fromChannels([], { sampleRate }), 'InvariantError', /no channels/],
    [
      'uneven channels',
      () => AudioSamples.fromChannels([[1], [1, 2]], { sampleRate }),
      'InvariantError',
      /channel 1 has 2/,
    ],
    ['uneven frames', () => AudioSamples.fromFrames([[1], [1, 2]], { sampleRate }), 'InvariantError', /frame 1 has 2/],
    [
      'half a frame',
      () => AudioSamples.fromInterleaved([1, 2, 3], { sampleRate, channels: 2 }),
      'InvariantError',
      /3 samples/,
    ],
    ['NaN', () => mono(new Float32Array(5000).fill(NaN, 4999)), 'InvariantError', /frame 4999 of channel 0 is NaN/],
    ['a level as an integer', () => mono([0.5], { dtype: 'i16' }), 'InvariantError', /whole numbers.*convert/],
    ['too large for i24', () => mono(Int32Array.of(2 ** 23), { dtype: 'i24' }), 'InvariantError', /8388608/],
    ['too large for f32', () => mono([1e39], { dtype: 'f32', nonFinite: 'zero' }), 'InvariantError', /1e\+39/],
    ['a string among the samples', () => mono([1, '2']), 'ParameterError', /frame 1 of channel 0 is '2'/],
    ['a string', () => mono('take.wav'), 'ParameterError', /'take.wav'/],
    ['a Buffer', () => mono(Buffer.from('RIFF')), 'ParameterError', /read\(\).*dtype: 'u8'/],
    ['a Uint16Array', () => mono(Uint16Array.of(1)), 'ParameterError', /fromBytes/],
    ['a conflicting dtype', () => mono(Float32Array.of(1), { dtype: 'i16' }), 'ParameterError', /convert.*cast/],
    [
      'mixed arrays',
      () => AudioSamples.fromChannels([Int16Array.of(1), [1]], { sampleRate }),
      'MismatchError',
      /Int16Array/,
    ],
    [
      'a flat list of channels',
      () => AudioSamples.fromChannels(new Float32Array(2000), { sampleRate }),
      'ParameterError',
      /channels\[0\]/,
    ],
    ['no options', () => AudioSamples.fromMono([1]), 'ParameterError', /sampleRate is undefined/],
    ['a fractional rate', () => mono([1], { sampleRate: 0.5 }), 'ParameterError', /whole number/],
    ['a misspelled key', () => mono([1], { samplerate: 1 }), 'ParameterError', /'samplerate'/],
    ['a layout of another size', () => mono([1], { layout: 'stereo' }), 'MismatchError', /2 speakers/],
    ['a speaker twice', () => audioOfLevels([[0], [0]]).withLayout(['FL', 'FL']), 'ParameterError', /twice/],
    [
      'frames as channels',
      () => AudioSamples.fromChannels(new Array(1025).fill([0, 0]), { sampleRate }),
      'LimitError',
      /swapped/,
    ],
    ['too many samples', () => silence({ duration: 1e6, sampleRate }), 'LimitError', /open\(\)/],
    [
      'a function giving NaN',
      () => AudioSamples.fromFunction(() => NaN, { frames: 1, sampleRate }),
      'InvariantError',
      /NaN/,
    ],
    [
      'two lengths',
      () => AudioSamples.fromFunction(() => 0, { frames: 1, duration: 1, sampleRate }),
      'ParameterError',
      /both/,
    ],
    ['new', () => new AudioSamples(), 'ParameterError', /fromMono/],
  ])('%s is refused', (_, make, tag, message) => void expectFailure(make, tag, message))

  test("nonFinite: 'zero' gives silence, and leaves the caller's array alone", () => {
    const samples = Float32Array.of(NaN, 0.5, -Infinity)
    expect([...mono(samples, { nonFinite: 'zero' }).channelData(0)]).toEqual([0, 0.5, 0])
    expect(samples[0]).toBeNaN()
    expect(mono([NaN], { dtype: 'u8', nonFinite: 'zero' }).at(0)).toBe(128)
  })

  test('fromFunction takes levels, whatever the dtype', () => {
    const audio = AudioSamples.fromFunction((seconds, channel) => seconds - 2 * channel, {
      duration: 1,
      sampleRate: 2,
      channels: 2,
      dtype: 'u8',
    })
    expect([[...audio.toPlanar()], audio.saturated]).toEqual([[128, 192, 0, 0], 2])
  })

  test('more than two channels have no positions until they are named', () => {
    const six = audioOfLevels(new Array(6).fill([0]))
    expect([six.layout.name, six.withLayout('5.1').layout.speakers[3]]).toEqual(['discrete', 'LFE'])
    expect(six.withLayout(['FL', 'FR', 'FC', 'LFE', 'SL', 'SR']).layout.name).toBe('5.1')
    expect(six.equals(six.withLayout('5.1'))).toBe(false)
  })
})

describe('immutability', () => {
  test('no array given or got is the storage', () => {
    const samples = Float32Array.of(0.5, 0.25)
    const values = [
      mono(samples),
      AudioSamples.fromPlanar(samples, { sampleRate, channels: 1 }),
      AudioSamples.fromInterleaved(samples, { sampleRate, channels: 1 }),
    ]
    samples.fill(9)
    for (const audio of values) {
      const thief = Object.assign(new Float32Array(2), { set: (plane) => plane.fill(9) })
      audio.copyInto(thief)
      for (const array of [audio.channelData(0), audio.toChannels()[0], audio.toPlanar(), audio.toInterleaved()])
        array.fill(9)
      expect([...audio.channelData(0)]).toEqual([0.5, 0.25])
    }
  })

  test('properties cannot be set', () => {
    const audio = mono([1])
    expect(() => (audio.sampleRate = 1)).toThrow(TypeError)
    expect(() => audio.layout.speakers.push('FL')).toThrow(TypeError)
  })
})

describe('the rest of the value', () => {
  const audio = AudioSamples.fromChannels([Int16Array.of(16_384, 0), Int16Array.of(-32_768, 8192)], { sampleRate })

  test('properties and the console form', () => {
    expect([audio.frameCount, audio.duration, audio.nyquist, audio.byteLength]).toEqual([2, 0.000_25, 4000, 8])
    expect(inspect(audio)).toBe('AudioSamples(i16, stereo, 8000 Hz, 2 frames (0.00025 s))')
  })

  test('an AudioBuffer holds levels, and comes back as f32', () => {
    const createBuffer = (numberOfChannels, length, rate) => {
      const planes = Array.from({ length: numberOfChannels }, () => new Float32Array(length))
      return { numberOfChannels, sampleRate: rate, getChannelData: (i) => planes[i] }
    }
    const buffer = audio.toAudioBuffer({ createBuffer })
    expect([...buffer.getChannelData(1)]).toEqual([-1, 0.25])
    expect(AudioSamples.fromAudioBuffer(buffer).equals(audio.convert('f32'))).toBe(true)
  })

  test('copyInto checks its target', () => {
    expectFailure(() => audio.copyInto(new Float32Array(2), { channel: 0 }), 'MismatchError', /Int16Array/)
    expectFailure(() => audio.copyInto(new Int16Array(1), { channel: 0 }), 'MismatchError', /2 are needed/)
    expectFailure(() => audio.copyInto(new Int16Array(2)), 'ParameterError', /channel/)
  })

  test('closeTo compares levels, in both directions', () => {
    const louder = audio.convert('f64').scale(1.5)
    expect(
      [0.5, 0.49].flatMap((tolerance) => [audio.closeTo(louder, tolerance), louder.closeTo(audio, tolerance)]),
    ).toEqual([true, true, false, false])
    expect(audio.closeTo(audio.slice(1), 9)).toBe(false)
  })

  test('/fp gives real Either and Option values, with the error that the method throws', () => {
    expect(A.percentile(100)(audio)).toEqual(E.right(0.5))
    expect([A.at(1, 1)(audio), A.at(2)(audio), A.at(-1)(audio)]).toEqual([O.some(8192), O.none, O.none])
    const failure = A.trim(9)(audio)
    expect(E.isLeft(failure) && failure.left instanceof AudioError).toBe(true)
    expect(failure.left.message).toBe(expectFailure(() => audio.trim(9), 'ParameterError').message)
    expect(A.trim(0)(failure).left.message).toMatch(/an Either/)
    expect(() => audio.pipe(A.gain(1), () => failure)).toThrow(failure.left)
  })

  test('Eq is reflexive, symmetric and transitive', () => {
    const few = anyAudio({ dtypes: ['u8'], maxChannels: 1, maxFrames: 1 }).map((value) => value.scale(0.01))
    fc.assert(
      fc.property(few, few, few, (a, b, c) => {
        expect(A.Eq.equals(a, a.copy())).toBe(true)
        expect(A.Eq.equals(a, b)).toBe(A.Eq.equals(b, a))
        expect(!(A.Eq.equals(a, b) && A.Eq.equals(b, c)) || A.Eq.equals(a, c)).toBe(true)
      }),
    )
  })
})
