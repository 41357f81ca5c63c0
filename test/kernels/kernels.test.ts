// Each kernel against plain scalar code, at lengths on both sides of every vector width and of the driver's block.
import { describe, expect, test } from 'vitest'
import { DTYPES as FACTS } from '../../src/base/dtype.js'
import { deinterleave, interleave } from '../../src/dsp/planes/interleave.js'
import { withBlockIo } from '../../src/kernels/block-io.js'
import * as math from '../../src/kernels/math.js'
import { withWorkspace } from '../../src/kernels/workspace.js'
import {
  DTYPES,
  EDGE_LENGTHS,
  expectFailure,
  largestDifference,
  levelOf,
  randomLevels,
  rawOf,
} from '../support/audio.js'

const GUARD = 77

describe.each(['f32', 'f64'])('%s kernels', (precision) => {
  const round = precision === 'f32' ? Math.fround : (x) => x

  /** Runs `check` at each length on two buffers, and sees that nothing was written past the first. */
  function atEachLength(check) {
    for (const count of EDGE_LENGTHS) {
      withBlockIo(precision, 0, (io) => {
        const [x, y] = [1, 2].map((seed) => randomLevels(count, seed).map(round))
        const [a, b] = [x, y].map((levels) => io.workspace.upload(precision, [...levels, GUARD]))
        check({ ...io.kernels, io, count, x, y, a, b, result: () => io.view(a, count) })
        expect(io.view(a, count + 1)[count]).toBe(GUARD)
      })
    }
  }

  test.each([
    ['scale', (k) => k.scale(k.a, k.count, 0.3), (x) => x * round(0.3)],
    ['remap', (k) => k.remap(k.a, k.count, 0.25, 3, 5, -1), (x) => round(round(round(x - 0.25) / 3) * 5) - 1],
    ['clamp', (k) => k.clamp(k.a, k.count, -0.5, 0.25), (x) => Math.min(0.25, Math.max(-0.5, x))],
    ['applyGains', (k) => k.applyGains(k.a, k.b, k.count), (x, y) => x * y],
    ['blendPair', (k) => k.blendPair(k.a, k.b, k.count, 5, -3), (x, y) => round(x * 5) + round(y * -3)],
    ['addScaled', (k) => k.addScaled(k.a, k.b, k.count, -3), (x, y) => x + round(y * -3)],
  ])('%s gives the bits of its formula', (_, call, formula) => {
    atEachLength((k) => {
      call(k)
      expect(
        largestDifference(
          k.result(),
          k.x.map((x, i) => round(formula(x, k.y[i]))),
        ),
      ).toBe(0)
    })
  })

  test('the statistics agree with plain loops', () => {
    atEachLength(({ io, count, x, a, extremes, sum, sumOfSquares, signChanges }) => {
      const result = io.workspace.allocate('f64', 2)
      extremes(a, count, result)
      expect([...io.workspace.view('f64', result, 2)]).toEqual([Math.min(...x), Math.max(...x)])
      expect(sum(a, count)).toBeCloseTo(
        x.reduce((total, level) => total + level),
        10,
      )
      expect(sumOfSquares(a, count, 0.5)).toBeCloseTo(
        x.reduce((total, level) => total + (level - 0.5) ** 2, 0),
        9,
      )
      expect(sumOfSquares(a, count, 0)).toBeCloseTo(
        x.reduce((total, level) => total + level ** 2, 0),
        9,
      )
      expect(signChanges(a, count)).toBe(x.filter((level, i) => i > 0 && level < 0 !== x[i - 1] < 0).length)
    })
  })

  test.each(DTYPES)('storing as %s follows the conversion rule, and loading undoes the scale', (dtype) => {
    atEachLength(({ io, count, x, a, scale, result }) => {
      scale(a, count, 2)
      const plane = new FACTS[dtype].Array(count)
      io.store(a, plane, dtype, 0, count)
      expect(
        largestDifference(
          plane,
          x.map((level) => rawOf(2 * level, dtype)),
        ),
      ).toBe(0)
      expect(io.saturated).toBe(FACTS[dtype].isFloat ? 0 : x.filter((level) => Math.abs(level) > 0.5).length)
      io.load(plane, dtype, 0, count, a)
      expect(
        largestDifference(
          result(),
          Array.from(plane, (raw) => round(levelOf(raw, dtype))),
        ),
      ).toBe(0)
    })
  })

  test('storing as i16 follows the rule when nothing is cut, ends and ties included', () => {
    atEachLength(({ io, count, x, a, result }) => {
      const levels = x.map((level, i) => [1, -1, 0.5 / 32_768, -1.5 / 32_768][i] ?? level)
      result().set(levels)
      const plane = new Int16Array(count)
      io.store(a, plane, 'i16', 0, count)
      expect([
        largestDifference(
          plane,
          levels.map((level) => rawOf(level, 'i16')),
        ),
        io.saturated,
      ]).toEqual([0, 0])
    })
  })

  test.each(DTYPES)('storing as %s refuses a non-finite level wherever it is', (dtype) => {
    for (const bad of [NaN, Infinity, -Infinity]) {
      for (let at = 0; at < 40; at++) {
        withBlockIo(precision, 0, (io) => {
          const levels = io.workspace.upload(precision, new Array(40).fill(0).with(at, bad))
          expectFailure(() => io.store(levels, new FACTS[dtype].Array(40), dtype, 0, 40), 'InvariantError', String(bad))
        })
      }
    }
  })

  test('loading gives silence outside the plane', () => {
    withBlockIo(precision, 0, (io) => {
      const load = (start) => {
        const levels = io.workspace.upload(precision, [9, 9, 9, 9])
        io.load(Uint8Array.of(0, 192), 'u8', start, 4, levels)
        return [...io.view(levels, 4)]
      }
      expect([-9, -1, 1, 9].map(load)).toEqual([
        [0, 0, 0, 0],
        [0, -1, 0.5, 0],
        [0.5, 0, 0, 0],
        [0, 0, 0, 0],
      ])
    })
  })
})

test.each(DTYPES)('interleaving %s puts every sample in its place, and back', (dtype) => {
  for (const channels of [1, 2, 3, 300]) {
    for (const frames of channels > 3 ? [1, 33] : EDGE_LENGTHS) {
      const flat = FACTS[dtype].Array.from(randomLevels(frames * channels), (level) => rawOf(level, dtype))
      const planes = deinterleave(flat, dtype, channels)
      expect(flat.every((raw, i) => raw === planes[i % channels][Math.floor(i / channels)])).toBe(true)
      expect(largestDifference(interleave(planes, dtype), flat)).toBe(0)
    }
  }
})

test("the repeatable functions are within rounding of the runtime's own", () => {
  for (const [name, repeatable] of Object.entries(math)) {
    for (const x of [0.1, 0.5, 0.9].map((x) => (name === 'acosh' ? x + 1 : x))) {
      expect(repeatable(x, 1.7), name).toBeCloseTo(Math[name](x, 1.7), 14)
    }
  }
})

test('a nested job leaves the outer one its memory, and a large one gets its own', () => {
  withWorkspace(0, (outer) => {
    const pointer = outer.upload('i32', [1, 2, 3])
    withWorkspace(0, (inner) => inner.allocateZeros('i32', 1000))
    withWorkspace(64 << 20, (large) => expect(large).not.toBe(outer))
    expect([...outer.view('i32', pointer, 3)]).toEqual([1, 2, 3])
  })
  expectFailure(() => withWorkspace(2 ** 31, () => {}), 'LimitError', /2 GiB/)
})
