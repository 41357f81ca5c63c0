// A wave's Fourier series up to Nyquist, made once by an inverse FFT and then read from a table.
import type { BlockSetup } from '../../kernels/driver.js'
import { BoundedCache } from '../../base/bounded-cache.js'
import { irfft } from '../fft/index.js'
import { steadyPhases, type Oscillation } from './phase.js'
import { idealWave, type CorneredShape } from './shapes.js'

/** Notes with more harmonics reuse this series with narrowed edges, since the ringing hardly depends on the pitch. */
const MAX_HARMONICS = 2048
/** Truncating the ringing widens its spectrum a little, so narrowed edges ring at this fraction of Nyquist. */
const RINGING_BAND = 0.98
const ENTRIES_PER_HARMONIC = 32
const MIN_ENTRIES = 2048

interface Series {
  /** The amplitude of sin(2πkx). The edge, if any, is at x = 0. */
  amplitude(k: number): number
  /** Where the sum of the first `harmonics` terms is highest. */
  crest(harmonics: number): number
  readonly mirrored: boolean
  /** The ideal wave's slope per cycle, away from its edge. */
  readonly slope: number
}

const SERIES: Readonly<Record<CorneredShape, Series>> = {
  square: {
    amplitude: (k) => (k % 2) * (4 / Math.PI / k),
    crest: (harmonics) => 1 / (4 * Math.ceil(harmonics / 2)),
    mirrored: true,
    slope: 0,
  },
  sawtooth: {
    amplitude: (k) => 2 / Math.PI / k,
    crest: (harmonics) => 1 / (2 * (harmonics + 1)),
    mirrored: false,
    slope: -2,
  },
  triangle: {
    amplitude: (k) => ((k % 2) * (2 - (k % 4)) * 8) / (Math.PI * Math.PI * k * k),
    crest: () => 0.25,
    mirrored: true,
    slope: 0,
  },
}

let tables: BoundedCache<Float64Array> | undefined

/** Entries -1 to size / 2 + 2 of a cycle of `size`. */
function halfCycle(series: Series, harmonics: number, size: number): Float64Array {
  const im = new Float64Array(harmonics + 1)
  for (let k = 1; k <= harmonics; k++) im[k] = (-series.amplitude(k) * size) / 2
  const table = new Float64Array(size / 2 + 4)
  table.set(irfft({ re: [], im }, 'f64', size).subarray(1, size / 2 + 3), 2)
  table[0] = -table[2]
  return table
}

/** The harmonics below Nyquist, and always the first, scaled so that the crest of the ripple is 1. */
export function bandLimitedWave(shape: CorneredShape, oscillation: Oscillation): BlockSetup {
  const { frequency, sampleRate, offset } = oscillation
  const room = sampleRate / 2 / frequency
  const wanted = Math.max(1, Math.ceil(room) - 1)
  // A triangle's harmonics past the table's add up to less than -105 dB, and at 0 Hz there is nothing to alias.
  if (room === Infinity || (shape === 'triangle' && wanted > MAX_HARMONICS)) {
    return idealWave(shape, steadyPhases(oscillation))
  }
  const series = SERIES[shape]
  const harmonics = Math.min(wanted, MAX_HARMONICS)
  const stretch = wanted > harmonics ? (RINGING_BAND * room) / harmonics : 1
  let size = MIN_ENTRIES
  while (size < ENTRIES_PER_HARMONIC * harmonics) size *= 2
  const entries = (tables ??= new BoundedCache(4 << 20)).getOrCreate(
    `${shape} ${harmonics}`,
    () => halfCycle(series, harmonics, size),
    (table) => table.byteLength,
  )
  // The table's sawtooth jumps up at 0; ours jumps down half a cycle later.
  const [shift, sign] = shape === 'sawtooth' ? [0.5, -1] : [0, 1]
  return (io) => {
    const writePhases = steadyPhases({ ...oscillation, offset: offset + shift })(io)
    const table = io.workspace.upload('f64', entries)
    const read = (phases: number, count: number): void =>
      io.workspace.kernels.tableOfPhases(phases, count, table, size, series.mirrored, stretch, series.slope)
    const crest = io.workspace.upload('f64', [series.crest(harmonics) / stretch])
    read(crest, 1)
    const factor = sign / io.view(crest, 1)[0]
    return (levels, count, start, channel) => {
      writePhases(levels, count, start, channel)
      read(levels, count)
      io.kernels.scale(levels, count, factor)
    }
  }
}
