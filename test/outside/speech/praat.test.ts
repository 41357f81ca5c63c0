// Compares formants and pitch with Praat's, on read speech.
import { write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../../support/audio.js'
import { print, speech } from './recording.js'

/** A row of numbers per frame, starting with its time. What Praat calls undefined is NaN. */
async function praat(script, audio, ...args) {
  const path = join(temporaryFolder(), 'input.wav')
  await write(path, audio)
  const file = fileURLToPath(new URL(`${script}.praat`, import.meta.url))
  const printed = execFileSync('praat', ['--no-pref-files', '--run', file, path, ...args.map(String)], {
    encoding: 'utf8',
  })
  return printed
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(/\s+/).map(Number))
}

const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * values.length)]

test.each([
  [16_000, 5, 5500],
  [16_000, 5, 5000],
  [48_000, 5, 5500],
  [8000, 4, 4000],
  [8000, 5, 5500],
])(
  "at %i Hz, %i formants under %i Hz are Praat's in each voiced window",
  async (rate, count, fMax) => {
    // Praat centres its windows in the clip. With a whole number of hops and a few frames to spare, they fall on ours.
    const hop = rate / 160
    const spare = rate / 4000
    const whole = speech.resample(rate)
    const length = hop * Math.floor(whole.frameCount / hop - 1) + spare
    const audio = whole.take(length)
    const theirs = await praat('formants', audio, count, fMax)
    // In some windows the fit hangs on next to nothing. The yardstick is how far Praat's own moves with the clip's start.
    const nudged = await praat('formants', whole.slice(spare / 2, spare / 2 + length), count, fMax)
    const pitches = await praat('pitch', audio, 60, 400)
    const isVoiced = (time) => pitches[Math.round((time - pitches[0][0]) * 100)]?.[1] > 0
    const ours = audio.formants({ count, fMax })
    expect(ours.shape).toEqual([count, theirs.length])
    expect(Math.abs(ours.times[0] - theirs[0][0])).toBeLessThan(0.0002)
    for (const row of [0, 1, 2]) {
      const errorsOf = (values) =>
        Array.from(values, (hz, i) => Math.abs(hz - theirs[i][row + 1]))
          .filter((_, i) => isVoiced(theirs[i][0]))
          .map((error) => (Number.isNaN(error) ? Infinity : error))
      const errors = errorsOf(ours.row(row).toArray())
      const yardstick = percentile(errorsOf(nudged.map((frame) => frame[row + 1])), 0.95)
      print(
        rate,
        count,
        fMax,
        `F${row + 1}`,
        errors.length,
        percentile(errors, 0.5),
        percentile(errors, 0.95),
        yardstick,
      )
      expect(percentile(errors, 0.5)).toBeLessThan(5)
      expect(percentile(errors, 0.95)).toBeLessThan(2 * yardstick)
    }
  },
  120_000,
)

test("pitchTrack agrees with Praat's autocorrelation method", async () => {
  const theirs = await praat('pitch', speech, 60, 400)
  const ours = speech.pitchTrack({ fMin: 60, fMax: 400 }).pitch.toArray()
  const pairs = theirs.map(([time, hz]) => [ours[Math.round(time * 100)], hz])
  const cents = pairs.filter(([a, b]) => a > 0 && b > 0).map(([a, b]) => Math.abs(1200 * Math.log2(a / b)))
  const sameVoicing = pairs.filter(([a, b]) => a > 0 === b > 0).length / pairs.length
  const near = cents.filter((error) => error <= 50).length / cents.length
  print(speech.duration, { sameVoicing, near, median: percentile(cents, 0.5) })
  expect(sameVoicing).toBeGreaterThan(0.75)
  expect(near).toBeGreaterThan(0.9)
}, 60_000)
