import { designFilter, designFir } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, largestDifference, randomLevels } from '../../support/audio.js'
import { scipy } from './scipy.js'

const FAMILIES = [
  { family: 'butterworth' },
  { family: 'bessel' },
  { family: 'chebyshev1', rippleDb: 1 },
  { family: 'chebyshev1', rippleDb: 0.05 },
  { family: 'chebyshev2', attenuationDb: 60 },
  { family: 'chebyshev2', attenuationDb: 25 },
  { family: 'elliptic', rippleDb: 1, attenuationDb: 60 },
  { family: 'elliptic', rippleDb: 0.1, attenuationDb: 100 },
]
const EDGES = [
  [48_000, [10, 200]],
  [8000, [700, 2900]],
  [44_100, [990, 1010]],
  [22_050, [9000, 11_000]],
  [96_000, [5000, 30_000]],
]
const BANDS = EDGES.flatMap(([sampleRate, pair]) => [
  ...pair.flatMap((cutoff) => ['lowpass', 'highpass'].map((type) => ({ type, cutoff, sampleRate }))),
  ...['bandpass', 'bandstop'].map((type) => ({ type, cutoff: pair, sampleRate })),
])
const ORDERS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
const x = randomLevels(200).map((level) => level / 2 + 0.2)

const filtered = (options, sampleRate, levels = x) =>
  audioOfLevels([levels], 'f64', sampleRate).filter(options).channelData(0)

/** Numerators are compared at their own scale, since the first carries the gain. */
const scaledRows = (sections, by) => sections.flatMap((row, i) => row.map((c, j) => (j < 3 ? c / by[i][0] : c)))

describe.each(FAMILIES)('%o', (family) => {
  const specifications = (orders, bands = BANDS) =>
    orders.flatMap((order) => bands.map((band) => ({ ...family, ...band, order })))

  test('has the sections of iirfilter', () => {
    const all = specifications([...ORDERS, 15, 16, ...(family.family === 'elliptic' ? [] : [23, 32])])
    scipy('[design(s) for s in given]', all).forEach((wanted, i) => {
      const error = largestDifference(scaledRows(designFilter(all[i]).sections, wanted), scaledRows(wanted, wanted))
      expect(error, JSON.stringify(all[i])).toBeLessThan(1e-10)
    })
  })

  test.each(['sosfilt', 'sosfiltfilt'])('filters as %s, up to the rounding in that', (name) => {
    // About a quarter of the rate the poles are symmetric, so their pairing is a tie that rounding decides.
    const tied = Object.entries({ lowpass: 4000, highpass: 4000, bandpass: [2000, 6000], bandstop: [2000, 6000] })
    const all = specifications(ORDERS, [
      ...BANDS,
      ...tied.map(([type, cutoff]) => ({ type, cutoff, sampleRate: 16_000 })),
    ])
    // SciPy's own error shows in how far its result moves when each a2 moves by its last bit.
    const both = `[signal.${name}(sos * [1, 1, 1, 1, 1, 1 - bit], given['x']) for bit in (0, 2.0 ** -53)]`
    const runs = scipy(`[${both} for sos in map(design, given['all'])]`, { all, x })
    const errors = runs.map(([wanted, moved], i) => {
      const { sampleRate, ...options } = all[i]
      const error = largestDifference(filtered({ ...options, zeroPhase: name === 'sosfiltfilt' }, sampleRate), wanted)
      // sosfiltfilt also solves for its first state, and loses digits as a denominator's sum nears zero.
      const sums = designFilter(all[i]).sections.map(([, , , a0, a1, a2]) => a0 + a1 + a2)
      const stateError = name === 'sosfiltfilt' ? 2 ** -53 / Math.min(...sums) : 0
      expect(error, JSON.stringify(all[i])).toBeLessThan(1e-9 + 10 * (largestDifference(wanted, moved) + stateError))
      return error
    })
    expect(errors.filter((error) => error < 1e-9).length / all.length).toBeGreaterThan(0.95)
  })

  test('has the response of sosfreqz', () => {
    const all = specifications([3, 8])
    const frequencies = [0, 5, 150, 1000, 3999, 4000]
    const gains = "signal.sosfreqz(design(s), np.array(given['frequencies'], float), fs=s['sampleRate'])[1]"
    scipy(`[${gains}.view(float) for s in given['all']]`, { all, frequencies }).forEach((wanted, i) => {
      const { magnitude, phase } = designFilter(all[i]).response(frequencies)
      const got = magnitude.flatMap((gain, k) => [gain * Math.cos(phase[k]), gain * Math.sin(phase[k])])
      expect(largestDifference(got, wanted), JSON.stringify(all[i])).toBeLessThan(1e-8)
    })
  })
})

test('zero phase matches sosfiltfilt wherever the ends fall among the blocks', () => {
  const options = { family: 'butterworth', type: 'highpass', order: 5, cutoff: 30 }
  const inputs = [19, 4059, 4060, 4061, 4077, 4078, 4079, 8192, 13_000].map((length) => randomLevels(length))
  const given = { inputs, s: { ...options, sampleRate: 8000 } }
  scipy("[signal.sosfiltfilt(design(given['s']), x) for x in given['inputs']]", given).forEach((wanted, i) =>
    expect(largestDifference(filtered({ ...options, zeroPhase: true }, 8000, inputs[i]), wanted)).toBeLessThan(1e-11),
  )
})

test('designFir has the taps of firwin', () => {
  const windows = ['hamming', 'hann', 'blackman', { name: 'kaiser', beta: 7 }]
  const all = windows.flatMap((window) =>
    BANDS.flatMap((band) =>
      [1, 11, 101, ...(/low|bandpass/.test(band.type) ? [64] : [])].map((taps) => ({ ...band, taps, window })),
    ),
  )
  const window = "s['window'] if isinstance(s['window'], str) else ('kaiser', s['window']['beta'])"
  const run = `[signal.firwin(s['taps'], s['cutoff'], window=${window}, pass_zero=s['type'], fs=s['sampleRate']) for s in given]`
  scipy(run, all).forEach((wanted, i) =>
    expect(largestDifference(designFir(all[i]), wanted), JSON.stringify(all[i])).toBeLessThan(1e-12),
  )
})

test('convolve equals fftconvolve in every mode, whichever is longer', () => {
  const lengths = [1, 2, 7, 64, 65, 3000, 20_001]
  const pairs = lengths.flatMap((a) => lengths.map((b) => [randomLevels(a, 1), randomLevels(b, 2)]))
  for (const mode of ['full', 'same', 'valid']) {
    scipy(`[signal.fftconvolve(a, b, '${mode}') for a, b in given]`, pairs).forEach((wanted, i) => {
      const got = audioOfLevels([pairs[i][0]]).convolve(pairs[i][1], { mode }).channelData(0)
      expect(largestDifference(got, wanted)).toBeLessThan(1e-12)
    })
  }
})
