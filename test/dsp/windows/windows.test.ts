import { expect, test } from 'vitest'
import { checkWindow } from '../../../src/checks/window.js'
import { windowWeight, windowWeights } from '../../../src/dsp/windows/windows.js'
import { expectFailure, largestDifference } from '../../support/audio.js'

// The first four of scipy.signal.get_window(name, 7, fftbins=False).
test.each([
  [{ name: 'hann' }, [0.0, 0.25, 0.75, 1.0]],
  [{ name: 'hamming' }, [0.08, 0.31, 0.77, 1.0]],
  [{ name: 'blackman' }, [0.0, 0.13, 0.63, 1.0]],
  [{ name: 'blackmanHarris' }, [6e-5, 0.055645, 0.520575, 1.0]],
  [{ name: 'flatTop' }, [-0.000421051, -0.051263156, 0.19821053, 1.000000003]],
  [{ name: 'rectangular' }, [1.0, 1.0, 1.0, 1.0]],
  [{ name: 'kaiser', beta: 8.6 }, [0.0013325139979, 0.1304019465417, 0.6304119273359, 1.0]],
  [{ name: 'tukey', alpha: 0.7 }, [0.0, 0.4626349532068, 0.9944154131126, 1.0]],
])("%o has SciPy's values, symmetric and periodic", (shape, half) => {
  const whole = [...half, ...half.slice(0, -1).reverse()]
  expect(largestDifference(windowWeights(shape, 7, 'symmetric'), whole)).toBeLessThan(1e-12)
  expect(largestDifference(windowWeights(shape, 6, 'periodic'), whole.slice(0, -1))).toBeLessThan(1e-12)
  expect([...windowWeights(shape, 1, 'periodic')]).toEqual([1])
  const weightAt = windowWeight(shape, 10, 'symmetric')
  expect([...windowWeights(shape, 10, 'symmetric')]).toEqual(Array.from({ length: 10 }, (_, i) => weightAt(i)))
})

test('Tukey runs from rectangular to Hann', () => {
  const weightsOf = (shape) => windowWeights(shape, 9, 'periodic')
  expect(weightsOf({ name: 'tukey', alpha: 0 })).toEqual(weightsOf({ name: 'rectangular' }))
  expect(weightsOf({ name: 'tukey', alpha: 1 })).toEqual(weightsOf({ name: 'hann' }))
})

test('a window argument gets its default parameter, and wrong ones are refused', () => {
  expect(checkWindow('kaiser')).toEqual({ name: 'kaiser', beta: 8.6 })
  expect(checkWindow({ name: 'tukey' })).toEqual({ name: 'tukey', alpha: 0.5 })
  expectFailure(() => checkWindow('hanning'), 'ParameterError', /'hann', 'hamming'/)
  expectFailure(() => checkWindow({ name: 'hann', beta: 2 }), 'ParameterError', /unknown key 'beta'/)
  expectFailure(() => checkWindow({ name: 'tukey', alpha: 2 }), 'ParameterError', /window.alpha is 2/)
  expectFailure(() => checkWindow([1, NaN]), 'ParameterError', /window\[1\] is NaN/)
})
