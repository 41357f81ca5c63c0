function createBuffer(numberOfChannels, length, sampleRate) {
  const channels = Array.from({ length: numberOfChannels }, () => new Float32Array(length))
  return { channels, numberOfChannels, sampleRate, getChannelData: (i) => channels[i] }
}

const noArguments =
  'toChannels toInterleaved toPlanar isMono isStereo toStream copy toString stats peak min max mean rms variance stdDev zeroCrossings zeroCrossingRate median'

export const cases = {
  ...Object.fromEntries(noArguments.split(' ').map((name) => [name, {}])),
  channelData: { args: () => [1] },
  at: { args: () => [0, 1] },
  copyInto: { args: (audio) => [audio.channelData(0), { channel: 1, offset: 0 }] },
  toAudioBuffer: { args: () => [Object.create({ constructor: null, createBuffer })] },
  withSamples: { args: (audio) => [audio.toChannels(), { nonFinite: 'error' }] },
  hasDType: { args: () => ['f32'], accepts: ['0'] },
  hasChannels: { args: () => [2], accepts: ['0'] },
  hasSampleRate: { args: () => [8000], accepts: ['0'] },
  equals: { args: (audio) => [audio] },
  closeTo: { args: (audio) => [audio, 0.1] },
  withLayout: { args: () => [['SL', 'SR']], changes: ['layout'] },
  normalize: { args: () => [{ method: 'rms', targetDb: -20, perChannel: true }] },
  fadeIn: { args: () => [0.002, 'equalPower'] },
  fadeOut: { args: () => [0.002, (p) => p] },
  trim: { args: (audio) => [0, audio.duration, { clamp: false }] },
  slice: { args: () => [0, 1] },
  mix: { args: (audio) => [audio, { weights: [1, 2], length: 'longest' }] },
  percentile: { args: () => [90] },
  convert: { args: () => ['i16', { dither: 'tpdf', seed: 3 }], changes: ['dtype'] },
  cast: { args: () => ['f64'], changes: ['dtype'] },
  resample: { args: () => [11_025, { quality: 'fast' }], changes: ['sampleRate'] },
  resampleBy: { args: () => [0.5, { quality: 'best' }], changes: ['sampleRate'] },
  withSampleRate: { args: () => [100], changes: ['sampleRate'] },
  scale: { args: () => [3] },
  gain: { args: () => [-6] },
  toMono: { args: () => [{ weights: [0.25, 0.75] }], changes: ['layout'] },
}
