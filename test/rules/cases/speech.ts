const kaldi = { bands: 5, inputScale: 2, fMin: 30, fMax: 3000, windowSize: 32, hop: 8, channel: 0 }

export const cases = {
  kaldiFbank: { args: () => [kaldi], oneFrame: 'MismatchError' },
  kaldiMfcc: { args: () => [{ ...kaldi, coefficients: 3 }], oneFrame: 'MismatchError' },
  pitchTrack: {
    args: () => [
      { fMin: 400, fMax: 2000, fftSize: 64, windowSize: 48, hop: 16, center: true, padMode: 'edge', channel: 0 },
    ],
  },
  formants: { args: () => [{ count: 2, fMax: 3000, windowSize: 40, hop: 8, channel: 0 }], oneFrame: 'MismatchError' },
  denoise: { args: (audio) => [{ noise: audio, reductionDb: 12 }], frames: 400, oneFrame: 'MismatchError' },
}
