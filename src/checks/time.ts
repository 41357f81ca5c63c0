import { fail } from '../base/errors.js'
import { checkInteger, checkNumber } from './arguments.js'

/** A half-open range of frames. */
export interface FrameRange {
  readonly start: number
  readonly end: number
}

/** Checks a time of zero or more seconds and turns it into frames. */
export function toFrames(name: string, seconds: unknown, sampleRate: number): number {
  return Math.round(checkNumber(name, seconds, { min: 0 }) * sampleRate)
}

function checkRange(start: number, end: number, frameCount: number, asked: string, whole: string): FrameRange {
  if (start >= frameCount || end > frameCount) {
    const fix =
      start >= frameCount
        ? 'check the units: trim() takes seconds and slice() frames'
        : 'leave out the end to take the rest'
    fail('ParameterError', `the range ${asked} goes past the end of the audio, which has ${whole}; ${fix}`)
  }
  if (end <= start)
    fail('ParameterError', `the range ${asked} holds no frames; its end must be at least one frame after its start`)
  return { start, end }
}

/**
 * A range in seconds that holds at least one frame and lies inside the audio. `frameCount` may be Infinity. With
 * `clamp`, a range that lies partly outside is held to the audio.
 */
export function checkTimeRange(
  start: unknown,
  end: unknown,
  { sampleRate, frameCount }: { sampleRate: number; frameCount: number },
  clamp = false,
): FrameRange {
  const frameAt = (name: string, seconds: unknown): number =>
    clamp ? Math.max(0, Math.round(checkNumber(name, seconds) * sampleRate)) : toFrames(name, seconds, sampleRate)
  const first = frameAt('start', start)
  const last = end === undefined ? frameCount : frameAt('end', end)
  const asked = `${Number(start)} s to ${end === undefined ? 'the end' : `${Number(end)} s`}`
  return checkRange(first, clamp ? Math.min(last, frameCount) : last, frameCount, asked, `${frameCount / sampleRate} s`)
}

/** The same, for a range in frames. */
export function checkFrameRange(start: unknown, end: unknown, frameCount: number): FrameRange {
  const first = checkInteger('startFrame', start, { min: 0 })
  const last = end === undefined ? frameCount : checkInteger('endFrame', end, { min: 0 })
  return checkRange(first, last, frameCount, `from frame ${first} to ${last}`, `${frameCount} frames`)
}

/** The length of new audio, given as exactly one of `duration` in seconds and `frames`. */
export function checkLength(
  { duration, frames }: { duration?: unknown; frames?: unknown },
  sampleRate: number,
): number {
  if ((duration === undefined) === (frames === undefined)) {
    const fix = `got ${frames === undefined ? 'neither' : 'both'}`
    fail('ParameterError', `give the length as either duration (seconds) or frames; ${fix}`)
  }
  if (frames !== undefined) return checkInteger('frames', frames, { min: 1 })
  const frameCount = toFrames('duration', duration, sampleRate)
  if (frameCount < 1)
    fail('ParameterError', `duration is ${Number(duration)} s; it must be at least one frame at ${sampleRate} Hz`)
  return frameCount
}
