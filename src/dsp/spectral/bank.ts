// Filter banks as sparse matrices: each row keeps only its run of weights.
import { allocatePlane, DTYPES, type Precision } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { BoundedCache } from '../../base/bounded-cache.js'
import { mapColumns, type Columns } from './columns.js'
import type { Floats } from './numeric.js'

/** The weights of the bins from `start` on. */
export interface BankRow {
  readonly start: number
  readonly weights: ArrayLike<number>
}

/** In the layout of the `applyBank` kernel. */
export interface Bank {
  readonly rowCount: number
  readonly runs: Int32Array
  readonly weights: Floats
  /** The memory it needs, in the cache or in a workspace. */
  readonly bytes: number
}

const RUN_BYTES = 32
const banks = /* @__PURE__ */ new BoundedCache<Bank>(8 << 20)

function pack(rows: readonly BankRow[], precision: Precision): Bank {
  const { bytes } = DTYPES[precision]
  const lengths = rows.map((row) => (Math.ceil((row.weights.length * bytes) / RUN_BYTES) * RUN_BYTES) / bytes)
  const runs = new Int32Array(2 * rows.length)
  const weightCount = lengths.reduce((total, length) => total + length)
  const weights = allocatePlane(precision, weightCount)
  let offset = 0
  rows.forEach((row, index) => {
    runs.set([row.start * bytes, (row.start + lengths[index]) * bytes], 2 * index)
    weights.set(row.weights, offset)
    offset += lengths[index]
  })
  return { rowCount: rows.length, runs, weights, bytes: runs.byteLength + weights.byteLength + 512 }
}

/** `name` holds everything that the rows depend on. */
export function cachedBank(name: string, precision: Precision, design: () => readonly BankRow[]): Bank {
  return banks.getOrCreate(
    `${name} ${precision}`,
    () => pack(design(), precision),
    (bank) => bank.bytes,
  )
}

/** The function multiplies `length` values by the bank. It clears the 32 bytes after them. */
export function bindBank(io: BlockIo, bank: Bank, length: number): (column: Pointer, target: Pointer) => void {
  const [runs, weights] = [io.workspace.upload('i32', bank.runs), io.workspace.upload(io.precision, bank.weights)]
  return (column, target) => io.kernels.applyBank(column, length, runs, weights, target, bank.rowCount)
}

export function bankColumns(source: Columns, bank: Bank): Columns {
  return mapColumns(source, bank.rowCount, bank.bytes, (io) => bindBank(io, bank, source.length))
}
