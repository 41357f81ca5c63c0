import { sine } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, levelsOf, randomAudio, randomLevels } from '../../support/audio.js'
import { dft, directMagnitudes, expectClose, hann, range, rowMajor, sum, windowsOf } from '../oracles.js'

const noise = randomAudio({ frames: 500, dtype: 'f64' })
const [levels] = levelsOf(noise)

describe.each([
  { fftSize: 128, hop: 50 },
  { fftSize: 131, hop: 64, center: false },
])('with windows of %o', (windows) => {
  const magnitudes = directMagnitudes(levels, windows)
  const hzOf = (bin) => (bin * 8000) / windows.fftSize
  const meanOf = (bins, of) => sum(bins.map((value, bin) => value * of(hzOf(bin)))) / sum(bins)

  test('centroid, bandwidth, rolloff and flatness follow their formulas', () => {
    const centroidOf = (bins) => meanOf(bins, (hz) => hz)
    const bandwidthOf = (bins) => Math.sqrt(meanOf(bins, (hz) => (hz - centroidOf(bins)) ** 2))
    const rolloffOf = (bins) => hzOf(bins.findIndex((_, bin) => sum(bins.slice(0, bin + 1)) >= 0.3 * sum(bins)))
    const flatnessOf = (bins) =>
      Math.exp(sum(bins.map((value) => 2 * Math.log(value))) / bins.length) /
      (sum(bins.map((value) => value ** 2)) / bins.length)
    expectClose(noise.spectralCentroid(windows), magnitudes.map(centroidOf))
    expectClose(noise.spectralBandwidth(windows), magnitudes.map(bandwidthOf))
    expectClose(noise.spectralRolloff({ ...windows, fraction: 0.3 }), magnitudes.map(rolloffOf))
    expectClose(noise.spectralFlatness(windows), magnitudes.map(flatnessOf))
  })

  test('contrast is the ratio of the sorted ends of each band', () => {
    const contrastOf = (bins, [low, high]) => {
      const inside = range(bins.length).filter((bin) => hzOf(bin + 1) >= low && hzOf(bin) <= high)
      const sorted = inside
        .slice(0, high === Infinity ? undefined : -1)
        .map((bin) => bins[bin])
        .sort((a, b) => a - b)
      const count = Math.round(0.33 * inside.length)
      return 10 * Math.log10(sum(sorted.slice(-count)) / sum(sorted.slice(0, count)))
    }
    const wanted = magnitudes.map((bins) =>
      [
        [0, 700],
        [700, 1400],
        [1400, Infinity],
      ].map((band) => contrastOf(bins, band)),
    )
    expectClose(noise.spectralContrast({ ...windows, fMin: 700, octaves: 2, fraction: 0.33 }), rowMajor(wanted))
  })

  test('mel bands are triangles, and MFCCs the liftered cosine transform of their levels', () => {
    const [low, high] = [100, 3500].map((hz) => Math.log(1 + hz / 700))
    const edges = range(12).map((i) => 700 * (Math.exp(low + (i * (high - low)) / 11) - 1))
    const weightOf = ([a, b, c], hz) => (Math.max(0, Math.min((hz - a) / (b - a), (c - hz) / (c - b))) * 2) / (c - a)
    const mel = magnitudes.map((bins) =>
      range(10).map((band) => sum(bins.map((value, bin) => value ** 2 * weightOf(edges.slice(band), hzOf(bin))))),
    )
    const options = { ...windows, bands: 10, fMin: 100, fMax: 3500, scale: 'htk' }
    expectClose(noise.melSpectrogram(options), rowMajor(mel))
    expectClose(noise.melSpectrogram(options).frequencies, edges.slice(1, -1))

    const coefficientOf = (bands, k) =>
      Math.sqrt((k ? 2 : 1) / 10) *
      (1 + 3 * Math.sin((Math.PI * (k + 1)) / 6)) *
      sum(bands.map((power, band) => 10 * Math.log10(power) * Math.cos((Math.PI * k * (band + 0.5)) / 10)))
    const wanted = mel.map((bands) => range(7).map((k) => coefficientOf(bands, k)))
    expectClose(noise.mfcc({ ...options, coefficients: 7, lifter: 6 }), rowMajor(wanted))
  })

  test('RMS and zero crossings follow their formulas', () => {
    const { fftSize, ...placing } = windows
    const rms = windowsOf(levels, windows).map((window) => Math.sqrt(sum(window.map((level) => level ** 2)) / fftSize))
    const crossings = windowsOf(levels, { ...windows, padMode: 'edge' }).map(
      (window) => window.filter((level, i) => i > 0 && level < 0 !== window[i - 1] < 0).length / fftSize,
    )
    expectClose(noise.rmsSeries(windows), rms)
    expectClose(noise.rmsSeries({ ...placing, windowSize: fftSize }), rms)
    expectClose(noise.zeroCrossingSeries(windows), crossings, 0)
  })

  test.each([1, 2])('a spectrogram of power %i gives the features of its audio', (power) => {
    const stored = noise.spectrogram({ ...windows, power })
    const features = {
      spectralCentroid: {},
      spectralBandwidth: {},
      spectralFlatness: {},
      spectralRolloff: { fraction: 0.5 },
      spectralContrast: { octaves: 2 },
      chroma: {},
      onsetStrength: { bands: 8 },
    }
    for (const [name, options] of Object.entries(features)) {
      expectClose(stored[name](options), noise[name]({ ...windows, ...options }).toArray())
    }
    expectClose(stored.toMel({ bands: 8 }), noise.melSpectrogram({ ...windows, bands: 8, power }).toArray())
  })

  test('a mel spectrogram gives the MFCCs of its audio, before or after toDb', () => {
    const [mel, wanted] = [
      noise.melSpectrogram({ ...windows, bands: 8 }),
      noise.mfcc({ ...windows, bands: 8 }).toArray(),
    ]
    expectClose(mel.mfcc(), wanted)
    expectClose(mel.toDb().mfcc(), wanted)
  })
})

test('levels within 1e-10 of zero cross nothing', () => {
  const audio = audioOfLevels([[1e-10, -1e-10, 1e-10, -2e-10]])
  expect([...audio.zeroCrossingSeries({ windowSize: 4, center: false }).toArray()]).toEqual([0.25])
})

describe('toDb', () => {
  /** A spectrogram that holds the magnitudes of these levels. */
  const holding = (values, dtype, power) => audioOfLevels([values], dtype).spectrogram({ fftSize: 1, power })

  test.each([
    ['f32', 1e-7],
    ['f64', 1e-15],
  ])('is 20 log10 of magnitudes over their whole range in %s', (dtype, tolerance) => {
    const magnitudes = holding(
      randomLevels(5001).map((level) => 10 ** (15 * level)),
      dtype,
      1,
    )
    const wanted = Array.from(magnitudes.toArray(), (value) => 20 * Math.log10(value))
    expectClose(magnitudes.toDb({ topDb: null, minDb: -400 }), wanted, tolerance)
  })

  test.each([
    [{}, [20, 0, -60, -60]],
    [{ ref: 'max' }, [0, -20, -80, -80]],
    [{ ref: 0.01, topDb: Infinity }, [40, 20, -60, -80]],
    [{ topDb: 500, minDb: -200 }, [20, 0, -80, -200]],
  ])('with %o gives %o', (options, wanted) => {
    expectClose(holding([10, 1, 1e-4, 0], 'f64', 2).toDb(options), wanted)
  })
})

test('delta is the derivative of a line or a parabola, up to the ends', () => {
  const series = (of) => audioOfLevels([range(20).map(of)]).rmsSeries({ windowSize: 1, hop: 1 })
  expectClose(series((i) => 1 + 0.5 * i).delta(), range(20).fill(0.5))
  expectClose(series((i) => 3 * i * i).delta({ width: 5, order: 2 }), range(20).fill(6))
  expectClose(
    series((i) => i * i).delta({ width: 5 }),
    range(20).map((i) => 2 * Math.min(17, Math.max(2, i))),
  )
})

describe('the whole clip', () => {
  const lengths = fc.integer({ min: 1, max: 70 })
  const oneSided = (bins, size) => bins.map((value, bin) => (bin === 0 || 2 * bin === size ? value : 2 * value))

  test('spectrum is the one-sided DFT over the sum of the window', () => {
    fc.assert(
      fc.property(lengths, fc.nat(9), (frames, padding) => {
        const [values, taper, fftSize] = [randomLevels(frames), hann(frames), frames + padding]
        const bins = dft(range(fftSize).map((i) => (i < frames ? values[i] * taper[i] : 0)))
        expectClose(
          audioOfLevels([values]).spectrum({ fftSize }),
          oneSided(
            bins.map((bin) => Math.hypot(...bin) / sum(taper)),
            fftSize,
          ),
        )
      }),
    )
  })

  test.each(['hann', 'rectangular', 'flatTop', 'kaiser'])('a long full-scale sine reads 1 under %s', (window) => {
    const spectrum = sine({ frequency: 1000, frames: 280_000, sampleRate: 8000 }).spectrum({ window })
    expect(spectrum.peakFrequency()).toBe(1000)
    expect(spectrum.toArray()[35_000]).toBeCloseTo(1, 5)
    expect(spectrum.toDb().toArray()[35_000]).toBeCloseTo(0, 4)
  })

  test('centroid and rolloff place two tones by their amplitudes', () => {
    const tone = (frequency, amplitude) => sine({ frequency, amplitude, duration: 0.1, sampleRate: 8000, dtype: 'f64' })
    const spectrum = tone(1000, 0.6).add(tone(3000, 0.2)).spectrum({ window: 'rectangular' })
    expect(spectrum.centroid()).toBeCloseTo(1500, 6)
    expect([spectrum.rolloff(), spectrum.rolloff({ fraction: 0.7 })]).toEqual([3000, 1000])
    expect(spectrum.sliceFrequency(2000).centroid()).toBeCloseTo(3000, 6)
  })

  test.each([true, false])('psd is the mean periodogram, with detrend %s', (detrend) => {
    const taper = hann(45)
    const periodograms = windowsOf(levels, { fftSize: 45, hop: 35, center: false }).map((segment) => {
      const tapered = segment.map((level, i) => (level - (detrend ? sum(segment) / 45 : 0)) * taper[i])
      return dft([...tapered, 0, 0, 0]).map(
        ([re, im]) => (re * re + im * im) / 8000 / sum(taper.map((weight) => weight ** 2)),
      )
    })
    const mean = range(25).map((bin) => sum(periodograms.map((bins) => bins[bin])) / periodograms.length)
    expectClose(noise.psd({ segmentSize: 45, overlap: 10, fftSize: 48, detrend }), oneSided(mean, 48))
  })

  test('envelope is the magnitude of the positive frequencies', () => {
    fc.assert(
      fc.property(lengths, (frames) => {
        const values = randomLevels(frames)
        const [bins, gains] = [dft(values), oneSided(range(frames).fill(1 / frames), frames)]
        const wanted = values.map((level, i) => {
          const angleOf = (bin) => (2 * Math.PI * bin * i) / frames
          return Math.hypot(
            level,
            sum(bins.map(([re, im], bin) => gains[bin] * (re * Math.sin(angleOf(bin)) + im * Math.cos(angleOf(bin))))),
          )
        })
        expectClose(audioOfLevels([values]).envelope().channelData(0), wanted)
      }),
    )
  })
})
