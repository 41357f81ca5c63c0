const shared = (audio) => ({
  thresholdDb: -20,
  ratio: 3,
  kneeDb: 4,
  makeupDb: 2,
  attack: 0.001,
  release: 0.01,
  hold: 0.002,
  lookahead: 0.002,
  detector: 'rms',
  rmsWindow: 0.001,
  sidechain: audio,
})

export const cases = {
  compress: { args: (audio) => [shared(audio)] },
  limit: { args: (audio) => [{ ...shared(audio), ceilingDb: -12 }] },
  gate: { args: (audio) => [{ ...shared(audio), rangeDb: 20 }] },
  expand: { args: (audio) => [{ ...shared(audio), rangeDb: 20 }] },
  gainReduction: { args: (audio) => [{ ...shared(audio), kind: 'limit', ceilingDb: -12 }] },
  loudness: { args: () => [{ weights: [1, 0.5] }], frames: 3300 },
  normalizeLoudness: {
    args: () => [-10, { truePeakDb: -6, weights: [1, 0.5] }],
    frames: 3300,
    oneFrame: 'MismatchError',
  },
}
