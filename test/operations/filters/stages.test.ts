import { describe, expect, test } from 'vitest'
import * as butterworth from '../../../src/operations/filters/butterworth.js'
import * as equalizers from '../../../src/operations/filters/equalize.js'
import { filter } from '../../../src/operations/filters/filter.js'
import { fir } from '../../../src/operations/filters/fir.js'
import { sameBits } from '../../dsp/filters/oracle.js'
import { inputLike, runInBlocks } from '../../support/blocks.js'
import { audioOfLevels, expectFailure, randomAudio, randomLevels } from '../../support/audio.js'

const definitions = { ...butterworth, ...equalizers, filter, fir }

describe.each([
  ['filter', [{ family: 'elliptic', type: 'bandpass', order: 7, cutoff: [90, 900], rippleDb: 1, attenuationDb: 50 }]],
  ['lowpass', [3000, { order: 5 }]],
  ['highpass', [100, { order: 1 }]],
  ['bandpass', [100, 3000]],
  ['bandstop', [100, 300]],
  ['fir', [randomLevels(9)]],
  ['fir', [randomLevels(300)]],
  ['equalize', [[{ type: 'peak', frequency: 900, gainDb: 12 }]]],
  ['threeBandEq', [{ lowDb: 9, midDb: -3, highDb: 4 }]],
])('%s', (name, args) => {
  test.each(['i16', 'f32', 'f64'])('gives the same %s bits and saturation however the input is split', (dtype) => {
    const channels = [1, 2, 3].map((seed) => [-0, -0, ...randomLevels(3000, seed), ...new Array(6000).fill(-0)])
    const audio = audioOfLevels(channels, dtype)
    const whole = audio[name](...args)
    for (const sizes of [[1, 0, 2, 3, 509], [4097]]) {
      const { audio: got, saturated } = runInBlocks((input) => definitions[name](input, ...args), audio, sizes)
      expect(sameBits(got.toChannels(), whole.toChannels())).toBe(true)
      expect(saturated).toBe(whole.saturated)
    }
  })
})

test('a stream cannot have zero phase, and points to collect()', () => {
  const input = inputLike(randomAudio({ frames: 1 }))
  expectFailure(() => butterworth.lowpass(input, 100, { zeroPhase: true }), 'UnsupportedError', /collect\(\)/)
})
