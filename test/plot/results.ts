// Results such as users make from their own numbers.
import { createMatrix } from '../../src/results/matrix.js'
import { createSeries } from '../../src/results/series.js'
import { createSpectrum } from '../../src/results/spectrum.js'

function timeAxis(count, { times, step = 1, start = 0 }) {
  return { count, sampleRate: 1, hop: step, firstCenter: start, times: times && Float64Array.from(times) }
}

function rowAxis(count, { frequencies, scale = frequencies ? 'linear' : 'index', bandsPerOctave }) {
  return { count, scale, title: 'row', frequencyAt: frequencies && ((row) => frequencies[row]), bandsPerOctave }
}

export function seriesOf(values, { name = 'test', unit = '', ...axis } = {}) {
  return createSeries({ name, unit, values: Float64Array.from(values), time: timeAxis(values.length, axis) })
}

export function spectrumOf(values, { name = 'test', unit = 'dB', ...axis }) {
  return createSpectrum({ name, unit, values: Float64Array.from(values), rows: rowAxis(values.length, axis) })
}

export function matrixOf(rows, { name = 'test', unit = '', ...axes } = {}) {
  const values = Float64Array.from(rows[0].flatMap((_, window) => rows.map((row) => row[window])))
  return createMatrix({ name, unit, values, time: timeAxis(rows[0].length, axes), rows: rowAxis(rows.length, axes) })
}
