import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, isTypedArray, reject } from '../../checks/arguments.js'
import type { Band } from '../../dsp/filters/band.js'

/**
 * What a filter lets through. Every cutoff lies above 0 Hz and below the Nyquist frequency.
 *
 * @category Filters
 * @api type
 */
export type FilterBand =
  | {
      /** Keeps what lies below the cutoff, or above it. */
      readonly type: 'lowpass' | 'highpass'
      /** The edge, in Hz. */
      readonly cutoff: number
    }
  | {
      /** Keeps what lies between the cutoffs, or outside them. */
      readonly type: 'bandpass' | 'bandstop'
      /** The lower edge and the upper, in Hz. */
      readonly cutoff: readonly [low: number, high: number]
    }

/** A frequency in Hz between 0 and Nyquist, turned into cycles per frame. */
export function checkFrequency(name: string, value: unknown, sampleRate: number): number {
  const hz = checkNumber(name, value, { above: 0 })
  if (hz < sampleRate / 2) return hz / sampleRate
  return reject(name, hz, `below ${sampleRate / 2} Hz, the Nyquist frequency at a rate of ${sampleRate} Hz`)
}

export function checkBand(given: { type?: unknown; cutoff?: unknown }, sampleRate: number): Band {
  const { cutoff } = given
  const type = checkChoice('type', given.type, ['lowpass', 'highpass', 'bandpass', 'bandstop'])
  if (type === 'lowpass' || type === 'highpass') return { type, edges: [checkFrequency('cutoff', cutoff, sampleRate)] }
  if ((!Array.isArray(cutoff) && !isTypedArray(cutoff)) || cutoff.length !== 2) {
    return reject('cutoff', cutoff, `a pair [low, high] in Hz for a ${type}`)
  }
  const edges = ['low', 'high'].map((side, i) => checkFrequency(`the ${side} cutoff`, cutoff[i], sampleRate))
  if (edges[0] >= edges[1]) {
    fail('ParameterError', `the cutoffs are ${cutoff[0]} and ${cutoff[1]} Hz; the first must be below the second`)
  }
  return { type, edges }
}
