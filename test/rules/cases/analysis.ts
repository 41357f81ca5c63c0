const framing = { channel: 1, fftSize: 32, hop: 8, windowSize: 24, center: true, padMode: 'reflect' }
const windows = { ...framing, window: { name: 'kaiser', beta: 5 } }
const mel = { ...windows, bands: 4, fMin: 100, fMax: 3500, scale: 'htk', norm: 'none' }
const given = (options, rest = {}) => ({ args: () => [options], ...rest })
const mono = { changes: ['layout'] }

export const cases = {
  stft: given(windows),
  spectrogram: given({ ...windows, power: 1 }),
  melSpectrogram: given({ ...mel, power: 1 }),
  mfcc: given({ ...mel, coefficients: 3, lifter: 22 }),
  whisperLogMel: given({ bands: 128, channel: 'mix' }, { sampleRate: 16_000, frames: 400, oneFrame: 'MismatchError' }),
  spectralCentroid: given(windows),
  spectralBandwidth: given(windows),
  spectralRolloff: given({ ...windows, fraction: 0.5 }),
  spectralFlatness: given(windows),
  spectralContrast: given({ ...windows, fMin: 800, octaves: 2, fraction: 0.2 }),
  rmsSeries: given(framing),
  zeroCrossingSeries: given(framing),
  spectrum: given({ channel: 0, window: 'flatTop', fftSize: 100 }),
  psd: given(
    { channel: 0, segmentSize: 16, overlap: 4, window: 'hamming', fftSize: 20, detrend: false },
    { oneFrame: 'MismatchError' },
  ),
  longTermSpectrogram: given(
    { interval: 0.003, channel: 0, segmentSize: 16, overlap: 4, window: 'hamming', fftSize: 20, detrend: false },
    { oneFrame: 'MismatchError' },
  ),
  waveformPeaks: given({ interval: 0.003, channel: 1 }),
  envelope: given({ channel: 0 }, mono),
  chroma: given({ ...windows, tuning: 0.1 }),
  cqt: given({ channel: 0, fMin: 500, bins: 5, binsPerOctave: 3, tuning: 0.1, hop: 8, padMode: 'edge' }),
  key: given({ channel: 'mix' }),
  pitch: given({ ...framing, method: 'yin', fMin: 500, fMax: 2000, threshold: 0.2 }),
  onsetStrength: given(mel),
  onsets: given({ ...mel, threshold: 0.1, minGap: 0, backtrack: true }),
  beats: given({ ...mel, tempo: 300, expectedTempo: 100, tightness: 50, trim: false }),
  hpss: given({ ...windows, harmonicSize: 5, percussiveSize: 3, margin: 2 }, mono),
}
