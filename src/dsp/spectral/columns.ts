// A matrix that is computed a window at a time. Steps chain without holding anything but the last one's result.
import { allocatePlane, DTYPES, type Precision } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor } from '../fft/index.js'
import { precisionOfValues, type Floats } from './numeric.js'

export interface Columns {
  readonly precision: Precision
  /** Values per column. */
  readonly length: number
  readonly count: number
  /** What `bind` allocates. */
  readonly workspaceBytes: number
  /** The function writes one column, and may overwrite the 32 bytes after it. */
  bind(io: BlockIo): (index: number, target: Pointer) => void
}

const MAX_VALUES = 0x7fff_ffff
const BATCH_BYTES = 1 << 16

export function failOverflow(precision: Precision): never {
  const fix = precision === 'f32' ? "call normalize() or convert('f64') first" : 'call normalize() first'
  return fail('InvariantError', `the levels are so large that the result overflows ${precision}; ${fix}`)
}

export function checkFinite(io: BlockIo, values: Pointer, count: number): void {
  if (io.kernels.allFinite(values, count) !== 1) failOverflow(io.precision)
}

export function checkMatrixSize(length: number, count: number): void {
  if (length * count > MAX_VALUES) {
    const size = `${length} values × ${count} windows`
    fail('LimitError', `${size} is past the limit of 2^31 - 1 in one result; use a longer hop or a shorter stretch`)
  }
}

export function allocateMatrix(precision: Precision, length: number, count: number): Floats {
  checkMatrixSize(length, count)
  return allocatePlane(precision, length * count)
}

/** The columns of a matrix that is held one after another in `values`. */
export function storedColumns(values: Floats, length: number): Columns {
  return {
    precision: precisionOfValues(values),
    length,
    count: values.length / length,
    workspaceBytes: 0,
    bind: (io) => (index, target) => io.view(target, length).set(values.subarray(index * length, (index + 1) * length)),
  }
}

/** Columns of `length` values, each made from one of the source's, which the step may change. `setup` may allocate `bytes`. */
export function mapColumns(
  source: Columns,
  length: number,
  bytes: number,
  setup: (io: BlockIo) => (column: Pointer, target: Pointer, index: number) => void,
): Columns {
  return {
    ...source,
    length,
    workspaceBytes: source.workspaceBytes + bytesFor(source.precision, source.length) + bytes,
    bind(io) {
      const write = source.bind(io)
      const column = io.allocate(source.length)
      const step = setup(io)
      return (index, target) => {
        write(index, column)
        step(column, target, index)
      }
    },
  }
}

/** Calls the function from `setup` for every column in order. Each column is written to the same pointer, `column`. */
export function scanColumns(
  source: Columns,
  bytes: number,
  setup: (io: BlockIo, column: Pointer) => (index: number) => void,
): void {
  const { precision, length, count, workspaceBytes } = source
  withBlockIo(precision, workspaceBytes + bytesFor(precision, length) + bytes, (io) => {
    const write = source.bind(io)
    const column = io.allocate(length)
    const step = setup(io, column)
    for (let index = 0; index < count; index++) {
      write(index, column)
      step(index)
    }
  })
}

/** One number from each column. */
export function measureColumns(source: Columns, setup: (io: BlockIo) => (column: Pointer) => number): Columns {
  return mapColumns(source, 1, 0, (io) => {
    const measure = setup(io)
    return (column, target) => void (io.view(target, 1)[0] = measure(column))
  })
}

const columnsPerBatch = ({ precision, length }: Columns): number =>
  Math.ceil(BATCH_BYTES / (length * DTYPES[precision].bytes))

/** This loop is no part of a closure, since V8 would compile that anew after every full garbage collection. */
function writeColumns(
  write: ReturnType<Columns['bind']>,
  first: number,
  count: number,
  target: Pointer,
  columnBytes: number,
): void {
  for (let i = 0; i < count; i++) write(first + i, target + i * columnBytes)
}

/** Calls `take` with a view of each batch of columns, with the index of its first. */
export function forEachBatch(source: Columns, take: (batch: Floats, first: number) => void): void {
  const { precision, length, count, workspaceBytes } = source
  const perBatch = columnsPerBatch(source)
  withBlockIo(precision, workspaceBytes + bytesFor(precision, perBatch * length), (io) => {
    const write = source.bind(io)
    const batch = io.allocate(perBatch * length)
    for (let first = 0; first < count; first += perBatch) {
      const taken = Math.min(perBatch, count - first)
      writeColumns(write, first, taken, batch, length * io.levelBytes)
      checkFinite(io, batch, taken * length)
      take(io.view(batch, taken * length), first)
    }
  })
}

/** `count` of the columns, from `first` on. */
export function columnRange(source: Columns, first: number, count: number): Columns {
  const bind: Columns['bind'] = (io) => {
    const write = source.bind(io)
    return (index, target) => write(first + index, target)
  }
  return { ...source, count, bind }
}
