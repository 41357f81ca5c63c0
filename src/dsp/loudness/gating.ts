// From the K-weighted power of each window to integrated loudness (BS.1770) and loudness range (EBU Tech 3342).
import { dbOfPower, powerOfDb } from '../levels/decibels.js'

export const ABSOLUTE_GATE_LUFS = -70
/** Cancels the K-weighting's gain at 997 Hz. */
const OFFSET_DB = -0.691

export const lufsOfPower = (power: number): number => OFFSET_DB + dbOfPower(power)

const absoluteGate = (gainDb: number): number => powerOfDb(ABSOLUTE_GATE_LUFS - gainDb - OFFSET_DB)

function meanAbove(powers: Float64Array, gate: number): number {
  let [sum, count] = [0, 0]
  for (let i = 0; i < powers.length; i++) {
    if (powers[i] <= gate) continue
    sum += powers[i]
    count++
  }
  return count > 0 ? sum / count : 0
}

/** The higher of the absolute gate and `share` of the mean power above it. */
function bothGates(powers: Float64Array, absolute: number, share: number): number {
  return Math.max(absolute, meanAbove(powers, absolute) * share)
}

/** From 400 ms windows. With `gainDb`, it counts the windows that would pass the gates after that gain. */
export function integratedLoudness(powers: Float64Array, gainDb = 0): number {
  return lufsOfPower(meanAbove(powers, bothGates(powers, absoluteGate(gainDb), 0.1)))
}

const MAX_ROUNDS = 20

/**
 * The gain after which the audio measures `lufs`. That is not always the plain difference: a gain carries quiet windows
 * across the absolute gate, which moves the relative one. Each round moves the gain the same way until none crosses.
 */
export function gainToLoudness(powers: Float64Array, lufs: number): number {
  let gainDb = 0
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = lufs - integratedLoudness(powers, gainDb)
    if (next === gainDb) break
    gainDb = next
  }
  return gainDb
}

/** From 3 s windows: the distance from the 10th to the 95th percentile of those that pass the gates. */
export function loudnessRange(powers: Float64Array): number {
  const gate = bothGates(powers, absoluteGate(0), 0.01)
  const sorted = powers.filter((power) => power > gate).sort()
  const at = (share: number): number => sorted[Math.round((sorted.length - 1) * share)]
  return sorted.length > 0 ? dbOfPower(at(0.95) / at(0.1)) : 0
}
