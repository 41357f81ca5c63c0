// Where an impulse response sinks into its noise, after Lundeby, Vigran, Bietz and Vorländer (1995).
import { dbOfPower, powerOfDb } from '../levels/decibels.js'
import { endOfFloor, meanSquare } from './floor-end.js'
import { fitFallingLine, type Line } from './line.js'

export interface NoiseFloor {
  /** The mean square of the noise. */
  readonly noise: number
  /** The frame at which the decay meets it. */
  readonly crossing: number
  /** The energy that the decay would have from a frame on, if it kept its late slope. */
  readonly energyFrom: (frame: number) => number
}

/** The first envelope has steps of this many seconds, or shorter ones if that gives too few. */
const FIRST_STEP = 0.01
const MIN_STEPS = 50
/** Later envelopes fall by about this much a step. */
const STEP_DB = 2
/** The late slope is fitted between these heights over the noise. */
const FIT_BOTTOM_DB = 10
const FIT_TOP_DB = 30
const ROUNDS = 4

function envelopeOf(remaining: Float64Array, end: number, step: number): Float64Array {
  const levelAt = (i: number): number => dbOfPower(meanSquare(remaining, i * step, (i + 1) * step))
  return Float64Array.from({ length: Math.floor(end / step) }, (_, i) => levelAt(i))
}

const greatestOf = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity)

/** The envelope's line in dB by frame, from where it is under `topDb` to where it is last over `bottomDb`. */
function fitDecay(
  remaining: Float64Array,
  end: number,
  step: number,
  topDb: number,
  bottomDb: number,
): Line | undefined {
  const envelope = envelopeOf(remaining, end, step)
  const loudest = envelope.indexOf(greatestOf(envelope))
  if (!(envelope[loudest] > bottomDb)) return undefined
  // The decay ends where it stays low, so neither a gap before a reflection nor a later bump in the noise misleads.
  const isLow = (i: number): boolean => !(envelope[i] > bottomDb)
  const isSpent = (i: number): boolean =>
    isLow(i) && isLow(i + 1) && meanSquare(remaining, i * step, Math.min(end, 4 * (i + 1) * step)) < powerOfDb(bottomDb)
  let last = loudest + 1
  while (last < envelope.length && !isSpent(last)) last++
  let first = last - 1
  while (first > loudest && envelope[first - 1] <= topDb) first--
  // A decay within one step still has a slope, to the step after it.
  const fitEnd = Math.min(envelope.length, Math.max(last, first + 2))
  const floored = envelope.map((level) => Math.max(level, bottomDb - FIT_BOTTOM_DB))
  const line = fitFallingLine(floored, first, fitEnd)
  return line && { start: line.start - (line.slope * (step - 1)) / 2 / step, slope: line.slope / step }
}

/** `undefined` if no decay stands out of the noise. */
export function findNoiseFloor(remaining: Float64Array, sampleRate: number): NoiseFloor | undefined {
  const length = remaining.length - 1
  const firstStep = Math.max(1, Math.round(Math.min(FIRST_STEP * sampleRate, length / MIN_STEPS)))
  const end = endOfFloor(remaining, sampleRate, greatestOf(envelopeOf(remaining, length, firstStep)))
  const lastTenth = Math.floor(0.9 * end)
  const floor = meanSquare(remaining, lastTenth, end)
  const floorDb = dbOfPower(floor)
  let line = fitDecay(remaining, end, firstStep, Infinity, floorDb + FIT_BOTTOM_DB)
  if (!line) return undefined
  for (let round = 0; round < ROUNDS; round++) {
    const step = Math.max(1, Math.round(STEP_DB / -line.slope))
    line = fitDecay(remaining, end, step, floorDb + FIT_TOP_DB, floorDb + FIT_BOTTOM_DB) ?? line
  }
  const { start, slope } = line
  const energyFrom = (frame: number): number => powerOfDb(start + slope * frame) / (1 - powerOfDb(slope))
  return {
    // In a response that ends while it still decays, the last tenth is that decay and not noise.
    noise: Math.max(0, floor - (energyFrom(lastTenth) - energyFrom(end)) / (end - lastTenth)),
    crossing: Math.max(1, Math.min(end, Math.round((floorDb - start) / slope))),
    energyFrom,
  }
}
