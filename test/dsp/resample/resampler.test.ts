import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DTYPE_NAMES, DTYPES, silentPlane } from '../../../src/base/dtype.js'
import { createResampler, resampledLength } from '../../../src/dsp/resample/resampler.js'
import { largestGap, noise } from '../fft/oracle.js'

const PAIRS = [
  [44100, 48000],
  [48000, 16000],
  [8000, 44100],
  [44100, 44101],
  [44101, 8000],
  [48000, 101],
]

const resampler = (from, to, dtype, channelCount = 1) =>
  createResampler({ from, to, quality: 'high', dtype, channelCount })

/** Pushes the planes in chunks of the given sizes, over and over, then an empty last push. */
function inChunks(processor, planes, sizes) {
  const outputs = []
  for (let start = 0, turn = 0; start < planes[0].length; turn++) {
    const end = start + sizes[turn % sizes.length]
    outputs.push(
      processor.push(
        planes.map((plane) => plane.subarray(start, end)),
        false,
      ),
    )
    start = end
  }
  outputs.push(
    processor.push(
      planes.map((plane) => plane.subarray(0, 0)),
      true,
    ),
  )
  return planes.map((_, channel) => outputs.flatMap((output) => [...output.planes[channel]]))
}

describe.each(PAIRS)('from %i to %i', (from, to) => {
  const planes = [1, 2].map((seed) => Float32Array.from(noise(to < 1000 ? 700_000 : 20_000, seed)))

  it.each([[[1, 0, 1, 997]], [[4096]], [[12_345, 0]]])(
    'pushes of %j frames give the bits of a single push',
    (sizes) => {
      const whole = resampler(from, to, 'f32', 2).push(planes, true).planes
      inChunks(resampler(from, to, 'f32', 2), planes, sizes).forEach((plane, channel) =>
        expect(largestGap(plane, whole[channel])).toBe(0),
      )
    },
  )

  it('each channel comes out as it would alone', () => {
    const together = resampler(from, to, 'f32', 2).push(planes, true).planes[1]
    expect(largestGap(together, resampler(from, to, 'f32').push([planes[1]], true).planes[0])).toBe(0)
  })

  it('one frame gives the peak of a sinc, whose band ends midway down the fall', () => {
    const [output] = resampler(from, to, 'f64').push([Float64Array.of(1)], true).planes
    expect(output.length).toBe(Math.ceil(to / from))
    expect(output[0] / Math.min(1, to / from)).toBeCloseTo(0.95, 4)
  })

  it('no frames give no frames', () => {
    expect(resampler(from, to, 'i16').push([new Int16Array(0)], true).planes).toEqual([new Int16Array(0)])
  })
})

it('frame-by-frame pushes give the bits of a single push', () => {
  const planes = [noise(5000)]
  const [whole] = resampler(44100, 44101, 'f64').push(planes, true).planes
  expect(largestGap(inChunks(resampler(44100, 44101, 'f64'), planes, [1])[0], whole)).toBe(0)
})

it('two resamplers can take turns', () => {
  const plane = noise(12_000)
  const [first, second] = [resampler(3, 2, 'f64'), resampler(3, 2, 'f64')]
  const head = first.push([plane.subarray(0, 7000)], false).planes[0]
  second.push([noise(9000, 5)], false)
  const tail = first.push([plane.subarray(7000)], true).planes[0]
  expect(head.length).toBeGreaterThan(0)
  expect(largestGap([...head, ...tail], resampler(3, 2, 'f64').push([plane], true).planes[0])).toBe(0)
})

it('the length is ceil(frames × to / from), and that many frames come out', () => {
  const rate = fc.integer({ min: 1000, max: 100_000 })
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), rate, rate, (frames, from, to) => {
      const expected = Math.floor((frames * to + from - 1) / from)
      expect(resampledLength(frames, from, to)).toBe(expected)
      expect(resampler(from, to, 'f32').push([new Float32Array(frames)], true).planes[0].length).toBe(expected)
    }),
    { numRuns: 40 },
  )
})

it('the length is exact where floating point is not', () => {
  // (2^30 + 1)² / 2^30 is 2^30 + 2 + 2^-30.
  expect(resampledLength(2 ** 30 + 1, 2 ** 30, 2 ** 30 + 1)).toBe(2 ** 30 + 3)
})

describe.each(DTYPE_NAMES)('%s', (dtype) => {
  const { Array: Samples, fullScale, center, isFloat, max, min } = DTYPES[dtype]

  it('keeps its dtype, and is the f64 result to within rounding', () => {
    const plane = Samples.from(noise(3000), (level) => center + 0.3 * level * fullScale)
    const [exact] = resampler(44100, 48000, 'f64').push([Float64Array.from(plane, (raw) => raw - center)], true).planes
    const { planes, saturated } = resampler(44100, 48000, dtype).push([plane], true)
    expect(planes[0]).toBeInstanceOf(Samples)
    expect(saturated).toBe(0)
    expect(
      largestGap(
        planes[0],
        exact.map((raw) => raw + center),
      ),
    ).toBeLessThan(isFloat ? 3e-7 : 0.51)
  })

  it('keeps silence exact', () => {
    expect(resampler(44100, 44101, dtype).push([silentPlane(dtype, 100)], true).planes).toEqual([
      silentPlane(dtype, 101),
    ])
  })

  if (isFloat) return
  it('saturates the overshoot of a full-scale square wave, and counts it', () => {
    const plane = Samples.from({ length: 2000 }, (_, i) => (i % 100 < 50 ? max : min))
    const levels = Float64Array.from(plane, (raw) => (raw - center) / fullScale)
    const [exact] = resampler(2, 3, 'f64').push([levels], true).planes
    const { planes, saturated } = resampler(2, 3, dtype).push([plane], true)
    expect(saturated).toBe(exact.filter((level) => Math.abs(level) > 1).length)
    expect(
      largestGap(
        planes[0],
        exact.map((level) => Math.min(max, Math.max(min, level * fullScale + center))),
      ),
    ).toBeLessThan(0.52)
  })
})
