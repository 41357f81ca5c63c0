// A source and filter model of a talker, which the detector was not fitted on.
import { randomLevels } from '../../support/audio.js'

/** The first three formants of five vowels, in Hz. */
const VOWELS = [
  [730, 1090, 2440],
  [270, 2290, 3010],
  [570, 840, 2410],
  [530, 1840, 2480],
  [300, 870, 2240],
]
const SYLLABLES_PER_SECOND = 4.5

/** Syllables with gliding pitch and formants during each span of seconds, over faint noise. */
export function talker(spans, seconds, sampleRate = 8000) {
  let phase = 0
  return randomLevels(Math.round(seconds * sampleRate)).map((noise, i) => {
    const time = i / sampleRate
    const span = spans.find(([start, end]) => time >= start && time < end)
    if (!span) return 0.002 * noise
    const syllable = (time - span[0]) * SYLLABLES_PER_SECOND
    const [from, to] = [0, 1].map((next) => VOWELS[(Math.floor(syllable) + next) % VOWELS.length])
    const formants = from.map((hz, k) => hz + (to[k] - hz) * (syllable % 1) ** 2)
    const pitch = 125 + 22 * Math.sin(9 * time) + 10 * Math.sin(23 * time)
    phase += (2 * Math.PI * pitch) / sampleRate
    let level = 0
    for (let k = 1; k * pitch < Math.min(3600, sampleRate / 2); k++) {
      const gain = formants.reduce((sum, hz) => sum + 1 / (1 + ((k * pitch - hz) / 90) ** 2), 0.02)
      level += (gain / k) * Math.sin(k * phase)
    }
    return 0.002 * noise + 0.4 * level * (0.05 + Math.sin(Math.PI * syllable) ** 2)
  })
}
