// Pitch scales, with librosa's conventions.
import { exp, log, log10, log2, pow } from '../../kernels/math.js'

/**
 * A mel scale: Slaney's, which is linear below 1 kHz and logarithmic above, or HTK's 2595 log10(1 + f / 700).
 *
 * @category Units
 * @api type
 */
export type MelScale = 'slaney' | 'htk'

export const MEL_SCALES: readonly MelScale[] = ['slaney', 'htk']

const HZ_PER_LINEAR_MEL = 200 / 3
const KNEE_HZ = 1000
const KNEE_MEL = 15
/** ln(6.4) / 27: above the knee, 27 mels multiply the frequency by 6.4. */
const LOG_STEP = 1.8562979903656263 / 27

export function melOfHz(hz: number, scale: MelScale): number {
  if (scale === 'htk') return 2595 * log10(1 + hz / 700)
  return hz < KNEE_HZ ? hz / HZ_PER_LINEAR_MEL : KNEE_MEL + log(hz / KNEE_HZ) / LOG_STEP
}

export function hzOfMel(mel: number, scale: MelScale): number {
  if (scale === 'htk') return 700 * (pow(10, mel / 2595) - 1)
  return mel < KNEE_MEL ? mel * HZ_PER_LINEAR_MEL : KNEE_HZ * exp(LOG_STEP * (mel - KNEE_MEL))
}

const A4_HZ = 440
const A4_MIDI = 69

export const midiOfHz = (hz: number): number => A4_MIDI + 12 * log2(hz / A4_HZ)
export const hzOfMidi = (midi: number): number => A4_HZ * pow(2, (midi - A4_MIDI) / 12)

export const PITCH_CLASSES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'] as const
