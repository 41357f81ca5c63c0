// Kaldi's filter-bank energies and cepstra (Povey and others, 2011), as torchaudio.compliance.kaldi computes them.
import type { Precision } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { cos, pow, sin } from '../../kernels/math.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor } from '../fft/index.js'
import { loadTable } from '../fft/scratch.js'
import { cachedBank, type Bank, type BankRow } from '../spectral/bank.js'
import { checkFinite, type Columns } from '../spectral/columns.js'
import { bindWindows, windowsBytes, type Windows } from '../spectral/framing.js'
import { melEdges, type MelDesign } from '../spectral/mel.js'
import { melOfHz } from '../spectral/scales.js'
import { windowWeights } from '../windows/windows.js'
import { laneBandsPlan, type LaneBands } from './lane-bands.js'

export type KaldiBands = Pick<MelDesign, 'sampleRate' | 'fftSize' | 'bands' | 'fMin' | 'fMax'>

const PRE_EMPHASIS = 0.97
/** Povey's window is a Hann window to this power. */
const WINDOW_EXPONENT = 0.85
/** 2^-23, the epsilon of f32. */
const MIN_ENERGY = 1 / (1 << 23)
const LIFTER = 22

/** In Hz. Kaldi's mel scale is HTK's but for a factor, which changes no band. */
export const kaldiEdges = (design: KaldiBands): ((index: number) => number) =>
  melEdges({ ...design, scale: 'htk', norm: 'none', emptyBands: 'zero' })

/** Unlike librosa's triangles, these are straight in mels. */
function triangles(design: KaldiBands): BankRow[] {
  const { sampleRate, fftSize, bands, fMin, fMax } = design
  const edgeAt = kaldiEdges(design)
  const binHz = sampleRate / fftSize
  const lowest = melOfHz(fMin, 'htk')
  const step = (melOfHz(fMax, 'htk') - lowest) / (bands + 1)
  return Array.from({ length: bands }, (_, band) => {
    const start = Math.floor(edgeAt(band) / binHz) + 1
    const end = Math.min(fftSize / 2, Math.ceil(edgeAt(band + 2) / binHz))
    const weightOf = (_: unknown, i: number): number =>
      Math.max(0, 1 - Math.abs((melOfHz((start + i) * binHz, 'htk') - lowest) / step - band - 1))
    return { start, weights: Float64Array.from({ length: Math.max(0, end - start) }, weightOf) }
  })
}

export function kaldiBank(design: KaldiBands, precision: Precision): Bank {
  const { sampleRate, fftSize, bands, fMin, fMax } = design
  return cachedBank(`Kaldi mel ${sampleRate} ${fftSize} ${bands} ${fMin} ${fMax}`, precision, () => triangles(design))
}

/** The orthonormal DCT-II with Kaldi's lifter, which counts from 0 where librosa's counts from 1. */
export function kaldiCepstrumBank(bands: number, coefficients: number, precision: Precision): Bank {
  const rowOf = (_: unknown, order: number): BankRow => {
    const gain = (1 + (LIFTER / 2) * sin((Math.PI * order) / LIFTER)) * Math.sqrt((order === 0 ? 1 : 2) / bands)
    const weightOf = (_: unknown, band: number): number => gain * cos((Math.PI * order * (band + 0.5)) / bands)
    return { start: 0, weights: Float64Array.from({ length: bands }, weightOf) }
  }
  return cachedBank(`Kaldi cepstrum ${bands} ${coefficients}`, precision, () =>
    Array.from({ length: coefficients }, rowOf),
  )
}

/**
 * Computes a window in each lane at once. V8 keeps the optimized code of methods, whereas that of closures is collected
 * with them, and would be compiled again every few clips.
 */
class LogEnergies {
  readonly #windowAt: (index: number) => Pointer
  readonly #taper: Pointer
  /** The window in the first lane. */
  #first = -1

  constructor(
    readonly io: BlockIo,
    readonly windows: Windows,
    readonly bands: LaneBands,
    inputScale: number,
  ) {
    const { size } = windows
    this.#windowAt = bindWindows(io, windows)
    this.#taper = loadTable(io.workspace, io.precision, `Povey ${size}`, size, (table) => {
      const hann = windowWeights({ name: 'hann' }, size, 'symmetric')
      io.view(table, size).set(hann.map((weight) => pow(weight, WINDOW_EXPONENT)))
    })
    io.kernels.scale(this.#taper, size, inputScale / 2)
  }

  write(index: number, target: Pointer): void {
    const { io, bands } = this
    const lane = index % bands.windows.length
    if (index - lane !== this.#first) this.#computeFrom(index - lane)
    io.kernels.copyLane(bands.energies + lane * io.levelBytes, target, bands.count)
  }

  #computeFrom(first: number): void {
    const { io, bands } = this
    const { size, count } = this.windows
    const { emphasizeWindow, sum, toDecibels } = io.kernels
    const lanes = bands.windows.length
    for (let lane = 0; lane < Math.min(lanes, count - first); lane++) {
      const levels = this.#windowAt(first + lane)
      emphasizeWindow(levels, this.#taper, bands.windows[lane], size, sum(levels, size) / size, PRE_EMPHASIS)
    }
    bands.run()
    checkFinite(io, bands.energies, lanes * bands.count)
    if (io.precision === 'f32') io.workspace.kernels.singleLogs(bands.energies, lanes * bands.count, MIN_ENERGY)
    else toDecibels(bands.energies, lanes * bands.count, MIN_ENERGY, Math.LN10, 1, 1, Infinity)
    this.#first = first
  }
}

/** The natural logarithm of each band's energy in each window, of the levels times `inputScale`. */
export function logEnergyColumns(windows: Windows, fftSize: number, bank: Bank, inputScale: number): Columns {
  const { precision } = windows.track
  const plan = laneBandsPlan(fftSize, bank, precision)
  const bind: Columns['bind'] = (io) => {
    const energies = new LogEnergies(io, windows, plan.bind(io.workspace), inputScale)
    return energies.write.bind(energies)
  }
  const workspaceBytes = plan.workspaceBytes + windowsBytes(windows) + bytesFor(precision, windows.size)
  return { precision, length: bank.rowCount, count: windows.count, workspaceBytes, bind }
}
