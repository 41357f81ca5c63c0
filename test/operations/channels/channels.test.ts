import { AudioSamples } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { planesOf } from '../../../src/value/value.js'
import {
  anyAudio,
  audioOfLevels,
  BITS,
  DTYPES,
  expectFailure,
  largestDifference,
  levelsOf,
} from '../../support/audio.js'

const frameOf = (levels, dtype) =>
  audioOfLevels(
    levels.map((level) => [level]),
    dtype,
  )
const flat = (audio) => levelsOf(audio).flat()
const [mono, stereo] = [frameOf([1]), frameOf([1, 2])]
const surround = frameOf([1, 2, 3, 4, 5, 6]).withLayout('5.1')

describe('picking', () => {
  test('one channel is mono, and several keep their speakers', () => {
    expect([surround.channel(3), surround.selectChannels([3])].map(({ layout }) => layout.name)).toEqual([
      'mono',
      'mono',
    ])
    const picked = surround.selectChannels([5, 0, 5])
    expect([flat(picked), picked.layout.speakers]).toEqual([
      [6, 1, 6],
      ['BR', 'FL', 'unknown'],
    ])
    expect(surround.selectChannels([0, 1, 4, 5]).layout.name).toBe('quad')
  })

  test('swapChannels moves samples, not labels', () => {
    expect([flat(stereo.swapChannels()), stereo.swapChannels().layout]).toEqual([[2, 1], stereo.layout])
    expect(flat(surround.swapChannels(5, 2))).toEqual([1, 2, 6, 4, 5, 3])
  })

  test.each(DTYPES)('a muted channel of %s is silent', (dtype) => {
    expect(flat(frameOf([0.5, 0.5, 0.5], dtype).muteChannels([2, 0]))).toEqual([0, 0.5, 0])
  })

  test('onChannels hands over the channels together, in the order named', () => {
    const got = surround.onChannels(
      [4, 1],
      A.remix([
        [10, 0],
        [0, 100],
      ]),
    )
    expect([flat(got), got.layout]).toEqual([[1, 200, 3, 4, 50, 6], surround.layout])
  })

  test('picks and stacks share storage', () => {
    const results = [
      stereo.channel(0),
      stereo.selectChannels([0, 0]),
      stereo.muteChannels([1]),
      stereo.balance(-0.5),
      stereo.onChannels([1], A.negate()),
      stereo.channel(0).toStereo(),
      AudioSamples.stack([stereo, mono]),
    ]
    for (const result of results) expect(planesOf(result)[0].buffer).toBe(planesOf(stereo)[0].buffer)
  })

  test('channels that are not there, or results that do not fit, are refused', () => {
    expectFailure(() => stereo.channel(2), 'ParameterError', /from 0 to 1/)
    expectFailure(() => stereo.selectChannels([]), 'ParameterError', /one or more/)
    expectFailure(() => stereo.selectChannels(new Array(1025).fill(0)), 'LimitError')
    expectFailure(() => stereo.swapChannels(1), 'ParameterError', /second is undefined/)
    expectFailure(() => stereo.onChannels([0, 0], A.reverse()), 'ParameterError', /twice/)
    expectFailure(() => stereo.onChannels([0], A.repeat(2)), 'MismatchError', /fitFrames\(1\)/)
    expectFailure(() => stereo.onChannels([0, 1], A.toMono()), 'MismatchError', /toChannelCount\(2\)/)
  })
})

describe('stack', () => {
  test('splitChannels then stack is the identity', () => {
    fc.assert(
      fc.property(anyAudio({ maxChannels: 8 }), (audio) => {
        expect(audio.splitChannels().flatMap(levelsOf)).toEqual(levelsOf(audio))
        expect(AudioSamples.stack(audio.splitChannels()).equals(audio)).toBe(true)
      }),
    )
    expect(AudioSamples.stack(surround.splitChannels(), { layout: surround.layout }).equals(surround)).toBe(true)
  })

  test('labels survive only where they are still true', () => {
    const nameOf = (...list) => AudioSamples.stack(list).layout.name
    expect(nameOf(stereo, surround.selectChannels([4, 5]))).toBe('quad')
    expect(nameOf(surround)).toBe('5.1')
    expect([nameOf(stereo, stereo), nameOf(stereo, mono), nameOf(mono, mono, mono)]).toEqual(
      new Array(3).fill('discrete'),
    )
  })

  test.each(DTYPES)('lengths of %s follow the rule of mix', (dtype) => {
    const list = [audioOfLevels([[0.5]], dtype), audioOfLevels([[0.25, 0.25]], dtype)]
    expectFailure(() => AudioSamples.stack(list), 'MismatchError', /'longest'/)
    expect(flat(AudioSamples.stack(list, { length: 'longest' }))).toEqual([0.5, 0, 0.25, 0.25])
    expect(flat(A.stack(list, { length: 'shortest' }).right)).toEqual([0.5, 0.25])
  })

  test('mismatches and too many channels are refused', () => {
    expectFailure(() => AudioSamples.stack([mono, mono.convert('f32')]), 'MismatchError', /convert/)
    expectFailure(() => AudioSamples.stack(new Array(513).fill(stereo)), 'LimitError', /1026 channels/)
  })
})

describe('channel counts', () => {
  const h = Math.SQRT1_2
  test.each([
    ['2.1', [1, 0, 0], [0, 1, 0]],
    ['quad', [1, 0, h, 0], [0, 1, 0, h]],
    ['4.0', [1, 0, h, 0.5], [0, 1, h, 0.5]],
    ['5.1', [1, 0, h, 0, h, 0], [0, 1, h, 0, 0, h]],
    ['7.1', [1, 0, h, 0, h, 0, h, 0], [0, 1, h, 0, 0, h, 0, h]],
    [
      ['FC', 'FR', 'FL'],
      [h, 0, 1],
      [h, 1, 0],
    ],
  ])('%s folds to stereo by ITU-R BS.775', (layout, left, right) => {
    const clicks = audioOfLevels(left.map((_, channel) => left.map((_, i) => Number(i === channel))))
    const folded = clicks.withLayout(layout).toStereo()
    expect([levelsOf(folded), folded.layout.name]).toEqual([[left, right], 'stereo'])
  })

  test('a loud integer fold saturates and says so', () => {
    expect(frameOf([0.75, -0.75, 0.75], 'i16').withLayout('3.0').toStereo().saturated).toBe(1)
  })

  test('mono is duplicated, one channel is the mean, and the rest is not guessed', () => {
    expect([flat(mono.toChannelCount(3)), mono.toChannelCount(3).layout.name]).toEqual([[1, 1, 1], 'discrete'])
    expect(surround.toChannelCount(1).equals(surround.toMono())).toBe(true)
    expect(surround.toChannelCount(6).equals(surround)).toBe(true)
    expectFailure(() => surround.withLayout('discrete').toStereo(), 'MismatchError', /withLayout/)
    expectFailure(() => stereo.toChannelCount(6), 'UnsupportedError', /remix/)
    expectFailure(() => mono.toChannelCount(1025), 'LimitError')
  })

  test.each(DTYPES)('remix of %s is a matrix product', (dtype) => {
    const audio = frameOf([0.5, -0.25], dtype)
    const got = audio.remix(
      [
        [0, 0],
        [0, 1],
        [3, 4],
      ],
      { layout: '3.0' },
    )
    expect([flat(got), got.layout.name, got.saturated]).toEqual([[0, -0.25, 0.5], '3.0', 0])
    expectFailure(() => audio.remix([[1, 1], [1]]), 'ParameterError', /matrix\[1\] has 1 weight for 2/)
    expectFailure(() => audio.remix([]), 'ParameterError', /rows/)
  })
})

describe('stereo', () => {
  test('pan keeps the power, and is exact at either end', () => {
    fc.assert(
      fc.property(fc.double({ min: -1, max: 1, noNaN: true }), (position) => {
        const angle = ((position + 1) * Math.PI) / 4
        expect(largestDifference(flat(mono.pan(position)), [Math.cos(angle), Math.sin(angle)])).toBeLessThan(1e-15)
        expect(mono.toStereo().pan(position).equals(mono.pan(position))).toBe(true)
      }),
    )
    expect([-1, 1].flatMap((position) => flat(mono.pan(position)))).toEqual([1, 0, 0, 1])
  })

  test('balance only attenuates, on the side that the labels name', () => {
    expect([-1, -0.5, 0, 0.5].map((position) => flat(stereo.balance(position)).join())).toEqual([
      '1,0',
      '1,1',
      '1,2',
      '0.5,2',
    ])
    expect(flat(stereo.selectChannels([1, 0]).balance(1))).toEqual([2, 0])
  })

  test('mid-side there and back is the identity, within rounding', () => {
    fc.assert(
      fc.property(anyAudio({ minChannels: 2, maxChannels: 2 }), (audio) => {
        const { dtype } = audio
        const step = dtype in BITS ? 2 ** (1 - BITS[dtype]) : dtype === 'f32' ? 2 ** -23 : 2 ** -52
        const [[left, right], encoded] = [levelsOf(audio), audio.toMidSide()]
        const wanted = [1, -1].flatMap((sign) => left.map((level, i) => (level + sign * right[i]) / 2))
        expect(largestDifference(flat(encoded), wanted)).toBeLessThanOrEqual(step / 2)
        expect(largestDifference(flat(encoded.fromMidSide()), flat(audio))).toBeLessThanOrEqual(step)
        expect([encoded.layout.name, encoded.fromMidSide().layout.name]).toEqual(['discrete', 'stereo'])
      }),
    )
  })

  test('stereo-only calls refuse other counts', () => {
    for (const step of [A.balance(0), A.toMidSide(), A.fromMidSide(), A.swapChannels()]) {
      expectFailure(() => mono.pipe(step), 'MismatchError', /toStereo/)
    }
    expectFailure(() => surround.pan(0), 'MismatchError', /6 channels/)
    expectFailure(() => mono.pan(1.5), 'ParameterError', /from -1 to 1/)
  })
})
