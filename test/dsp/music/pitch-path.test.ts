import fc from 'fast-check'
import { expect, test } from 'vitest'
import { likeliestPath } from '../../../src/dsp/music/pitch-path.js'
import { range, sum } from '../../analysis/oracles.js'
import { randomLevels } from '../../support/audio.js'

const logOf = (probability) => Math.log(probability + 2.2250738585072014e-308)

/** The textbook search over the full transition matrix: the best score, among the paths that `allows` lets through. */
function bestScore(windows, binCount, reach, allows) {
  const weightOf = (from, to) => Math.max(0, 1 - Math.abs(from - to) / (reach + 1))
  const states = range(2 * binCount)
  const moves = states.map((from) =>
    states.map((to) => {
      const share =
        weightOf(from % binCount, to % binCount) / sum(range(binCount).map((bin) => weightOf(from % binCount, bin)))
      return logOf(share * (from < binCount === to < binCount ? 0.99 : 0.01))
    }),
  )
  let scores
  windows.forEach(({ bin, probability }, window) => {
    scores = states.map((to) => {
      if (!allows(window, to < binCount ? to : -1)) return -Infinity
      const seen = to >= binCount ? (1 - probability) / binCount : to === bin ? probability : 0
      return logOf(seen) + (scores ? Math.max(...scores.map((score, from) => score + moves[from][to])) : 0)
    })
  })
  return Math.max(...scores)
}

test('the path scores as well as the best of the full search', () => {
  const upTo = (max) => fc.integer({ min: 1, max })
  fc.assert(
    fc.property(upTo(30), upTo(19), fc.nat(22), upTo(1000), (count, binCount, reach, seed) => {
      const random = randomLevels(2 * count + 2, seed)
        .slice(2)
        .map(Math.abs)
      // A probability of 1 rules out silence, which can force a jump beyond reach.
      const windows = range(count).map((i) => ({
        bin: Math.floor(random[2 * i] * binCount),
        probability: Math.min(1, 1.3 * random[2 * i + 1]),
      }))
      const candidates = {
        starts: Int32Array.from(range(count + 1)),
        bins: Float64Array.from(windows, ({ bin }) => bin),
        probabilities: Float64Array.from(windows, ({ probability }) => probability),
      }
      const path = likeliestPath(candidates, binCount, reach)
      expect(bestScore(windows, binCount, reach, (window, bin) => bin === path[window])).toBeCloseTo(
        bestScore(windows, binCount, reach, () => true),
        8,
      )
    }),
  )
})
