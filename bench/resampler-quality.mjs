import { SAMPLE_RATE } from './measure.mjs'

const db = (ratio) => 20 * Math.log10(ratio)

/** The gain at `hz` and the level of all else, in the middle second. The fit has a free phase, so a delay costs nothing. */
function fitTone(output, hz, rate) {
  const middle = Array.from(output.slice(rate / 2, rate * 1.5))
  const waves = [Math.sin, Math.cos].map((wave) =>
    middle.map((_, i) => (hz < rate / 2 ? wave((2 * Math.PI * hz * i) / rate) : 0)),
  )
  const [a, b] = waves.map((wave) => (2 / rate) * middle.reduce((sum, level, i) => sum + level * wave[i], 0))
  const rest = middle.reduce((sum, level, i) => sum + (level - a * waves[0][i] - b * waves[1][i]) ** 2, 0)
  return { gainDb: db(Math.hypot(a, b) / 0.5), restDb: db(Math.sqrt(rest / rate / 0.125)) }
}

/** Over tones up to 90% of the lower Nyquist frequency and above it: the worst gain error, and the worst of all else. */
export async function measureQuality(resample, rate) {
  const nyquist = Math.min(SAMPLE_RATE, rate) / 2
  const tones = [0.05, 0.4, 0.7, 0.9, 1.05, 1.5]
    .map((share) => Math.round(share * nyquist))
    .filter((hz) => hz < SAMPLE_RATE / 2)
  let [droopDb, restDb] = [0, -Infinity]
  for (const hz of tones) {
    const tone = Float32Array.from(
      { length: 2 * SAMPLE_RATE },
      (_, i) => 0.5 * Math.sin((2 * Math.PI * hz * i) / SAMPLE_RATE),
    )
    const fit = fitTone((await resample([tone, tone.slice()], rate)())(), hz, rate)
    if (hz < nyquist) droopDb = Math.max(droopDb, Math.abs(fit.gainDb))
    restDb = Math.max(restDb, fit.restDb)
  }
  return { droopDb, restDb }
}
