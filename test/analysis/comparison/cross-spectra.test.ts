import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DTYPES, expectFailure, largestDifference, levelsOf, randomAudio } from '../../support/audio.js'
import { sum } from '../acoustics/signals.js'

/** Welch's cross density by a direct DFT, as [re, im] for each bin. */
function directCsd(x, y, { segmentSize, overlap, fftSize, detrend }) {
  const weights = Array.from({ length: segmentSize }, (_, i) => 0.54 - 0.46 * Math.cos((2 * Math.PI * i) / segmentSize))
  const hop = segmentSize - overlap
  const starts = Array.from({ length: 1 + Math.floor((x.length - segmentSize) / hop) }, (_, i) => i * hop)
  return Array.from({ length: (fftSize >> 1) + 1 }, (_, bin) => {
    const products = starts.map((start) => {
      const [[a, b], [c, d]] = [x, y].map((levels) => {
        const segment = levels.slice(start, start + segmentSize)
        const mean = detrend ? sum(segment) / segmentSize : 0
        const angle = (-2 * Math.PI * bin) / fftSize
        return [Math.cos, Math.sin].map((wave) =>
          sum(segment.map((level, i) => (level - mean) * weights[i] * wave(angle * i))),
        )
      })
      return [a * c + b * d, a * d - b * c]
    })
    const sides = bin === 0 || 2 * bin === fftSize ? 1 : 2
    const scale = sides / (starts.length * 8000 * sum(weights.map((weight) => weight * weight)))
    return [0, 1].map((part) => scale * sum(products.map((product) => product[part])))
  })
}

const partsOf = ({ magnitude, phase }) =>
  Array.from(phase.toArray()).flatMap((angle, bin) =>
    [Math.cos, Math.sin].map((wave) => magnitude.toArray()[bin] * wave(angle)),
  )

test('all three equal a direct DFT', () => {
  const dtypes = fc.constantFrom(...DTYPES)
  const same = fc.property(
    dtypes,
    dtypes,
    fc.integer({ min: 4, max: 33 }),
    fc.nat(3),
    fc.nat(5),
    fc.boolean(),
    (first, second, segmentSize, overlap, padding, detrend) => {
      const x = randomAudio({ frames: 150, dtype: first })
      const y = randomAudio({ frames: 150, dtype: second, channels: 2, seed: 2 })
      const options = { segmentSize, overlap, fftSize: segmentSize + padding, detrend, window: 'hamming', channel: 1 }
      const [a, b] = [levelsOf(x)[0], levelsOf(y)[1]]
      const [cross, aa, bb] = [
        [a, b],
        [a, a],
        [b, b],
      ].map((pair) => directCsd(...pair, options))
      const gains = cross.flatMap((parts, bin) => parts.map((part) => part / aa[bin][0]))
      const shares = cross.map(([re, im], bin) => (re * re + im * im) / aa[bin][0] / bb[bin][0])
      expect(largestDifference(partsOf(x.crossSpectrum(y, options)), cross.flat())).toBeLessThan(1e-15)
      expect(largestDifference(partsOf(y.transferFunction(x, options)), gains)).toBeLessThan(1e-10)
      expect(largestDifference(x.coherence(y, options).toArray(), shares)).toBeLessThan(1e-10)
    },
  )
  fc.assert(same, { seed: 5, numRuns: 25 })
})

test('a silent input gives NaN, not a number that looks measured', () => {
  const audio = randomAudio({ frames: 600 })
  const { magnitude, phase } = audio.transferFunction(audio.scale(0))
  const values = [magnitude, phase, audio.coherence(audio.scale(0))].flatMap((result) => [...result.toArray()])
  expect(new Set(values)).toEqual(new Set([NaN]))
})

test('mismatches name their fix', () => {
  const audio = randomAudio({ frames: 600 })
  expectFailure(() => audio.coherence(audio.take(500)), 'MismatchError', /fitFrames/)
  expectFailure(() => audio.coherence(randomAudio({ frames: 600, sampleRate: 100 })), 'MismatchError', /resample/)
  expectFailure(() => audio.coherence(randomAudio({ frames: 600, channels: 2 })), 'MismatchError', /channel/)
  expectFailure(() => audio.coherence(audio, { segmentSize: 601 }), 'MismatchError', /segmentSize/)
})
