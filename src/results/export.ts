// A result's values in the orders that callers get them in.
import { allocatePlane } from '../base/dtype.js'
import { checkChoice, checkOptions } from '../checks/arguments.js'
import { collectColumns } from '../dsp/spectral/collect.js'
import { columnRange } from '../dsp/spectral/columns.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import { encodeCsv } from '../interchange/csv/writer.js'
import { timeAt, windowLength, type Floats, type ResultData } from './data.js'

/**
 * How the values of a matrix are laid out in a flat array.
 *
 * @category Analysis
 * @api type
 */
export interface ResultOrderOptions {
  /** `'row'` for rows × windows, as in librosa, or `'time'` for windows × rows, as most models take them. Default `'row'`. */
  readonly order?: 'row' | 'time'
}

export function checkOrder(options: ResultOrderOptions | undefined): 'row' | 'time' {
  const { order = 'row' } = checkOptions(options, ['order'])
  return checkChoice('order', order, ['row', 'time'])
}

/** Windows that are transposed together, so that both the reads and the writes stay in the cache. */
const TILE_WINDOWS = 16

function windowsOf(data: ResultData, first: number, count: number): Floats {
  if (data.columns) return collectColumns(columnRange(data.columns, first, count))
  return data.values.subarray(first * windowLength(data), (first + count) * windowLength(data))
}

/** Row after row, with the two parts of a complex value side by side. */
export function toRowMajor(data: ResultData): Floats {
  const { time, rows } = data
  if (!time || !rows) return data.values.slice()
  const length = windowLength(data)
  const parts = data.complex ? 2 : 1
  const result = allocatePlane(data.columns?.precision ?? precisionOfValues(data.values), length * time.count)
  for (let first = 0; first < time.count; first += TILE_WINDOWS) {
    const tile = windowsOf(data, first, Math.min(TILE_WINDOWS, time.count - first))
    for (let row = 0; row < rows.count; row++) {
      for (let part = 0; part < parts; part++) {
        let to = (row * time.count + first) * parts + part
        for (let from = part * rows.count + row; from < tile.length; from += length, to += parts)
          result[to] = tile[from]
      }
    }
  }
  return result
}

/** Window after window, with the two parts of a complex value side by side. */
function toTimeMajor({ values, rows, complex }: ResultData): Floats {
  if (!complex || !rows) return values.slice()
  const result = allocatePlane(precisionOfValues(values), values.length)
  for (let start = 0; start < values.length; start += 2 * rows.count) {
    for (let row = 0; row < rows.count; row++) {
      result[start + 2 * row] = values[start + row]
      result[start + 2 * row + 1] = values[start + rows.count + row]
    }
  }
  return result
}

export function inOrder(data: ResultData, order: 'row' | 'time'): Floats {
  return order === 'time' ? toTimeMajor(data) : toRowMajor(data)
}

function valueTitles({ name, unit, rows, time, complex }: ResultData): (string | number)[] {
  if (!rows || !time) return [unit === '' ? name : `${name} (${unit})`]
  const titles = Array.from({ length: rows.count }, (_, row) => rows.frequencyAt?.(row) ?? rows.labelAt?.(row) ?? row)
  return complex ? ['real', 'imag'].flatMap((part) => titles.map((title) => `${part} ${title}`)) : titles
}

export function toCsvText(data: ResultData): string {
  const { values, time, rows } = data
  const length = time ? windowLength(data) : 1
  const positionAt = (line: number): number => (time ? timeAt(time, line) : (rows?.frequencyAt?.(line) ?? line))
  return encodeCsv({
    header: [time ? 'time_s' : 'frequency_hz', ...valueTitles(data)],
    rowCount: values.length / length,
    columnCount: length + 1,
    valueAt: (line, column) => (column === 0 ? positionAt(line) : values[line * length + column - 1]),
  })
}
