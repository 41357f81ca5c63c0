import { audioOfLevels } from '../../support/audio.js'

const RATE = 11_000

/** Half a second of pulses that fall by 6 dB an octave, through a two-pole resonator at each frequency. */
export function vowel(pitch, resonances) {
  const period = Math.round(RATE / pitch)
  const levels = Array.from({ length: RATE / 2 }, (_, i) => Number(i % period === 0) - 1 / period)
  const radius = Math.exp((-Math.PI * 90) / RATE)
  const sections = resonances.map((hz) => [2 * radius * Math.cos((2 * Math.PI * hz) / RATE), -radius * radius])
  for (const [first, second] of [[0.97, 0], ...sections]) {
    for (let i = 2; i < levels.length; i++) levels[i] += first * levels[i - 1] + second * levels[i - 2]
  }
  return audioOfLevels([levels], 'f64', RATE).normalize({ targetDb: -6 })
}
