// The band energies of as many windows at once as a vector has lanes. For short windows that is much the faster way.
import { DTYPES, type Precision } from '../../base/dtype.js'
import type { FloatKernels } from '../../kernels/binary.generated.js'
import type { Pointer, Workspace } from '../../kernels/workspace.js'
import { allocateSplit, bytesFor, extendPlan, loadTable, type Plan, type Split } from '../fft/scratch.js'
import { stockhamPlan, type Passes } from '../fft/stockham.js'
import type { Bank } from '../spectral/bank.js'

const VECTOR_BYTES = 16
/** A bank's rows are padded with up to this many weights of zero. */
const BANK_PADDING = 8

function sizesOf(fftSize: number, precision: Precision): Record<'lanes' | 'half' | 'powerCount' | 'rootCount', number> {
  const lanes = VECTOR_BYTES / DTYPES[precision].bytes
  const half = fftSize / 2
  return { lanes, half, powerCount: lanes * (half + BANK_PADDING), rootCount: half / 2 + 1 }
}

export class LaneBands {
  /** Where the caller puts each lane's window, at half its level. They start as zeros, and are left as they are. */
  readonly windows: readonly Pointer[]
  /** After `run`, a vector for each band. */
  readonly energies: Pointer
  /** How many bands there are. */
  readonly count: number
  readonly #kernels: FloatKernels
  readonly #roots: Pointer
  readonly #runs: Pointer
  readonly #weights: Pointer
  readonly #data: Split
  readonly #spare: Split
  readonly #powers: Pointer

  constructor(
    workspace: Workspace,
    readonly passes: Passes,
    readonly fftSize: number,
    bank: Bank,
    precision: Precision,
  ) {
    const { bytes } = DTYPES[precision]
    const { lanes, half, powerCount, rootCount } = sizesOf(fftSize, precision)
    this.#kernels = workspace.kernels[precision]
    this.#roots = loadTable(workspace, precision, `paired roots ${fftSize}`, 2 * rootCount, (table) =>
      this.#kernels.fftRoots(table, table + bytes, 2, rootCount, 1, fftSize),
    )
    this.#runs = workspace.upload('i32', bank.runs)
    this.#weights = workspace.upload(precision, bank.weights)
    const rows = workspace.allocateZeros(precision, lanes * fftSize)
    this.windows = Array.from({ length: lanes }, (_, lane) => rows + lane * fftSize * bytes)
    this.#data = allocateSplit(workspace, precision, lanes * half)
    this.#spare = allocateSplit(workspace, precision, lanes * half)
    this.#powers = workspace.allocateZeros(precision, powerCount)
    this.energies = workspace.allocate(precision, lanes * bank.rowCount)
    this.count = bank.rowCount
  }

  run(): void {
    const { rowsToLanes, lanePowers, applyBankToLanes } = this.#kernels
    rowsToLanes(this.windows[0], this.fftSize, this.#data.re, this.#data.im)
    const { re, im } = this.passes.run(this.#data, this.#spare)
    lanePowers(re, im, this.fftSize / 2, this.#roots, this.#powers)
    applyBankToLanes(this.#powers, this.#runs, this.#weights, this.energies, this.count)
  }
}

/** `fftSize` is a power of two from 4 up. The bank must leave out the bins at 0 Hz and at Nyquist. */
export function laneBandsPlan(fftSize: number, bank: Bank, precision: Precision): Plan<LaneBands> {
  const { lanes, half, powerCount, rootCount } = sizesOf(fftSize, precision)
  const bufferBytes = bytesFor(precision, 3 * lanes * fftSize, powerCount, 2 * rootCount, lanes * bank.rowCount)
  return extendPlan(
    stockhamPlan(half, precision, lanes),
    bufferBytes + bank.bytes,
    (passes, workspace) => new LaneBands(workspace, passes, fftSize, bank, precision),
  )
}
