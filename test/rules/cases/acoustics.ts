import { sine } from 'audio-samples'

const level = { weighting: 'A', calibrationDb: 94, channel: 1 }
const segments = { channel: 0, segmentSize: 16, overlap: 4, window: 'hamming', fftSize: 20, detrend: false }
const pair = { args: (audio) => [audio.reverse(), segments], oneFrame: 'MismatchError' }
const toneLike = ({ sampleRate }) => sine({ frequency: 1000, frames: 1, phase: 1, sampleRate })

export const cases = {
  frequencyWeight: { args: () => ['A'] },
  calibrationDb: { args: () => [94, { channel: 0, onWarning() {} }] },
  soundLevel: { args: () => [{ ...level, timeWeighting: 'slow', interval: 0.002 }], oneFrame: 'MismatchError' },
  octaveBands: { args: () => [{ ...level, fraction: 3, fMin: 500, fMax: 3500 }] },
  coherence: pair,
  crossSpectrum: pair,
  transferFunction: pair,
  deconvolve: { args: (audio) => [toneLike(audio)] },
  reverberation: { args: () => [{ channel: 'mix' }] },
  distortion: { args: () => [{ channel: 0 }], frames: 4000, oneFrame: 'MismatchError' },
  siSdr: { args: (audio) => [audio.reverse()], oneFrame: 'InvariantError' },
}
