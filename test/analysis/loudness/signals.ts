import { AudioSamples } from 'audio-samples'

export const SILENT = -Infinity

/** A 1 kHz tone with no jump in phase, from `[seconds, dBFS]`. */
export function toneLevels(parts, sampleRate, frequency = 1000) {
  const second = Float32Array.from({ length: sampleRate }, (_, i) =>
    Math.sin((2 * Math.PI * frequency * i) / sampleRate),
  )
  const ends = []
  let seconds = 0
  for (const [length] of parts) ends.push(Math.round((seconds += length) * sampleRate))
  const levels = new Float32Array(ends.at(-1))
  parts.forEach(([, db], part) => {
    const [amplitude, end] = [10 ** (db / 20), ends[part]]
    for (let i = ends[part - 1] ?? 0; i < end; i++) levels[i] = amplitude * second[i % sampleRate]
  })
  return levels
}

export function stereoTones(parts, sampleRate = 48_000) {
  const levels = toneLevels(parts, sampleRate)
  return AudioSamples.fromChannels([levels, levels], { sampleRate })
}

/** One second of the tone in each channel, at these levels. */
export function channelTones(levelsDb, layout, sampleRate = 48_000, seconds = 1) {
  const channels = levelsDb.map((db) => toneLevels([[seconds, db]], sampleRate))
  return AudioSamples.fromChannels(channels, { sampleRate, layout })
}

export const repeated = (count, make) => Array.from({ length: count }, (_, i) => make(i))
