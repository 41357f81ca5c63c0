const butterworth = { order: 3, zeroPhase: false }
const voice = { method: 'energy', hangover: 0.1, minSpeech: 0.05, minSilence: 0.1, channel: 1 }

export const cases = {
  filter: {
    args: () => [
      { family: 'elliptic', type: 'bandpass', cutoff: [300, 3400], rippleDb: 1, attenuationDb: 60, ...butterworth },
    ],
  },
  lowpass: { args: () => [1000, { order: 3, zeroPhase: true }], oneFrame: 'MismatchError' },
  highpass: { args: () => [1000, butterworth] },
  bandpass: { args: () => [300, 3400, butterworth] },
  bandstop: { args: () => [300, 3400, butterworth] },
  fir: { args: () => [[0.5, 0.25, -1]] },
  convolve: { args: (audio) => [audio, { mode: 'same' }] },
  equalize: { args: () => [[{ type: 'peak', frequency: 1000, gainDb: 3, q: 2 }]] },
  threeBandEq: {
    args: () => [
      { lowDb: 3, midDb: -2, highDb: 0, lowFrequency: 100, midFrequency: 900, highFrequency: 2000, midQ: 1 },
    ],
  },
  voiceActivity: { args: () => [voice], frames: 2000 },
  speechRegions: { args: () => [{ ...voice, method: 'voice' }], frames: 2000 },
  addNoise: { args: () => [{ snrDb: 10, color: 'pink', seed: 1 }] },
  randomGain: { args: () => [{ minDb: -3, maxDb: 3, seed: 1 }] },
  timeStretch: { args: () => [0.8, { windowDuration: 0.01 }] },
  pitchShift: { args: () => [-2.5, { windowDuration: 0.01 }] },
}
