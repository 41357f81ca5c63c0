// What the network is told of a window's band levels. Any change here needs new weights: see scripts/voice/.
import type { BlockIo } from '../../kernels/block-io.js'
import { log2, pow } from '../../kernels/math.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bindBank, cachedBank, type BankRow } from '../spectral/bank.js'
import { RecentMinimum } from './recent-minimum.js'

const BANDS = 16
export const LEVEL_FEATURES = 2 * BANDS + 3

/** The bands fit in a recording at 8 kHz, so every rate from there up is heard alike. */
const LOW_HZ = 60
const HIGH_HZ = 3800
/** The corner of the mel scale. */
const CORNER_HZ = 700
/** What lies this far under the recent peak is silence, so that a digital zero is like a very quiet room. */
const RANGE_DB = 70
const MAX_CONTRAST_DB = 50
/** Brings decibels to about the size of the other features. */
const UNIT_DB = 20
/** The share of each new level in the smoothed one, whose minimum is the background. */
const SMOOTHING = 0.3

/** Triangles evenly spaced in mels, then one row for their whole range. */
function bandRows(binHz: number): BankRow[] {
  const octaves = log2((HIGH_HZ + CORNER_HZ) / (LOW_HZ + CORNER_HZ))
  const edge = (i: number): number => ((LOW_HZ + CORNER_HZ) * pow(2, (octaves * i) / (BANDS + 1)) - CORNER_HZ) / binHz
  const row = (low: number, high: number, weight: (bin: number) => number): BankRow => {
    const start = Math.ceil(low)
    return { start, weights: Array.from({ length: Math.ceil(high) - start }, (_, i) => weight(start + i)) }
  }
  const triangles = Array.from({ length: BANDS }, (_, band) => {
    const [low, center, high] = [band, band + 1, band + 2].map(edge)
    return row(low, high, (bin) => Math.min((bin - low) / (center - low), (high - bin) / (high - center)))
  })
  return [...triangles, row(edge(0.5), edge(BANDS + 1), () => 1)]
}

/** Each band over its background and under the whole, and the whole against the recent peak. All are ratios. */
export class LevelFeatures {
  readonly #binHz: number
  readonly #backgrounds = Array.from({ length: BANDS + 1 }, () => new RecentMinimum())
  readonly #negatedPeak = new RecentMinimum()
  #smoothed: Float64Array | undefined

  constructor(binHz: number) {
    this.#binHz = binHz
  }

  /** The function reads the `binCount` powers, and writes the features into its argument. */
  open(io: BlockIo, powers: Pointer, binCount: number): (row: Float32Array) => void {
    const bank = cachedBank(`voice ${this.#binHz}`, 'f64', () => bandRows(this.#binHz))
    const sumBands = bindBank(io, bank, binCount)
    const bands = io.allocate(BANDS + 1)
    const levels = io.workspace.view('f64', bands, BANDS + 1)
    const scaled = (db: number): number => Math.min(MAX_CONTRAST_DB, db) / UNIT_DB - 1
    return (row) => {
      sumBands(powers, bands)
      io.kernels.toDecibels(bands, BANDS + 1, 1e-300, 10, 1, 1, Infinity)
      const peak = -this.#negatedPeak.next(-levels[BANDS])
      const silence = peak - RANGE_DB
      const whole = Math.max(silence, levels[BANDS])
      const smoothed = (this.#smoothed ??= levels.slice())
      for (let band = 0; band <= BANDS; band++) {
        const level = Math.max(silence, levels[band])
        smoothed[band] += SMOOTHING * (level - smoothed[band])
        const background = Math.max(silence, this.#backgrounds[band].next(smoothed[band]))
        row[2 * band] = scaled(Math.max(-UNIT_DB, level - background))
        row[2 * band + 1] = scaled((band < BANDS ? whole : peak) - level)
        if (band === BANDS) row[2 * band + 2] = scaled(peak - background)
      }
    }
  }
}
