// Speech from espeak-ng at known times, in noise from NumPy, so that neither owes anything to the library.
import { AudioSamples } from 'audio-samples'
import { execFileSync } from 'node:child_process'

const RATE = 22_050

export const LINES = [
  ['en-us', 170, 'The kettle had boiled dry long before anyone came home'],
  ['en-gb+f3', 150, 'Six thick thistles stood beside the fence'],
  ['de', 190, 'Morgen fahren wir mit dem Zug nach Hamburg'],
  ['en-us+m3', 130, 'Stop'],
  ['fr+f2', 160, 'Il pleut depuis trois jours sur la ville'],
  ['es', 210, 'Nadie sabe cuando llega el proximo barco'],
]

/** One line's levels, from its first sound to its last. */
export function spoken([voice, speed, text]) {
  const wav = execFileSync('espeak-ng', ['-v', voice, '-s', String(speed), '--stdout', text])
  if (wav.readUInt32LE(24) !== RATE) throw new Error('espeak-ng speaks at an unexpected rate')
  const levels = Float64Array.from({ length: (wav.length - 44) / 2 }, (_, i) => wav.readInt16LE(44 + 2 * i) / 32_768)
  const isSound = (level) => Math.abs(level) > 0.002
  return levels.subarray(levels.findIndex(isSound), levels.findLastIndex(isSound) + 1)
}

/** Gaussian noise with an RMS of 1, whose power falls from 20 Hz as the frequency to this exponent. */
export function noise(length, exponent, seed) {
  const program = `
import sys, numpy as np
bins = np.fft.rfft(np.random.default_rng(${seed}).standard_normal(${length}))
x = np.fft.irfft(bins * np.maximum(20, np.fft.rfftfreq(${length}, 1 / ${RATE})) ** (-${exponent} / 2), ${length})
sys.stdout.buffer.write((x / x.std()).tobytes())`
  return new Float64Array(
    new Uint8Array(execFileSync('/usr/bin/python3', ['-c', program], { maxBuffer: 1 << 28 })).buffer,
  )
}

/** The lines with these pauses, in seconds, before each and after the last. `rms` is that of the speech alone. */
export function scene(lines, pauses) {
  const utterances = lines.map(spoken)
  const frames = pauses.map((seconds) => Math.round(seconds * RATE))
  const speechLength = utterances.reduce((sum, { length }) => sum + length, 0)
  const levels = new Float64Array(frames.reduce((a, b) => a + b, speechLength))
  let end = 0
  const regions = utterances.map((utterance, i) => {
    const start = end + frames[i]
    levels.set(utterance, start)
    end = start + utterance.length
    return { start: start / RATE, end: end / RATE }
  })
  return { levels, regions, rms: Math.sqrt(levels.reduce((sum, level) => sum + level * level, 0) / speechLength) }
}

export const audioOf = (levels) => AudioSamples.fromMono(levels, { sampleRate: RATE })

export function inNoise({ levels, rms }, background, snrDb) {
  const gain = rms * 10 ** (-snrDb / 20)
  return audioOf(levels.map((level, i) => level + gain * background[i]))
}

/** The harmonic mean of precision and recall over the windows of a voice activity series. */
export function frameF1(activity, regions) {
  const found = activity.toArray()
  const truth = activity.times.map((time) => Number(regions.some(({ start, end }) => time >= start && time < end)))
  const sum = (values) => values.reduce((a, b) => a + b, 0)
  return (2 * sum(truth.map((isSpeech, i) => isSpeech * found[i]))) / (sum(truth) + sum(found))
}
