// The expected values come from librosa 0.11 and SciPy, run on the synthetic clips in fixtures/.
import { read } from 'audio-samples'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { MEASURES } from './measures.mjs'
import { readNpy } from './oracles.js'

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url))
const [tune, note, speech] = await Promise.all(['tune', 'note', 'speech'].map((name) => read(fixture(`${name}.wav`))))
const HTK = { fftSize: 512, hop: 200, bands: 40, fMin: 20, fMax: 7600, scale: 'htk', norm: 'none' }

test.each([
  ['mel-htk', 'relative', 2e-6, () => speech.melSpectrogram(HTK)],
  ['whisper', 'absolute', 1e-4, () => speech.whisperLogMel()],
  ['mfcc-tune', 'absolute', 1e-3, () => tune.mfcc()],
  ['mfcc-delta', 'absolute', 1e-4, () => speech.mfcc({ coefficients: 13 }).delta()],
  ['chroma-tune', 'absolute', 1e-5, () => tune.chroma({ tuning: 0 })],
  ['contrast', 'absolute', 1e-4, () => tune.spectralContrast()],
  ['centroid-tune', 'relative', 1e-5, () => tune.spectralCentroid()],
  ['bandwidth-tune', 'relative', 1e-5, () => tune.spectralBandwidth()],
  ['flatness-tune', 'relative', 1e-5, () => tune.spectralFlatness()],
  ['rolloff-tune', 'share', 0.01, () => tune.spectralRolloff()],
  ['rms-tune', 'relative', 1e-6, () => tune.rmsSeries()],
  ['zcr-tune', 'absolute', 0, () => tune.zeroCrossingSeries()],
  ['psd', 'relative', 2e-6, () => tune.psd({ segmentSize: 512, overlap: 256 })],
  ['onset-strength-tune', 'relative', 1e-5, () => tune.onsetStrength()],
  ['onsets-tune', 'events', 0, () => tune.onsets()],
  ['beats-tune', 'events', 0, () => tune.beats().times],
  ['tempo-tune', 'relative', 1e-6, () => [tune.beats().tempo]],
  ['hpss', 'relative', 2e-6, () => note.convert('f32').hpss().percussive.channelData(0)],
  ['yin-speech', 'share', 0, () => speech.pitch({ method: 'yin', fMin: 65, fMax: 1000 })],
  ['pyin-speech', 'share', 0, () => speech.pitch({ method: 'pyin', fMin: 65, fMax: 1000 })],
])('%s matches its reference: %s error at most %s', (name, measure, tolerance, analyse) => {
  const [result, wanted] = [analyse(), readNpy(fixture(`${name}.npy`))]
  if (result.shape) expect(result.shape).toEqual(wanted.shape)
  expect(MEASURES[measure](result.toArray?.() ?? result, wanted.values)).toBeLessThanOrEqual(tolerance)
})
