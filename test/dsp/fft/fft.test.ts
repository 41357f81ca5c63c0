import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  bytesFor,
  complexFftPlan,
  fft,
  ifft,
  irfft,
  nextFastSize,
  realFftPlan,
  rfft,
} from '../../../src/dsp/fft/index.js'
import { withWorkspace } from '../../../src/kernels/workspace.js'
import { directDft, largestGap, noise } from './oracle.js'

const range = (length) => Array.from({ length }, (_, i) => i)
const SMALL = range(130).map((i) => i + 1)
const LARGE = [400, 1009, 2018, 2048, 2187, 2401, 3125, 4410, 11025, 44100, 65537, 100003, 131074]
const someBins = (count) => (count <= 130 ? range(count) : range(24).map((i) => Math.round((i * (count - 1)) / 23)))

describe.each([
  ['f32', 2e-6],
  ['f64', 4e-14],
])('in %s', (precision, tolerance) => {
  function expectDft(actual, signal, count) {
    const bins = someBins(count)
    const expected = directDft(signal, bins)
    expect(actual.re.length).toBe(count)
    for (const part of ['re', 'im']) {
      const gap = largestGap(
        bins.map((bin) => actual[part][bin]),
        expected[part],
      )
      expect(gap / Math.sqrt(signal.re.length), `size ${signal.re.length}`).toBeLessThan(tolerance)
    }
  }

  it.each([
    ['every size up to 130', SMALL],
    ['large and awkward sizes', LARGE],
  ])('transforms equal the direct DFT and are undone by their inverses at %s', (_, sizes) => {
    for (const size of sizes) {
      const signal = { re: noise(size, size), im: noise(size, -size) }
      const spectrum = fft(signal, precision)
      expectDft(spectrum, signal, size)
      const back = ifft(spectrum, precision)
      expect(Math.max(largestGap(back.re, signal.re), largestGap(back.im, signal.im)), `size ${size}`).toBeLessThan(
        tolerance,
      )

      const bins = rfft(signal.re, precision)
      expectDft(bins, { re: signal.re, im: new Float64Array(size) }, (size >> 1) + 1)
      expect(largestGap(irfft(bins, precision, size), signal.re), `size ${size}`).toBeLessThan(tolerance)
    }
  })

  it('the real inverse ignores the imaginary parts at 0 Hz and at Nyquist', () => {
    expect([...irfft({ re: [4, 0, 0], im: [9, 0, 9] }, precision, 4)]).toEqual([1, 1, 1, 1])
    expect(largestGap(irfft({ re: [3, 0], im: [9, 0] }, precision, 3), [1, 1, 1])).toBeLessThan(tolerance)
  })

  it('a real transform changes nothing but its target, wherever its arrays start', () => {
    for (const size of [...SMALL, 400, 441, 1009]) {
      const plan = realFftPlan(size, precision)
      withWorkspace(plan.workspaceBytes, (workspace) => {
        const real = plan.bind(workspace)
        const before = noise(2 * size + 2 * plan.binCount + 9)
        const start = workspace.upload(precision, before)
        const all = workspace.view(precision, start, before.length)
        const [re, im] = [1, 1 + plan.binCount]
        const [output, input] = [im + plan.binCount, im + plan.binCount + size]
        const at = (index) => start + index * all.BYTES_PER_ELEMENT
        real.forward(at(input), at(re), at(im))
        real.inverse(at(re), at(im), at(output))
        const expected = before.slice()
        const bins = rfft(before.subarray(input, input + size), precision)
        expected.set(bins.re, re)
        expected.set(bins.im, im)
        expected.set(irfft(bins, precision, size), output)
        expect(largestGap(all, expected), `size ${size}`).toBe(0)
      })
    }
  })

  it('binding takes no more than the plan says', () => {
    for (const plan of [1, 2, 15, 22, 2048, 10007, 100003].flatMap((size) => [
      realFftPlan(size, precision),
      complexFftPlan(size, precision),
    ])) {
      withWorkspace(plan.workspaceBytes, (workspace) => {
        const free = workspace.freeBytes
        plan.bind(workspace)
        expect(free - workspace.freeBytes).toBeLessThanOrEqual(plan.workspaceBytes)
      })
    }
  })

  it.each([
    ['complexMultiply', (a, b, c, d) => [a * c - b * d, a * d + b * c]],
    ['complexMultiplyConjugate', (a, b, c, d) => [a * c + b * d, b * c - a * d]],
    ['complexMultiplyAdd', (a, b, c, d) => [a + a * c - b * d, b + a * d + b * c]],
  ])('%s follows its formula in place, at every tail length', (name, formula) => {
    for (const count of range(12)) {
      withWorkspace(bytesFor(precision, 4 * count), (workspace) => {
        const parts = range(4).map((seed) => noise(count + 1, seed))
        const pointers = parts.map((part) => workspace.upload(precision, part))
        workspace.kernels[precision][name](...pointers, pointers[0], pointers[1], count)
        for (const side of [0, 1]) {
          const expected = parts[side].map((old, i) =>
            i < count ? formula(...parts.map((part) => part[i]))[side] : old,
          )
          expect(largestGap(workspace.view(precision, pointers[side], count + 1), expected)).toBeLessThan(tolerance)
        }
      })
    }
  })
})

it('rfft cuts or pads its input to the size', () => {
  expect([...rfft([1], 'f64', 4).re]).toEqual([1, 1, 1])
  expect([...rfft([1, 2, 3], 'f64', 2).re]).toEqual([3, -1])
})

it.each([0, -4, 1.5, NaN, Infinity])('a size of %s is refused', (size) => {
  expect(() => realFftPlan(size, 'f32')).toThrow(`not ${size}`)
  expect(() => complexFftPlan(size, 'f32')).toThrow(`not ${size}`)
})

it('nextFastSize is the next multiple of 8 with no prime factor above 7', () => {
  const isFast = (size) => size % 8 === 0 && 210n ** 20n % BigInt(size) === 0n
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 100_000 }), (least) => {
      let expected = least
      while (!isFast(expected)) expected++
      expect(nextFastSize(least)).toBe(expected)
    }),
  )
})
