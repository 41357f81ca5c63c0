// The end of a response is not always its noise floor. After a fade the noise itself dies away, and so it does after
// deconvolving a sweep, whose late frequencies leave the recording first. Taken for decay, it would lengthen every time.
import { dbOfPower } from '../levels/decibels.js'

/** A floor that ends earlier than this is not looked for. */
const MIN_SECONDS = 0.2
const MIN_FRAMES = 50
/** A floor's levels span at most this share of their depth under the loudest. Those of an even decay span 0.4. */
const MAX_SPREAD = 1 / 12
/** How much less a floor must fall than it would at the slope that follows it. */
const MIN_BEND_DB = 0.75
/** A decay of this many dB that then falls this many times more slowly has met noise, not a second slope of the room. */
const MIN_ELBOW_DB = 10
const MIN_ELBOW_RATIO = 8
/** An earlier floor replaces a later one if it is this much higher. */
const MIN_RISE_DB = 1.5

/** The mean square from one frame up to another. `remaining` is the energy from each frame on, and ends in a 0. */
export function meanSquare(remaining: Float64Array, from: number, to: number): number {
  const [first, end] = [Math.floor(from), Math.ceil(to)]
  return (remaining[first] - remaining[end]) / (end - first)
}

/** The frame at which the highest level floor ends, or the length if the noise does not die away. */
export function endOfFloor(remaining: Float64Array, sampleRate: number, loudestDb: number): number {
  const length = remaining.length - 1
  const levelOfTenth = (tenth: number, end: number): number =>
    dbOfPower(meanSquare(remaining, (tenth * end) / 10, ((tenth + 1) * end) / 10))
  const lastDb = levelOfTenth(9, length)
  let best = { end: length, level: lastDb }
  const earliest = Math.max(MIN_FRAMES, MIN_SECONDS * sampleRate)
  for (let end = Math.floor(0.95 * length); end >= earliest; end = Math.floor(0.95 * end)) {
    const levels = [5, 6, 7, 8, 9].map((tenth) => levelOfTenth(tenth, end))
    const level = levels[4]
    const depth = loudestDb - level
    const isLevel = Math.max(...levels) - Math.min(...levels) < MAX_SPREAD * depth
    // A decay keeps its slope or eases, also a slow one behind a strong direct sound. Dying noise steepens.
    const fall = Math.abs(levels[0] - level)
    const fallAtLaterSlope = ((level - lastDb) * 0.4 * end) / (0.95 * (length - end))
    const steepens = fallAtLaterSlope > fall + Math.max(fall, MIN_BEND_DB)
    // After a long sweep it steepens too slowly to tell. Measured from 40 ms on, the drop leaves out the direct sound.
    const drop = end >= 2 * earliest ? levelOfTenth(1, end) - levels[0] : 0
    const isElbow = drop > Math.max(MIN_ELBOW_DB, MIN_ELBOW_RATIO * fall)
    // The decay of a narrow band can pause by chance, and then goes on as fast as before.
    const isPause = 2 * end <= length && level - levelOfTenth(9, 2 * end) > depth / 2
    if (isLevel && (steepens || isElbow) && !isPause && level > best.level + MIN_RISE_DB) best = { end, level }
  }
  return best.end
}
