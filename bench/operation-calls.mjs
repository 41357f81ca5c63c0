// An everyday call of each method that needs arguments, given the audio and a second value like it.
const unchanged = (part) => part.gain(-1)
const withOther = (_, other) => [other]
const fixed =
  (...args) =>
  () =>
    args

const AUDIO_BUFFER_CONTEXT = { createBuffer: (_, length) => ({ getChannelData: () => new Float32Array(length) }) }
const TAPS = Array.from({ length: 255 }, (_, i) => 1 / (255 + i))

export const ARGUMENTS = {
  ...Object.fromEntries(
    'mix concat add subtract multiply correlation mse snrDb equals delayTo alignTo overlay siSdr coherence crossSpectrum transferFunction deconvolve'
      .split(' ')
      .map((name) => [name, withOther]),
  ),
  ...Object.fromEntries('channel channelData at'.split(' ').map((name) => [name, fixed(0)])),
  ...Object.fromEntries(
    'scale divide pan balance fadeIn fadeOut split trim remove resampleBy'.split(' ').map((name) => [name, fixed(0.5)]),
  ),
  ...Object.fromEntries(
    'take tail skip slice chunks lowpass highpass autocorrelation'.split(' ').map((name) => [name, fixed(1000)]),
  ),
  ...Object.fromEntries('hasChannels repeat pitchShift'.split(' ').map((name) => [name, fixed(2)])),
  ...Object.fromEntries('resample withSampleRate hasSampleRate'.split(' ').map((name) => [name, fixed(48_000)])),
  addNoise: fixed({ snrDb: 20, color: 'pink', seed: 1 }),
  applyWindow: fixed('hann'),
  bandpass: fixed(300, 3400),
  bandstop: fixed(300, 3400),
  calibrationDb: fixed(94, { onWarning() {} }),
  cast: fixed('f64'),
  clip: fixed(-0.25, 0.25),
  closeTo: (_, other) => [other, 0.1],
  convert: fixed('i16'),
  convolve: (_, other) => [other.trim(0, 1)],
  copyInto: (audio) => [new Float32Array(audio.frameCount), { channel: 0 }],
  crossCorrelation: (_, other) => [other, 1000],
  equalize: fixed([{ type: 'peak', frequency: 1000, gainDb: 3, q: 1 }]),
  filter: fixed({ family: 'butterworth', type: 'lowpass', order: 4, cutoff: 1000, zeroPhase: true }),
  fir: fixed(TAPS),
  fitFrames: (audio) => [audio.frameCount + 1],
  frequencyWeight: fixed('A'),
  gain: fixed(-3),
  hasDType: fixed('f32'),
  insert: (_, other) => [other, { at: 0.5 }],
  longTermSpectrogram: fixed({ interval: 1 }),
  map: fixed((level) => -level),
  mapChannels: fixed(unchanged),
  mapFrames: fixed(([left, right]) => [right, left]),
  mapWindows: fixed(2048, 1024, unchanged),
  muteChannels: fixed([0]),
  normalizeLoudness: fixed(-5, { truePeakDb: -1 }),
  onChannels: fixed([0], unchanged),
  onRange: fixed(0, 0.5, unchanged),
  pad: fixed({ start: 1 }),
  padTo: (audio) => [audio.duration + 1],
  percentile: fixed(95),
  pitch: fixed({ method: 'pyin', fMin: 65, fMax: 1000 }),
  pitchTrack: fixed({ fMin: 65, fMax: 500 }),
  randomGain: fixed({ minDb: -6, maxDb: 0, seed: 1 }),
  reduce: fixed((sum, level) => sum + level, 0),
  remix: fixed([
    [0.5, 0.5],
    [0.5, -0.5],
  ]),
  segments: fixed(1),
  selectChannels: fixed([1, 0]),
  threeBandEq: fixed({ lowDb: 3, midDb: -3, highDb: 3 }),
  timeStretch: fixed(1.25),
  toAudioBuffer: fixed(AUDIO_BUFFER_CONTEXT),
  toChannelCount: fixed(1),
  waveformPeaks: fixed({ interval: 0.01 }),
  windows: fixed(2048, 512),
  withLayout: fixed('discrete'),
  withSamples: (audio) => [audio.toChannels()],
}

/** Analysis reads one channel, and Whisper's features one rate. */
export function inputFor(name, audio) {
  if (name === 'whisperLogMel') return audio.channel(0).resample(16_000)
  return /^(distortion|octaveBands|reverberation|soundLevel|calibrationDb|coherence|crossSpectrum|transferFunction|deconvolve|fft|kaldi|formants|pitchTrack|longTerm|waveformPeaks|stft|spectr|mel|mfcc|chroma|cqt|psd|pitch$|onset|beats|key|hpss|envelope|voiceActivity|speechRegions)|Series$/.test(
    name,
  )
    ? audio.channel(0)
    : audio
}
