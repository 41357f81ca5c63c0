import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  anyAudio,
  audioOfLevels,
  DTYPES,
  expectFailure,
  largestDifference,
  levelsOf,
  randomAudio,
  rawOf,
} from '../../support/audio.js'

const roundFor = (dtype) => (['u8', 'i16', 'f32'].includes(dtype) ? Math.fround : (x) => x)

describe('scale and gain', () => {
  test("multiply in the dtype's precision and round once", () => {
    fc.assert(
      fc.property(anyAudio(), fc.double({ min: -4, max: 4, noNaN: true }), (audio, factor) => {
        const round = roundFor(audio.dtype)
        const wanted = levelsOf(audio)
          .flat()
          .map((level) => rawOf(round(level * round(factor)), audio.dtype))
        expect(largestDifference(audio.scale(factor).toPlanar(), wanted)).toBe(0)
      }),
    )
  })

  test.each(DTYPES)('halve every %s sample of a clip longer than a pass', (dtype) => {
    const audio = randomAudio({ frames: 70_003, dtype })
    expect(
      largestDifference(
        audio.scale(0.5).toPlanar(),
        levelsOf(audio)[0].map((level) => rawOf(level / 2, dtype)),
      ),
    ).toBe(0)
  })

  test('fail on overflow', () => {
    expectFailure(() => audioOfLevels([[3e38]], 'f32').scale(2), 'InvariantError', /^scale: .*Infinity/)
    for (let at = 0; at < 16; at++) {
      const audio = audioOfLevels([new Array(16).fill(0).with(at, 3e38)], 'f32')
      expectFailure(() => audio.scale(2), 'InvariantError')
      expectFailure(() => audio.mix(audio, { weights: [1, 1] }), 'InvariantError')
    }
    expectFailure(() => audioOfLevels([[0, 1]]).gain(1e6), 'InvariantError')
  })
})

describe('fades', () => {
  const CURVES = {
    linear: (p) => p,
    exponential: (p) => p * p,
    logarithmic: (p) => Math.log2(1 + p),
    smoothstep: (p) => 3 * p * p - 2 * p ** 3,
    equalPower: (p) => Math.sin((p * Math.PI) / 2),
  }

  test.each(Object.entries(CURVES))('%s follows its formula across block edges', (name, curve) => {
    for (const [dtype, tolerance] of [
      ['f64', 1e-15],
      ['f32', 2 ** -23],
      ['i16', 0.51 * 2 ** -15],
      ['u8', 0.51 * 2 ** -7],
    ]) {
      const audio = randomAudio({ frames: 9001, channels: 2, dtype })
      const gainAt = (i) => (i < 4200 ? curve(i / 4200) : 1)
      for (const given of [name, curve]) {
        const faded = (gain) => levelsOf(audio).flatMap((levels) => levels.map((level, i) => level * gain(i)))
        expect(largestDifference(levelsOf(audio.fadeIn(0.525, given)).flat(), faded(gainAt))).toBeLessThanOrEqual(
          tolerance,
        )
        expect(
          largestDifference(
            levelsOf(audio.fadeOut(0.525, given)).flat(),
            faded((i) => gainAt(9000 - i)),
          ),
        ).toBeLessThanOrEqual(tolerance)
      }
    }
  })

  test('a long fade is shortened, an empty one does nothing, and the end is plain silence', () => {
    const audio = audioOfLevels([[-1, -1, -1, -1]])
    expect(levelsOf(audio.fadeOut(99))).toEqual([[-0.75, -0.5, -0.25, 0]])
    expect(audio.fadeIn(0).equals(audio)).toBe(true)
  })

  test("a curve's faults are typed errors", () => {
    const audio = audioOfLevels([[1, 1]])
    const cause = new Error('mine')
    expectFailure(() => audio.fadeIn(1, () => NaN), 'InvariantError')
    expectFailure(() => audio.fadeIn(1, () => '1'), 'ParameterError', /curve's result/)
    expect(
      expectFailure(
        () =>
          audio.fadeIn(1, () => {
            throw cause
          }),
        'ParameterError',
        /mine/,
      ).cause,
    ).toBe(cause)
  })

  test('a faded value, which shares storage with its input, acts like its copy in whatever follows', () => {
    const steps = [
      (audio) => audio.fadeIn(0.002),
      (audio) => audio.fadeOut(0.001),
      (audio) => audio.fadeOut(0.003, 'smoothstep'),
      (audio) => audio.resample(audio.sampleRate === 8000 ? 12_000 : 8000),
      (audio) => audio.lowpass(1000),
      (audio) => audio.limit({ ceilingDb: -6 }),
      (audio) => audio.normalize(),
      (audio) => audio.convert('i16', { dither: 'tpdf' }),
      (audio) => audio.toMono(),
    ]
    fc.assert(
      fc.property(
        anyAudio({ maxFrames: 200 }),
        fc.array(fc.constantFrom(...steps), { maxLength: 12 }),
        (audio, chain) => {
          const [shared, copied] = [
            chain.reduce((value, step) => step(value), audio),
            chain.reduce((value, step) => step(value).copy(), audio),
          ]
          expect([String(shared), shared.equals(copied)]).toEqual([String(copied), true])
        },
      ),
    )
  })

  test('a curve may itself call the library', () => {
    const audio = randomAudio({ frames: 50, dtype: 'i16' })
    expect(
      audio
        .fadeIn(1, (p) =>
          audioOfLevels([[p]])
            .scale(1)
            .peak(),
        )
        .equals(audio.fadeIn(1)),
    ).toBe(true)
  })
})

describe('mix', () => {
  test.each(DTYPES)('%s is the weighted sum, rounded once, across block edges', (dtype) => {
    const sources = [65_537, 70_003, 3].map((frames) => randomAudio({ frames, dtype, seed: frames }))
    const [a, b, c] = sources.map((source) => levelsOf(source)[0])
    const round = roundFor(dtype)
    const sums = b.map((_, i) => round(round((a[i] ?? 0) * 2 + b[i] * -1) + (c[i] ?? 0) * 0.5))
    const mixed = AudioSamples.mix(sources, { weights: [2, -1, 0.5], length: 'longest' })
    expect(
      largestDifference(
        mixed.channelData(0),
        sums.map((sum) => rawOf(sum, dtype)),
      ),
    ).toBe(0)
    expect(AudioSamples.mix(sources, { length: 'shortest' }).frameCount).toBe(3)
  })

  test('the mean of full-scale sources never saturates', () => {
    const lowest = audioOfLevels([[-1]], 'i16')
    for (let count = 1; count < 40; count++) {
      const mixed = AudioSamples.mix(new Array(count).fill(lowest))
      expect([mixed.at(0), mixed.saturated]).toEqual([-32_768, 0])
    }
  })

  test('a mismatch names the call that fixes it', () => {
    const audio = audioOfLevels([[0, 0]], 'f32')
    expectFailure(() => audio.mix(audio.convert('i16')), 'MismatchError', /convert\('f32'\)/)
    expectFailure(() => audio.mix(audioOfLevels([[0, 0]], 'f32', 44_100)), 'MismatchError', /resample\(8000\)/)
    expectFailure(
      () =>
        audio.mix(
          audioOfLevels(
            [
              [0, 0],
              [0, 0],
            ],
            'f32',
          ),
        ),
      'MismatchError',
      /toChannelCount\(1\)/,
    )
    expectFailure(() => audio.mix(audio.slice(1)), 'MismatchError', /'longest'/)
    expectFailure(() => AudioSamples.mix([]), 'ParameterError')
    expectFailure(() => audio.mix(audio, { weights: [1] }), 'ParameterError', /1 weight for 2 sources/)
  })

  test("speakers are not compared: the first value's win", () => {
    const stereo = audioOfLevels([[0], [0]])
    expect(stereo.withLayout(['SL', 'SR']).mix(stereo).layout.speakers).toEqual(['SL', 'SR'])
  })
})

describe('toMono', () => {
  const three = audioOfLevels([[0.5], [0.25], [-1.5]])

  test('picks channels by their speakers', () => {
    const labelled = three.withLayout(['FC', 'FR', 'FL'])
    expect(['left', 'right', 'center', 'average'].map((method) => labelled.toMono(method).at(0))).toEqual([
      -1.5, 0.25, 0.5, -0.25,
    ])
    expect(three.withLayout('2.1').toMono('center').at(0)).toBe(0.375)
    expect(three.toMono('right').layout).toEqual({ name: 'mono', speakers: ['FC'], order: 'planar' })
  })

  test('does not guess a centre', () => {
    expectFailure(() => three.toMono('center'), 'MismatchError', /withLayout/)
  })
})

describe('normalize', () => {
  test('the peak lands exactly on 1 and never counts as saturation', () => {
    fc.assert(
      fc.property(anyAudio(), (audio) => {
        const normal = audio.normalize()
        const ends = audio.peak() === 0 ? [rawOf(0, audio.dtype)] : [rawOf(1, audio.dtype), rawOf(-1, audio.dtype)]
        expect(normal.toPlanar().some((raw) => ends.includes(raw))).toBe(true)
        expect(normal.peak()).toBeLessThanOrEqual(1)
        expect(normal.saturated).toBe(0)
      }),
    )
  })

  test.each([
    [
      { target: 0.5 },
      [
        [0, 0.125],
        [0.125, 0.5],
      ],
    ],
    [
      { perChannel: true },
      [
        [0, 1],
        [0.25, 1],
      ],
    ],
    [
      { method: 'rms', target: 3 / Math.SQRT2 },
      [
        [0, 1],
        [1, 4],
      ],
    ],
    [
      { method: 'minmax' },
      [
        [-1, -0.5],
        [-0.5, 1],
      ],
    ],
    [
      { method: 'minmax', min: 2, max: 3, perChannel: true },
      [
        [2, 3],
        [2, 3],
      ],
    ],
    [
      { method: 'mean' },
      [
        [-3, -1],
        [-1, 5],
      ],
    ],
    [
      { method: 'median' },
      [
        [-2, 0],
        [0, 6],
      ],
    ],
    [
      { method: 'median', perChannel: true },
      [
        [-1, 1],
        [-3, 3],
      ],
    ],
    [
      { method: 'zscore' },
      [
        [-1, -1 / 3],
        [-1 / 3, 5 / 3],
      ],
    ],
  ])('%j gives its formula', (options, wanted) => {
    expect(
      largestDifference(
        audioOfLevels([
          [0, 2],
          [2, 8],
        ])
          .normalize(options)
          .toPlanar(),
        wanted.flat(),
      ),
    ).toBeLessThan(1e-15)
  })

  test.each(['peak', 'rms', 'minmax', 'mean', 'median', 'zscore'])('%s leaves silence as it is', (method) => {
    const options = { method, ...{ rms: { target: 0.1 }, minmax: { min: 0.5 } }[method] }
    for (const dtype of method === 'zscore' ? ['f32'] : ['u8', 'f32']) {
      const quiet = audioOfLevels([[0, 0, 0]], dtype)
      expect(quiet.normalize(options).equals(quiet)).toBe(true)
    }
  })

  test('works at both ends of the floats', () => {
    expect(levelsOf(audioOfLevels([[1e-45, 0]], 'f32').normalize())).toEqual([[1, 0]])
    expect(levelsOf(audioOfLevels([[3e38, -3e38]], 'f32').normalize({ method: 'minmax' }))).toEqual([[1, -1]])
    expect(levelsOf(audioOfLevels([[1e-200, -1e-200]]).normalize({ method: 'rms', target: 1 }))).toEqual([[1, -1]])
  })

  test('refuses what it cannot honour', () => {
    const audio = audioOfLevels([[0.5, 0.5]], 'i16')
    expectFailure(() => audio.normalize({ method: 'zscore' }), 'MismatchError', /convert/)
    expectFailure(() => audio.normalize({ method: 'minmax' }), 'InvariantError', /divide by zero/)
    for (const options of [
      { method: 'rms' },
      { target: 1, targetDb: 0 },
      { target: 0 },
      { min: 0 },
      { method: 'minmax', min: 1 },
    ]) {
      expectFailure(() => audio.normalize(options), 'ParameterError', /^normalize: /)
    }
  })
})

describe('trim and slice', () => {
  const audio = audioOfLevels([[0, 1, 2, 3, 4]], 'f64', 10)

  test('round seconds to the nearest frame, and are half-open', () => {
    expect(levelsOf(audio.trim(0.14, 0.36))).toEqual([[1, 2, 3]])
    expect(levelsOf(audio.slice(1).slice(1, 3))).toEqual([[2, 3]])
  })

  test.each([[0.5], [-0.1], [0, 0.6], [0.2, 0.2], [0.3, 0.1], [0.11, 0.12], [0, Infinity]])(
    'trim(%s, %s) is an error',
    (...range) => {
      expectFailure(() => audio.trim(...range), 'ParameterError', /^trim: /)
    },
  )
})
