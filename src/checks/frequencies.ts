import { checkNumber, reject } from './arguments.js'

export function checkFrequencyRange(fMin: unknown, fMax: unknown, sampleRate: number): { fMin: number; fMax: number } {
  const range = { fMin: checkNumber('fMin', fMin, { min: 0 }), fMax: checkNumber('fMax', fMax, { above: 0 }) }
  if (range.fMax > sampleRate / 2) {
    const rule = `at most ${sampleRate / 2} Hz, the Nyquist frequency of audio at ${sampleRate} Hz`
    reject('fMax', fMax, `${rule}; lower it, or resample() to a higher rate first`)
  }
  if (range.fMin >= range.fMax) reject('fMin', fMin, `below fMax, which is ${range.fMax} Hz`)
  return range
}
