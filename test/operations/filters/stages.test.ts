import { describe, expect, test } from 'vitest'
import * as butterworth from '../../../src/operations/filters/butterworth.js'
import * as equalizers from '../../../src/operations/filters/equalize.js'
import { filterStage } from '../../../src/operations/filters/filter.js'
import { firStage } from '../../../src/operations/filters/fir.js'
import { pushInPieces, sameBits } from '../../dsp/filters/oracle.js'
import { audioOfLevels, expectFailure, randomAudio, randomLevels } from '../../support/audio.js'

const stages = { ...butterworth, ...equalizers, filterStage, firStage }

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
  test.each(['i16', 'f32', 'f64'])('gives the same %s bits and saturation however the input is cut', (dtype) => {
    const channels = [1, 2, 3].map((seed) => [-0, -0, ...randomLevels(3000, seed), ...new Array(6000).fill(-0)])
    const audio = audioOfLevels(channels, dtype)
    const whole = audio[name](...args)
    for (const sizes of [[1, 0, 2, 3, 509], [4097]]) {
      const { planes, saturated } = pushInPieces(stages[`${name}Stage`](audio, ...args), audio.toChannels(), sizes)
      expect(sameBits(planes, whole.toChannels())).toBe(true)
      expect(saturated).toBe(whole.saturated)
    }
  })
})

test('a stage cannot have zero phase, and points to collect()', () => {
  const input = randomAudio({ frames: 1 })
  expectFailure(() => butterworth.lowpassStage(input, 100, { zeroPhase: true }), 'UnsupportedError', /collect\(\)/)
})
