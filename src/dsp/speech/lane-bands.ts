// The band energies of as many windows at once as a vector has lanes. For short windows that is much the faster way.
import { DTYPES, type Precision } from '../../base/dtype.js'
import type { Pointer } from '../../kernels/workspace.js'
import { allocateSplit, bytesFor, extendPlan, loadTable, type Plan } from '../fft/scratch.js'
import { stockhamPlan } from '../fft/stockham.js'
import type { Bank } from '../spectral/bank.js'

export interface LaneBands {
  /** Where the caller puts each lane's window, at half its level. They start as zeros, and are left as they are. */
  readonly windows: readonly Pointer[]
  /** After `run`, a vector for each band. */
  readonly energies: Pointer
  run(): void
}

const VECTOR_BYTES = 16
/** A bank's rows are padded with up to this many weights of zero. */
const BANK_PADDING = 8

/** `fftSize` is a power of two from 4 up. The bank must leave out the bins at 0 Hz and at Nyquist. */
export function laneBandsPlan(fftSize: number, bank: Bank, precision: Precision): Plan<LaneBands> {
  const { bytes } = DTYPES[precision]
  const lanes = VECTOR_BYTES / bytes
  const half = fftSize / 2
  const powerCount = lanes * (half + BANK_PADDING)
  const rootCount = half / 2 + 1
  const bufferBytes = bytesFor(precision, 3 * lanes * fftSize, powerCount, 2 * rootCount, lanes * bank.rowCount)
  return extendPlan(stockhamPlan(half, precision, lanes), bufferBytes + bank.bytes, (passes, workspace) => {
    const { rowsToLanes, lanePowers, applyBankToLanes, fftRoots } = workspace.kernels[precision]
    const roots = loadTable(workspace, precision, `paired roots ${fftSize}`, 2 * rootCount, (table) =>
      fftRoots(table, table + bytes, 2, rootCount, 1, fftSize),
    )
    const runs = workspace.upload('i32', bank.runs)
    const weights = workspace.upload(precision, bank.weights)
    const rows = workspace.allocateZeros(precision, lanes * fftSize)
    const data = allocateSplit(workspace, precision, lanes * half)
    const spare = allocateSplit(workspace, precision, lanes * half)
    const powers = workspace.allocateZeros(precision, powerCount)
    const energies = workspace.allocate(precision, lanes * bank.rowCount)
    function run(): void {
      rowsToLanes(rows, fftSize, data.re, data.im)
      const { re, im } = passes.run(data, spare)
      lanePowers(re, im, half, roots, powers)
      applyBankToLanes(powers, runs, weights, energies, bank.rowCount)
    }
    return { windows: Array.from({ length: lanes }, (_, lane) => rows + lane * fftSize * bytes), energies, run }
  })
}
