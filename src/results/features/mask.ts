import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkNumber, isTypedArray, reject } from '../../checks/arguments.js'
import type { GainAt } from '../../dsp/spectral/stft.js'
import { timeAt, type StftData } from '../data.js'
import type { FeatureMatrix } from '../matrix.js'
import { dataOf, isResult } from '../result.js'

/**
 * A gain for every bin of every window: a matrix of the transform's shape, a flat array in the order of `toArray()`,
 * or a function of the bin's frequency in Hz, the window's time in seconds and the bin's magnitude.
 *
 * @category Analysis
 * @api type
 */
export type StftMask =
  FeatureMatrix | ArrayLike<number> | ((frequency: number, time: number, magnitude: number) => number)

function readerOf(mask: StftMask, { rows, time }: StftData): (...place: Parameters<GainAt>) => unknown {
  const needed = `the transform has ${rows.count} bins × ${time.count} windows`
  if (typeof mask === 'function')
    return (bin, window, magnitude) => mask(rows.frequencyAt(bin), timeAt(time, window), magnitude)
  if (isResult(mask)) {
    const gains = dataOf(mask)
    if (gains.complex || gains.unit === 'dB') {
      const fix = 'use a magnitude() or power()'
      fail('MismatchError', `mask is in ${describe(gains.unit)}, and gains are plain factors; ${fix}`)
    }
    if (gains.rows?.count === rows.count && gains.time?.count === time.count) {
      return (bin, window) => gains.values[window * rows.count + bin]
    }
    fail('MismatchError', `mask has the shape ${describe(mask.shape)} and ${needed}; make both with the same options`)
  }
  if (!Array.isArray(mask) && !isTypedArray(mask)) reject('mask', mask, 'a matrix, a flat array of gains or a function')
  if (mask.length !== rows.count * time.count) {
    fail('MismatchError', `mask has ${mask.length} gains and ${needed}; give one for each, in the order of toArray()`)
  }
  return (bin, window) => (mask as ArrayLike<unknown>)[bin * time.count + window]
}

/** The gains are checked as they are read. */
export function checkMask(mask: StftMask, data: StftData): GainAt {
  const gainAt = readerOf(mask, data)
  return (bin, window, magnitude) => {
    const gain = gainAt(bin, window, magnitude)
    return Number.isFinite(gain) ? (gain as number) : checkNumber(`the gain of bin ${bin} in window ${window}`, gain)
  }
}
