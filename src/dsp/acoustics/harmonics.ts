import { percentileInPlace } from '../levels/percentile.js'
import type { TonePowers } from './tone-spectrum.js'

/** A harmonic counts if it is 10 dB over the median of the bins around it. The many others would only add up noise. */
const MIN_PROMINENCE = 10
const SURROUNDING_BINS = 32

export interface ToneParts {
  /** In cycles per frame. */
  readonly frequency: number
  /** Powers, as shares of the fundamental's. */
  readonly harmonics: number
  readonly harmonicsAndNoise: number
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0)

/** Takes the strongest bin as the fundamental. `undefined` if it is too low for its lobe to clear those of its neighbours. */
export function splitTone({ powers, fftSize, lobe }: TonePowers): ToneParts | undefined {
  const firstBin = (centre: number, reach: number): number => Math.max(0, Math.ceil(centre - reach))
  const around = (centre: number, reach: number): Float64Array =>
    powers.subarray(firstBin(centre, reach), Math.floor(centre + reach) + 1)
  const centroidAround = (centre: number): number => {
    const bins = around(centre, lobe)
    return firstBin(centre, lobe) + bins.reduce((sum, power, i) => sum + power * i, 0) / sumOf(bins)
  }
  const tone = centroidAround(centroidAround(powers.indexOf(powers.reduce((a, b) => Math.max(a, b)))))
  if (!(tone > 2 * lobe)) return undefined

  let harmonics = 0
  for (let order = 2; order * tone <= fftSize / 2; order++) {
    const surroundings = percentileInPlace(around(order * tone, SURROUNDING_BINS).slice(), 50)
    // The second always counts, so that a pure tone reads the floor of the measurement.
    if (order === 2 || Math.max(...around(order * tone, 1)) > MIN_PROMINENCE * surroundings) {
      harmonics += sumOf(around(order * tone, lobe))
    }
  }
  const fundamental = sumOf(around(tone, lobe))
  const under = powers.subarray(Math.floor(lobe) + 1, firstBin(tone, lobe))
  const over = powers.subarray(Math.floor(tone + lobe) + 1)
  return {
    frequency: tone / fftSize,
    harmonics: harmonics / fundamental,
    harmonicsAndNoise: (sumOf(under) + sumOf(over)) / fundamental,
  }
}
