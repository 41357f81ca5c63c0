import { AudioSamples } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { bursts } from '../operations/dynamics/signals.js'
import { randomLevels } from '../support/audio.js'

const SCRIPT = fileURLToPath(new URL('libebur128.py', import.meta.url))
const RATES = [8000, 11_025, 16_000, 22_050, 44_100, 48_000, 96_000, 192_000, 384_000]

function libebur128(audio) {
  const input = audio.convert('f32').toInterleaved()
  return JSON.parse(execFileSync('/usr/bin/python3', [SCRIPT, audio.channelCount, audio.sampleRate], { input }))
}

/** Noise that swells and fades by 24 dB over a bass tone, a little differently in each channel. */
function programme(sampleRate, channels, duration) {
  const noise = randomLevels(100_003)
  const level = (t, channel) =>
    10 ** (0.6 * Math.sin(t + channel / 4) - 1) * noise[(Math.round(t * sampleRate) + 977 * channel) % noise.length] +
    0.03 * Math.sin(2 * Math.PI * 55 * t)
  return AudioSamples.fromFunction(level, { duration, sampleRate, channels, dtype: 'f32' }).fadeOut(0.01)
}

/** Tech 3342's percentiles. No reading of `programme` is quiet enough to be gated. */
function rangeOf(readings) {
  const sorted = readings.toSorted((a, b) => a - b)
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)]
  return at(0.95) - at(0.1)
}

test.each([...RATES.map((rate) => [rate, 2]), [48_000, 1], [16_000, 5], [16_000, 6]])(
  'at %d Hz with %d channels the readings agree with libebur128',
  (rate, channels) => {
    const audio = programme(rate, channels, rate > 48_000 ? 3.55 : 10.05)
    const [ours, theirs] = [audio.loudness(), libebur128(audio)]
    // Where 100 ms is no whole number of frames, libebur128 rounds it, so its windows drift from ours and one may
    // fall on the other side of the gate. There the tolerance is that of Tech 3341.
    const tolerance = rate % 10 === 0 ? 1e-5 : 0.1
    expect(Math.abs(ours.integrated - theirs.integrated)).toBeLessThan(tolerance)
    expect(Math.abs(ours.momentaryMax - theirs.momentaryMax)).toBeLessThan(tolerance)
    expect(Math.abs(ours.range - rangeOf(theirs.shortTerm))).toBeLessThan(tolerance)
    // Its short filter reads the top of the band low, so the two are compared on what lies below that.
    const dull = audio.lowpass(rate / 20, { order: 8 })
    expect(ours.truePeakDb).toBeGreaterThan(theirs.truePeakDb - 0.05)
    expect(Math.abs(dull.loudness().truePeakDb - libebur128(dull).truePeakDb)).toBeLessThan(0.05)
  },
)

// Its own range comes from one short-term reading a second where Tech 3342 asks for ten, so it needs a long programme.
test.each([8000, 22_050])('at %d Hz the range of two minutes is within 1 LU of that of libebur128', (rate) => {
  const audio = programme(rate, 1, 120)
  expect(Math.abs(audio.loudness().range - libebur128(audio).range)).toBeLessThan(1)
})

test.each(RATES)('at %d Hz libebur128 finds the true peak under the ceiling of normalizeLoudness', (sampleRate) => {
  for (const [dtype, lufs] of [
    ['f32', -12],
    ['i16', -3],
    ['u8', -9],
  ]) {
    const audio = bursts({ frames: Math.round(sampleRate / 2), sampleRate, dtype, every: 50 })
    expect(audio.convert('f32').normalizeLoudness(lufs).loudness().truePeakDb).toBeGreaterThan(0)
    expect(libebur128(audio.normalizeLoudness(lufs, { truePeakDb: -1 })).truePeakDb).toBeLessThanOrEqual(-1)
  }
})
