import { expect, test } from 'vitest'
import { expectFailure, largestDifference, randomAudio } from '../support/audio.js'

const audio = randomAudio({ frames: 2000, dtype: 'f64' })
const NARROW = { fftSize: 32, hop: 16, bands: 40, scale: 'htk', norm: 'none' }

test("pcen follows librosa's formula, at the spectrogram's own rate and hop", () => {
  const mel = audio.melSpectrogram({ fftSize: 128, hop: 50, bands: 5 })
  const T = (0.4 * 8000) / 50
  const b = (Math.sqrt(1 + 4 * T * T) - 1) / (2 * T * T)
  for (let row = 0; row < 5; row++) {
    let M = 1
    const wanted = mel
      .row(row)
      .toArray()
      .map((S) => Math.sqrt(S / (1e-6 + (M = (1 - b) * M + b * S)) ** 0.98 + 2) - Math.SQRT2)
    expect(largestDifference(mel.pcen().row(row).toArray(), wanted)).toBeLessThan(1e-12)
  }
  expectFailure(() => mel.toDb().pcen(), 'MismatchError', /before toDb/)
})

test("with emptyBands: 'zero', every band is its triangle's sum, even of nothing", () => {
  const mel = audio.melSpectrogram({ ...NARROW, emptyBands: 'zero' })
  const power = audio.spectrogram({ fftSize: 32, hop: 16 })
  const edge = (index) => 700 * ((1 + 4000 / 700) ** (index / 41) - 1)
  for (let band = 0; band < 40; band++) {
    const [low, center, high] = [0, 1, 2].map((i) => edge(band + i))
    const weight = (hz) => Math.max(0, Math.min((hz - low) / (center - low), (high - hz) / (high - center)))
    const wanted = power.map((value, _, bin) => value * weight(250 * bin)).overRows('sum')
    expect(largestDifference(mel.row(band).toArray(), wanted.toArray())).toBeLessThan(1e-10)
  }
  expect(mel.row(0).max()).toBe(0)
})

test.each(['melSpectrogram', 'mfcc', 'onsetStrength', 'onsets', 'beats'])(
  '%s allows empty bands only when asked',
  (name) => {
    expect(JSON.stringify(audio[name]({ ...NARROW, emptyBands: 'zero' }))).not.toContain('null')
    expectFailure(() => audio[name](NARROW), 'ParameterError', /emptyBands: 'zero'/)
    expectFailure(() => audio[name]({ ...NARROW, bands: 1e9, emptyBands: 'zero' }), 'LimitError', /fewer bands/)
  },
)
