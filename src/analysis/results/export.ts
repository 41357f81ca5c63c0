// A result's values in the orders that callers get them in.
import { allocatePlane } from '../../base/dtype.js'
import { encodeCsv } from '../../core/csv-writer.js'
import { precisionOfValues } from '../../dsp/spectral/numeric.js'
import { timeAt, windowLength, type Floats, type ResultData } from './data.js'

/** Windows that are transposed together, so that both the reads and the writes stay in the cache. */
const TILE_WINDOWS = 16

/** Row after row, with the two parts of a complex value side by side. */
export function toRowMajor(data: ResultData): Floats {
  const { values, time, rows } = data
  if (!time || !rows) return values.slice()
  const [length, parts] = [windowLength(data), data.complex ? 2 : 1]
  const result = allocatePlane(precisionOfValues(values), values.length)
  for (let first = 0; first < time.count; first += TILE_WINDOWS) {
    const end = Math.min(time.count, first + TILE_WINDOWS) * length
    for (let part = 0; part < parts; part++) {
      for (let row = 0; row < rows.count; row++) {
        let to = (row * time.count + first) * parts + part
        for (let from = first * length + part * rows.count + row; from < end; from += length, to += parts) {
          result[to] = values[from]
        }
      }
    }
  }
  return result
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
    header: [time ? 'time' : 'frequency', ...valueTitles(data)],
    rowCount: values.length / length,
    columnCount: length + 1,
    valueAt: (line, column) => (column === 0 ? positionAt(line) : values[line * length + column - 1]),
  })
}
