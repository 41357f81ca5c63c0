const withOther = { args: (audio) => [audio.reverse()] }
const silence = { args: () => [{ thresholdDb: -40, minDuration: 0.0001, margin: 0 }] }
const delay = { args: (audio) => [audio.reverse(), { maxDelay: 0.002 }], oneFrame: 'InvariantError' }
const quieter = (part) => part.scale(0.5)

const editing = {
  reverse: {},
  pad: { args: () => [{ start: 0.001, end: 0.002, value: 0.25 }] },
  padTo: { args: () => [0.01, { side: 'both', value: 0.25 }] },
  fitFrames: { args: () => [70] },
  split: { args: () => [0.003] },
  repeat: { args: () => [3] },
  concat: { args: (audio) => [audio, { crossfade: audio.duration / 2, curve: 'equalPower' }] },
  overlay: { args: (audio) => [audio, { at: audio.duration / 2, gainDb: -6, overhang: 'keep' }] },
  insert: { args: (audio) => [audio, { at: audio.duration / 2 }] },
  remove: { args: () => [0, 1 / 8000], oneFrame: 'ParameterError' },
  skip: { args: () => [1], oneFrame: 'ParameterError' },
  take: { args: () => [5] },
  tail: { args: () => [5] },
  trimSilence: { args: () => [{ thresholdDb: -40, margin: 0.001, side: 'both' }] },
  removeSilence: silence,
  splitOnSilence: silence,
  silentRegions: silence,
  clippedRegions: { args: () => [{ thresholdDb: -9, minFrames: 2 }] },
  onRange: { args: () => [0, 1 / 8000, quieter] },
}

const samples = {
  add: { args: () => [0.75] },
  subtract: withOther,
  multiply: { args: (audio) => [new Array(audio.frameCount).fill(3)] },
  divide: { args: () => [0.25] },
  negate: {},
  clip: { args: () => [-0.25, 0.125] },
  removeDc: {},
  applyWindow: { args: () => [{ name: 'tukey', alpha: 0.25 }, { periodic: true }] },
  muCompress: { args: () => [100] },
  muExpand: { args: () => [100] },
  map: { args: () => [(level) => 3 * level, { dtype: 'i16' }], changes: ['dtype'] },
  mapChannels: { args: () => [quieter] },
  mapFrames: { args: () => [(levels) => levels.reverse()] },
  mapWindows: { args: () => [16, 4, quieter] },
  reduce: { args: () => [(sum, level) => sum + level, 0], accepts: ['1'] },
}

const relabelling = {
  channel: { args: () => [1] },
  selectChannels: { args: () => [[1, 0, 1]] },
  splitChannels: {},
  channels: {},
  toChannelCount: { args: () => [1] },
  toStereo: { channels: 1 },
  remix: { args: () => [[[1, 2]], { layout: 'mono' }] },
  toMidSide: {},
}

const channels = {
  ...Object.fromEntries(Object.entries(relabelling).map(([name, item]) => [name, { ...item, changes: ['layout'] }])),
  fromMidSide: {},
  swapChannels: { args: () => [0, 1] },
  muteChannels: { args: () => [[1]] },
  pan: { args: () => [0.5] },
  balance: { args: () => [-0.5] },
  onChannels: { args: () => [[1], quieter] },
}

const iteration = {
  samples: {},
  frames: {},
  segments: { args: () => [0.003, { overlap: 0.001 }] },
  chunks: { args: () => [10] },
  windows: { args: () => [16, 10, { tail: 'pad' }] },
}

const comparison = {
  correlation: withOther,
  mse: withOther,
  snrDb: withOther,
  crossCorrelation: { args: (audio) => [audio.reverse(), 5, { normalize: true }] },
  autocorrelation: { args: () => [5, { normalize: false }] },
  delayTo: delay,
  alignTo: delay,
}

export const cases = { ...editing, ...samples, ...channels, ...iteration, ...comparison }
