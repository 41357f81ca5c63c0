// The mean power spectrum of a steady noise, from a recording of it alone or from the quiet parts of any audio.
import type { DType } from '../../base/dtype.js'
import type { Block } from '../../kernels/pending.js'
import { bytesFor } from '../fft/index.js'
import { scanColumns } from '../spectral/columns.js'
import { Framer } from '../spectral/framer.js'
import { gridOf, type Windows } from '../spectral/framing.js'
import { TINY } from '../spectral/numeric.js'
import { complexColumns, strengthColumns } from '../spectral/stft.js'
import { windowWeights } from '../windows/windows.js'

/** Windows are grouped by their mean level in steps of this many nepers of power, about 0.4 dB. */
const LEVEL_STEP = 0.1

interface Group {
  count: number
  readonly powers: Float64Array
}

/**
 * Sums the spectra of one channel's Hann windows in groups of like level, so the quietest can be picked at the end in
 * memory that does not grow with the audio. The level is a mean of logarithms: ranking by energy would pick the windows
 * in which a hum or a rumble happens to be weak, and underrate it.
 */
export class NoiseProfiler {
  readonly #size: number
  readonly #framer: Framer
  readonly #groups = new Map<number, Group>()

  constructor({ dtype, sampleRate }: { readonly dtype: DType; readonly sampleRate: number }, size: number) {
    this.#size = size
    const input = { dtype, sampleRate, precision: 'f64', frameCount: undefined } as const
    this.#framer = new Framer(input, gridOf(size, size / 2, false, 'constant'), (windows) => this.#add(windows))
  }

  push(plane: Block[number]): void {
    this.#framer.push([plane])
  }

  /** The mean power in each bin over the quietest `share` of the windows, digital silence aside. Never quite zero. */
  finish(share: number): Float64Array {
    this.#framer.finish()
    const groups = [...this.#groups].sort(([a], [b]) => a - b).map(([, group]) => group)
    const wanted = Math.ceil(share * groups.reduce((total, { count }) => total + count, 0))
    const profile = new Float64Array(this.#size / 2 + 1).fill(TINY.f64)
    for (let i = 0, left = wanted; left > 0; left -= groups[i++].count) {
      const weight = Math.min(1, left / groups[i].count) / wanted
      groups[i].powers.forEach((power, bin) => (profile[bin] += weight * power))
    }
    return profile
  }

  #add(windows: Windows): void {
    const weights = windowWeights({ name: 'hann' }, this.#size, 'periodic')
    const spectra = strengthColumns(complexColumns(windows, { weights }), 2)
    const { length } = spectra
    scanColumns(spectra, bytesFor('f64', length), (io, powers) => {
      const sums = io.view(io.allocate(length), length)
      return () => {
        if (io.kernels.sum(powers, length) === 0) return
        io.kernels.clamp(powers, length, TINY.f64, Infinity)
        const level = Math.round(io.kernels.sumOfLogs(powers, length) / length / LEVEL_STEP)
        const group = this.#groups.get(level) ?? { count: 0, powers: new Float64Array(length) }
        this.#groups.set(level, group)
        sums.set(group.powers)
        io.kernels.addScaled(sums.byteOffset, powers, length, 1)
        group.powers.set(sums)
        group.count++
      }
    })
  }
}
