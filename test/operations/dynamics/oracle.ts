// The four processors, written out directly from their description in docs/dynamics-and-loudness.md.
import { levelsOf } from '../../support/audio.js'
import { amplitude, decibels } from './signals.js'

/** The static curve as output level, in the three pieces in which textbooks give it. */
export function staticOutputDb(kind, x, { thresholdDb: t, ratio, kneeDb: w, rangeDb = 80 }) {
  if (kind === 'compress' || kind === 'limit') {
    if (x <= t - w / 2) return x
    return x >= t + w / 2 ? t + (x - t) / ratio : x + ((1 / ratio - 1) * (x - t + w / 2) ** 2) / (2 * w)
  }
  if (x >= t + w / 2) return x
  const y = x <= t - w / 2 ? t + (x - t) * ratio : x + ((1 - ratio) * (x - t - w / 2) ** 2) / (2 * w)
  return Math.max(y, x - rangeDb)
}

/** Every option but `sidechain` and `detector` must be given. */
export function directDynamics(kind, audio, options) {
  const { makeupDb, ceilingDb, detector, sidechain = audio } = options
  const frames = (name) => Math.round(options[name] * audio.sampleRate)
  const [own, key] = [levelsOf(audio), levelsOf(sidechain)]
  const [lookahead, hold] = [frames('lookahead'), frames('hold')]
  const peakAt = (channels, n) => Math.max(1e-300, ...channels.map((levels) => Math.abs(levels[n] ?? 0)))
  function rmsAt(n) {
    let sum = 1e-300
    for (const levels of key) for (let i = 0; i < frames('rmsWindow'); i++) sum += (levels[n - i] ?? 0) ** 2
    return Math.sqrt(sum / (key.length * frames('rmsWindow')))
  }
  const opens = kind === 'gate' || kind === 'expand'
  function wantedAt(n) {
    const level = decibels(detector === 'rms' ? rmsAt(n) : peakAt(key, n))
    const reduction = level - staticOutputDb(kind, level, options)
    if (kind === 'limit') return Math.max(reduction, decibels(peakAt(own, n)) + makeupDb - ceilingDb)
    return opens ? amplitude(-reduction) : reduction
  }
  const wanted = Array.from({ length: audio.frameCount + lookahead }, (_, n) => wantedAt(n))
  let state = wantedAt(-1)
  const smooth = wanted.map((_, n) => {
    const target = Math.max(...wanted.slice(Math.max(0, n - lookahead - hold), n + 1))
    const seconds = target <= state ? options.release : kind === 'limit' ? 0 : options.attack
    return (state = target + (state - target) * Math.exp(-1 / (seconds * audio.sampleRate)))
  })
  const ramp = kind === 'limit' ? frames('attack') + 1 : 1
  function gainAt(n) {
    const recent = smooth.slice(Math.max(0, n + lookahead + 1 - ramp), n + lookahead + 1)
    const value = recent.reduce((sum, x) => sum + x) / ramp
    return (opens ? value : amplitude(-value)) * amplitude(makeupDb)
  }
  return own.map((levels) => levels.map((level, n) => level * gainAt(n)))
}
