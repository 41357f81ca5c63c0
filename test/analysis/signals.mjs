// Synthetic music, as plain levels that owe nothing to the library.

export const hzOfNote = (midi) => 440 * 2 ** ((midi - 69) / 12)

function noiseSource(seed) {
  let state = seed * 7919 + 13
  return () => (state = (state * 48_271) % 0x7fff_ffff) / 0x4000_0000 - 1
}

/** Adds a note whose harmonic `k` has the amplitude `partials[k - 1]`, and which dies away by `decay` per second. */
function addNote(levels, sampleRate, { start, seconds, hz, partials, decay = 0 }) {
  const first = Math.round(start * sampleRate)
  const count = Math.min(levels.length - first, Math.round(seconds * sampleRate))
  const audible = partials.filter((_, k) => (k + 1) * hz < sampleRate / 2)
  for (let i = 0; i < count; i++) {
    const t = i / sampleRate
    const gain = 0.1 * Math.min(1, t / 0.005, (seconds - t) / 0.005) * Math.exp(-decay * t)
    for (let k = 0; k < audible.length; k++)
      levels[first + i] += gain * audible[k] * Math.sin(2 * Math.PI * (k + 1) * hz * t)
  }
}

export const TIMBRES = {
  sine: [1],
  mellow: [1, 0.25, 0.11, 0.06],
  sawtooth: [1, 2, 3, 4, 5, 6, 7, 8].map((k) => 1 / k),
  square: [1, 0, 1 / 3, 0, 1 / 5, 0, 1 / 7],
}

/** Chords in semitones above the tonic. */
export const CADENCES = {
  major: [
    [0, 4, 7],
    [5, 9, 12],
    [7, 11, 14],
    [0, 4, 7],
  ],
  minor: [
    [0, 3, 7],
    [5, 8, 12],
    [7, 11, 14],
    [0, 3, 7],
  ],
  naturalMinor: [
    [0, 3, 7],
    [5, 8, 12],
    [7, 10, 14],
    [0, 3, 7],
  ],
}

/** `tonic` is a MIDI number, and may be fractional. */
export function cadence(chords, { tonic, sampleRate, partials = TIMBRES.sine, seconds = 0.5, decay = 0 }) {
  const levels = new Float64Array(Math.round(chords.length * seconds * sampleRate))
  chords.forEach((chord, i) => {
    for (const step of chord)
      addNote(levels, sampleRate, { start: i * seconds, seconds, hz: hzOfNote(tonic + step), partials, decay })
  })
  return levels
}

/** A chord and a burst of noise on every beat from `start` seconds on, over faint hiss. */
export function groove({ sampleRate, seconds, tempo = 120, tonic = 57, mode = 'minor', start = 0.5, seed = 1 }) {
  const noise = noiseSource(seed)
  const levels = Float64Array.from({ length: Math.round(seconds * sampleRate) }, () => 1e-3 * noise())
  const period = 60 / tempo
  for (let beat = 0; start + beat * period < seconds; beat++) {
    const at = start + beat * period
    for (const step of CADENCES[mode][beat % 4]) {
      addNote(levels, sampleRate, {
        start: at,
        seconds: period,
        hz: hzOfNote(tonic + step),
        partials: TIMBRES.mellow,
        decay: 4,
      })
    }
    const first = Math.round(at * sampleRate)
    const count = Math.min(levels.length - first, 0.1 * sampleRate)
    for (let i = 0; i < count; i++) levels[first + i] += 0.3 * noise() * Math.exp((-80 * i) / sampleRate)
  }
  return levels
}

/** One note at a time, half a second each, over faint hiss. `null` is a rest. */
export function melody(notes, { sampleRate, seed = 1 }) {
  const noise = noiseSource(seed)
  const levels = Float64Array.from({ length: Math.round(notes.length * 0.5 * sampleRate) }, () => 3e-3 * noise())
  notes.forEach((note, i) => {
    if (note !== null)
      addNote(levels, sampleRate, { start: i * 0.5, seconds: 0.5, hz: hzOfNote(note), partials: TIMBRES.sawtooth })
  })
  return levels
}
