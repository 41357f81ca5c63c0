import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createResampler } from '../../../src/dsp/resample/resampler.js'
import { largestGap, noise } from '../fft/oracle.js'

const SPECS = [
  { quality: 'fast', dtype: 'f32', band: 0.8, floorDb: -90 },
  { quality: 'high', dtype: 'f32', band: 0.91, floorDb: -125 },
  { quality: 'high', dtype: 'f64', band: 0.91, floorDb: -125 },
  { quality: 'best', dtype: 'f64', band: 0.91, floorDb: -170 },
]
/** Frames at the lower rate that the filter needs to settle. */
const SETTLING = 160

function resample(samples, from, to, { quality, dtype }) {
  const plane = new (dtype === 'f32' ? Float32Array : Float64Array)(samples)
  return createResampler({ from, to, quality, dtype, channelCount: 1 }).push([plane], true).planes[0]
}

function sampled(length, levelAt) {
  const samples = new Float64Array(length)
  for (let i = 0; i < length; i++) samples[i] = levelAt(i)
  return samples
}

/** Resamples a tone at `share` of the lower Nyquist frequency, and compares it with the tone at the new rate. */
function expectClean(from, to, spec, share) {
  const lower = Math.min(from, to)
  if (share * lower >= from) return
  const toneAt = (rate) => (i) => Math.sin(Math.PI * (((share * lower * i) / rate) % 2) + 0.7)
  const span = Math.max(from, to) / lower > 8 ? 500 : 3000
  const output = resample(sampled(Math.ceil((span * from) / lower), toneAt(from)), from, to, spec)
  const edge = Math.ceil((SETTLING * to) / lower)
  const actual = output.subarray(edge, -edge)
  const ideal = sampled(output.length, toneAt(to)).subarray(edge, -edge)
  const mean = (term) => ideal.reduce((sum, x, i) => sum + term(actual[i], x), 0) / ideal.length
  const gain = share < 1 ? mean((y, x) => y * x) / mean((_, x) => x * x) : 0
  const label = `${from}:${to} at ${share}`
  if (share <= spec.band) expect(Math.abs(20 * Math.log10(gain)), label).toBeLessThan(0.01)
  expect(10 * Math.log10(2 * mean((y, x) => (y - gain * x) ** 2)), label).toBeLessThan(spec.floorDb)
}

describe.each(SPECS)('$quality in $dtype', (spec) => {
  it.each([
    [44100, 48000],
    [44100, 16000],
    [8000, 44100],
    [192000, 8000],
    [44100, 44101],
    [96001, 7919],
    [1009, 48000],
    [48000, 1009],
  ])('is flat in its band and clean at every frequency from %i to %i', (from, to) => {
    for (const share of [0, 0.3, 0.79, spec.band, 0.9, 0.95, 0.999, 1, 1.001, 1.1, 2.53, 23.9])
      expectClean(from, to, spec, share)
  })

  it('is flat and clean for any rates and tone', () => {
    const rate = fc.integer({ min: 4000, max: 200_000 })
    fc.assert(
      fc.property(rate, rate, fc.integer({ min: 0, max: 1500 }), (from, to, share) =>
        expectClean(from, to, spec, share / 1000),
      ),
      { numRuns: 25 },
    )
  })
})

it.each([
  [1, 48000],
  [48000, 1],
  [4294967291, 4294967279],
  [2 ** 53 - 1, 2 ** 51 + 1],
])('a smooth pulse keeps its shape and place from %i to %i', (from, to) => {
  const lower = Math.min(from, to)
  const pulseAt = (rate) => (i) => Math.exp(-((((i * lower) / rate - 20) / 4) ** 2))
  const output = resample(sampled(Math.ceil((40 * from) / lower), pulseAt(from)), from, to, SPECS[3])
  expect(largestGap(output, sampled(output.length, pulseAt(to)))).toBeLessThan(3e-9)
})

it.each([
  [44100, 48000],
  [44100, 44101],
  [48000, 1009],
  [48000, 7],
])('the audio counts as silent beyond both ends, from %i to %i', (from, to) => {
  const samples = noise(5000)
  const padded = new Float64Array(2 * from + samples.length)
  padded.set(samples, from)
  const output = resample(samples, from, to, SPECS[3])
  expect(largestGap(output, resample(padded, from, to, SPECS[3]).subarray(to, to + output.length))).toBeLessThan(3e-9)
})
