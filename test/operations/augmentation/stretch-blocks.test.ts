import fc from 'fast-check'
import { expect, test } from 'vitest'
import { reusingAllocator } from '../../../src/base/uncleared.js'
import { pitchShift, timeStretch } from '../../../src/operations/augmentation/stretch.js'
import { DTYPES, expectFailure, randomAudio } from '../../support/audio.js'
import { anySizes, inputLike, runInBlocks } from '../../support/blocks.js'

/** It grows from silence, so the peak so far keeps changing. */
const swell = (dtype) => randomAudio({ frames: 9000, channels: 2, dtype }).fadeIn(1, 'exponential').pad({ start: 0.1 })
const anyDType = fc.constantFrom(...DTYPES)

test('timeStretch gives the same bits and clipping in any blocks', () => {
  fc.assert(
    fc.property(anySizes, anyDType, fc.constantFrom(0.2, 0.77, 1.5, 11, 5000), (sizes, dtype, speed) => {
      const run = runInBlocks((input) => timeStretch(input, speed), swell(dtype), sizes)
      const whole = swell(dtype).timeStretch(speed)
      expect([run.audio.equals(whole), run.saturated]).toEqual([true, whole.saturated])
    }),
    { numRuns: 15, seed: 1 },
  )
})

test('pitchShift gives the same bits and clipping in any blocks, within its latency', () => {
  fc.assert(
    fc.property(anySizes, anyDType, fc.constantFrom(-48, -5, 0.3, 12, 20), (sizes, dtype, semitones) => {
      const audio = swell(dtype).repeat(2)
      const run = runInBlocks((input) => pitchShift(input, semitones), audio, sizes)
      const whole = audio.pitchShift(semitones)
      expect([run.audio.equals(whole), run.saturated]).toEqual([true, whole.saturated])
      expect(run.heldBack).toBeLessThanOrEqual(pitchShift(audio, semitones).latency)
    }),
    { numRuns: 10, seed: 1 },
  )
})

/** Feeds the same block again and again, and gives the longest block of output and the most input that was waiting. */
function feed(speed, frames, times) {
  const audio = randomAudio({ frames })
  const { start, latency } = timeStretch(inputLike(audio), speed)
  const stage = start({ allocate: reusingAllocator() })
  const seen = { longest: 0, heldBack: 0, latency }
  for (
    let step = stage.next(), waiting = 0;
    times >= 0;
    step = stage.next({ planes: audio.toChannels(), last: false })
  ) {
    if (typeof step.value === 'number') {
      seen.heldBack = Math.max(seen.heldBack, waiting / audio.sampleRate)
      waiting += frames
      times--
    } else {
      waiting -= step.value.planes[0].length * speed
      seen.longest = Math.max(seen.longest, step.value.planes[0].length)
    }
  }
  return seen
}

test.each([0.3, 1.1, 7])("timeStretch's latency at a speed of %d is true and tight", (speed) => {
  const { heldBack, latency } = feed(speed, 7, 1200)
  expect(heldBack).toBeLessThanOrEqual(latency)
  expect(heldBack).toBeGreaterThan(0.95 * latency)
})

test("a slow speed does not lengthen a stream's blocks", () => {
  expect(feed(0.005, 2000, 1).longest).toBeLessThan(34_000)
})

test('a stream that turns out too short for the speed is refused at its end', () => {
  const audio = randomAudio({ frames: 100 })
  expectFailure(() => runInBlocks((input) => timeStretch(input, 201), audio, [30]), 'ParameterError', /at most 200/)
})
