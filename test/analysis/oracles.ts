// Slow, direct versions of the definitions. Matrices are arrays of windows.
import { expect } from 'vitest'
import { MEASURES } from './measures.mjs'

export const range = (length) => Array.from({ length }, (_, i) => i)
export const sum = (values) => values.reduce((total, value) => total + value, 0)
export const hann = (length) =>
  range(length).map((i) => (length === 1 ? 1 : 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / length)))

/** Row after row, as `toArray()` gives them. */
export const rowMajor = (windows) => range(windows[0].length).flatMap((row) => windows.flatMap((window) => window[row]))

export function expectClose(got, wanted, tolerance = 1e-12) {
  expect(MEASURES.relative(got.toArray?.() ?? got, Array.from(wanted))).toBeLessThanOrEqual(tolerance)
}

/** `[re, im]` for each bin up to Nyquist. */
export function dft(values) {
  const size = values.length
  return range(Math.floor(size / 2) + 1).map((bin) =>
    [Math.cos, Math.sin].map((wave) =>
      sum(values.map((value, i) => value * wave((-2 * Math.PI * ((bin * i) % size)) / size))),
    ),
  )
}

function padded(levels, frame, padMode) {
  const last = levels.length - 1
  if (frame >= 0 && frame <= last) return levels[frame]
  if (padMode === 'constant') return 0
  if (padMode === 'edge' || last === 0) return levels[frame < 0 ? 0 : last]
  return padded(levels, frame < 0 ? -frame : 2 * last - frame, padMode)
}

export function windowsOf(levels, { fftSize, hop, center = true, padMode = 'constant' }) {
  const padding = center ? Math.floor(fftSize / 2) : 0
  const windows = []
  for (let start = -padding; start + fftSize <= levels.length + padding; start += hop) {
    windows.push(range(fftSize).map((i) => padded(levels, start + i, padMode)))
  }
  return windows
}

export function directStft(levels, options) {
  const { fftSize, windowSize = fftSize } = options
  const [taper, offset] = [hann(windowSize), Math.floor((fftSize - windowSize) / 2)]
  return windowsOf(levels, options).map((window) => dft(window.map((level, i) => level * (taper[i - offset] ?? 0))))
}

export const directMagnitudes = (levels, options) =>
  directStft(levels, options).map((bins) => bins.map((bin) => Math.hypot(...bin)))

export function readNpy(bytes) {
  const buffer = Buffer.from(bytes)
  const start = 10 + buffer.readUInt16LE(8)
  const header = buffer.toString('latin1', 10, start)
  const [descr, shape] = [/'descr': '(.*?)'/.exec(header)[1], /\((.*?)\)/.exec(header)[1].match(/\d+/g).map(Number)]
  const Values = descr === '<f8' || descr === '<c16' ? Float64Array : Float32Array
  return { descr, shape, values: new Values(new Uint8Array(buffer.subarray(start)).buffer) }
}
