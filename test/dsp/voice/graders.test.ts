import { expect, test } from 'vitest'
import { backgroundGrader } from '../../../src/dsp/voice/background-grader.js'
import { bandPowers, bandRanges } from '../../../src/dsp/voice/bands.js'
import { evidenceOf } from '../../../src/dsp/voice/evidence.js'
import { FEATURES, voiceFeatures } from '../../../src/dsp/voice/features.js'
import { unpackWeights, VoiceNetwork } from '../../../src/dsp/voice/network.js'
import { VOICE_WEIGHTS } from '../../../src/dsp/voice/weights.js'
import { randomLevels } from '../../support/audio.js'

const range = (length) => Array.from({ length }, (_, i) => i)

function run(consumer, levels, size = levels.length) {
  for (let at = 0; at < levels.length; at += size) consumer.push([levels.subarray(at, at + size)])
  consumer.finish()
}

test('a stretch at a time, the background methods grade as they would the whole', () => {
  const sampleRate = 4000
  const noise = randomLevels(9973)
  const levels = new Float64Array(90 * sampleRate).map(
    (_, i) => noise[i % 9973] * 4 ** Math.sin(i / 2500 + Math.sin(i / 7001)),
  )
  const rows = []
  run(
    bandPowers('f64', sampleRate, (powers) => rows.push([...powers])),
    levels,
  )
  const bands = bandRanges(sampleRate).map((band, i) => ({ ...band, powers: Float64Array.from(rows, (row) => row[i]) }))
  const grades = []
  run(
    backgroundGrader({ dtype: 'f64', sampleRate }, 'combined', 'exact', (grade) => grades.push(grade)),
    levels,
    9001,
  )
  expect(grades).toEqual([...evidenceOf(bands, 'combined', 1e-10 / 2000)])
  expect(new Set(grades).size).toBe(3)
})

test('the features are the same bits in blocks of any size', () => {
  const levels = Float32Array.from(randomLevels(4321))
  const [whole, ...others] = [4321, 7, 320, 1001].map((size) => {
    const rows = []
    run(
      voiceFeatures('f32', 8000, (row) => rows.push([...row])),
      levels,
      size,
    )
    return rows
  })
  expect([whole.length, whole.flat().every(Number.isFinite)]).toEqual([55, true])
  for (const rows of others) expect(rows).toEqual(whole)
})

test('weights are signed bytes times their scale', () => {
  expect([...unpackWeights([{ scale: 0.5, bytes: '007f81ff' }])[0]]).toEqual([0, 63.5, -63.5, -0.5])
})

test('the network is its direct sums, whenever it is flushed', () => {
  const weights = unpackWeights(VOICE_WEIGHTS)
  expect(weights.map(({ length }) => length)).toEqual([24 * (FEATURES + 1), ...range(6).map(() => 24 * 73), 25])
  const values = randomLevels(300 * FEATURES)
  const rows = range(300).map((i) => Float32Array.from(values.slice(i * FEATURES, (i + 1) * FEATURES)))
  const zeros = (length) => new Array(length).fill(0)
  const dense = (layer, inputs, width) =>
    range(width).map((unit) => inputs.reduce((sum, x, i) => sum + x * layer[(i + 1) * width + unit], layer[unit]))
  let units = [...rows, ...range(25).map(() => zeros(FEATURES))].map((row) =>
    dense(weights[0], row, 24).map((x) => Math.max(0, x)),
  )
  for (const layer of range(6)) {
    units = units.map((own, i, all) => {
      const inputs = [2, 1, 0].flatMap((back) => all[i - back * 2 ** layer] ?? zeros(24))
      return dense(weights[layer + 1], inputs, 24).map((x, unit) => own[unit] + Math.max(0, x))
    })
  }
  const wanted = units.slice(25).map((row) => dense(weights[7], row, 1)[0])
  const [rarely, often] = [1000, 3].map((every) => {
    const scores = []
    const network = new VoiceNetwork(weights, (score) => scores.push(score))
    rows.forEach((row, i) => {
      network.add(row)
      if (i % every === 0) network.flush()
    })
    network.finish()
    return scores
  })
  expect(often).toEqual(rarely)
  expect(often).toHaveLength(300)
  expect(Math.max(...wanted.map((score, i) => Math.abs(score - often[i])))).toBeLessThan(1e-4)
})
