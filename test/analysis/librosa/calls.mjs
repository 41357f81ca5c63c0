// Each of our calls beside its Python twin, in which `y` is the audio and `sr` its rate. A row is
// [name, how to compare, ours, theirs]; rows of one name are pooled.
const ODD = { fftSize: 1001, hop: 333, windowSize: 800, window: 'hamming', padMode: 'reflect' }
const odd = "n_fft=1001, hop_length=333, win_length=800, window='hamming', pad_mode='reflect'"
const UNCENTRED = { fftSize: 1024, hop: 200, center: false }
const uncentred = 'n_fft=1024, hop_length=200, center=False'
const RANGE = { fMin: 65, fMax: 1000 }
const range = 'sr=sr, fmin=65, fmax=1000'

/** A feature with its defaults, and with two other sets of windows. */
function windowed(name, measure, ours, theirs) {
  const sets = [
    [{}, ''],
    [ODD, odd],
    [UNCENTRED, uncentred],
  ]
  return sets.map(([options, text]) => [name, measure, (audio) => ours(audio, options), theirs.replace('…', text)])
}

const feature = (name, measure, theirs, extra = 'sr=sr, ') =>
  windowed(name, measure, (audio, options) => audio[name](options), `feature.${theirs}(y=y, ${extra}…)`)

export const calls = [
  ...windowed('stft', 'relative', (audio, options) => audio.stft(options), 'stft(y, …)'),
  [
    'inverse',
    'absolute',
    (audio) =>
      audio
        .stft(ODD)
        .mask((hz) => (hz < 999 ? 1 : 0.25))
        .inverse(),
    `istft(stft(y, ${odd}) * np.where(fft_frequencies(sr=sr, n_fft=1001) < 999, 1, 0.25)[:, None], n_fft=1001, hop_length=333, win_length=800, window='hamming', length=len(y))`,
  ],
  ...windowed('spectrogram', 'relative', (audio, options) => audio.spectrogram(options), 'abs(stft(y, …)) ** 2'),
  ...feature('melSpectrogram', 'relative', 'melspectrogram'),
  [
    'melSpectrogram',
    'relative',
    (audio) => audio.melSpectrogram({ bands: 40, fMin: 50, fMax: 7000, scale: 'htk', norm: 'none', power: 1 }),
    'feature.melspectrogram(y=y, sr=sr, n_mels=40, fmin=50, fmax=7000, htk=True, norm=None, power=1)',
  ],
  [
    'toDb',
    'absolute',
    (audio) => audio.melSpectrogram().toDb({ ref: 'max' }),
    'power_to_db(feature.melspectrogram(y=y, sr=sr), ref=np.max)',
  ],
  [
    'toDb',
    'absolute',
    (audio) => audio.stft().magnitude().toDb({ ref: 2, topDb: 60 }),
    'amplitude_to_db(abs(stft(y)), ref=2, top_db=60)',
  ],
  ...feature('mfcc', 'absolute', 'mfcc'),
  [
    'mfcc',
    'absolute',
    (audio) => audio.mfcc({ coefficients: 13, lifter: 22, bands: 40 }),
    'feature.mfcc(y=y, sr=sr, n_mfcc=13, lifter=22, n_mels=40)',
  ],
  ['delta', 'absolute', (audio) => audio.mfcc().delta(), 'feature.delta(feature.mfcc(y=y, sr=sr))'],
  [
    'delta',
    'absolute',
    (audio) => audio.mfcc().delta({ width: 5, order: 2 }),
    'feature.delta(feature.mfcc(y=y, sr=sr), width=5, order=2)',
  ],
  ...feature('chroma', 'absolute', 'chroma_stft'),
  ['chroma', 'absolute', (audio) => audio.chroma({ tuning: 0.3 }), 'feature.chroma_stft(y=y, sr=sr, tuning=0.3)'],
  ...feature('spectralCentroid', 'relative', 'spectral_centroid'),
  ...feature('spectralBandwidth', 'relative', 'spectral_bandwidth'),
  ...feature('spectralRolloff', 'share', 'spectral_rolloff'),
  [
    'spectralRolloff',
    'share',
    (audio) => audio.spectralRolloff({ fraction: 0.5 }),
    'feature.spectral_rolloff(y=y, sr=sr, roll_percent=0.5)',
  ],
  ...feature('spectralFlatness', 'relative', 'spectral_flatness', ''),
  ...feature('spectralContrast', 'absolute', 'spectral_contrast'),
  [
    'spectralContrast',
    'absolute',
    (audio) => audio.spectralContrast({ fMin: 125, octaves: 4, fraction: 0.25 }),
    'feature.spectral_contrast(y=y, sr=sr, fmin=125, n_bands=4, quantile=0.25)',
  ],
  ['rmsSeries', 'relative', (audio) => audio.rmsSeries(), 'feature.rms(y=y)'],
  [
    'rmsSeries',
    'relative',
    (audio) => audio.rmsSeries({ windowSize: 401, hop: 160, padMode: 'reflect' }),
    "feature.rms(y=y, frame_length=401, hop_length=160, pad_mode='reflect')",
  ],
  ['zeroCrossingSeries', 'relative', (audio) => audio.zeroCrossingSeries(), 'feature.zero_crossing_rate(y)'],
  [
    'zeroCrossingSeries',
    'relative',
    (audio) => audio.zeroCrossingSeries(UNCENTRED),
    'feature.zero_crossing_rate(y, frame_length=1024, hop_length=200, center=False)',
  ],
  ['psd', 'relative', (audio) => audio.psd(), 'signal.welch(y, sr)[1]'],
  [
    'psd',
    'relative',
    (audio) => audio.psd({ segmentSize: 301, overlap: 50, fftSize: 512, window: { name: 'kaiser', beta: 6 } }),
    "signal.welch(y, sr, ('kaiser', 6), 301, 50, 512)[1]",
  ],
  [
    'psd',
    'relative',
    (audio) => audio.psd({ segmentSize: 999, detrend: false }),
    'signal.welch(y, sr, nperseg=999, detrend=False)[1]',
  ],
  [
    'spectrum',
    'relative',
    (audio) => audio.spectrum().sliceFrequency(1e-9, audio.nyquist),
    "np.sqrt(2 * signal.periodogram(y, sr, 'hann', detrend=False, scaling='spectrum')[1])[1:(len(y) + 1) // 2]",
  ],
  ['envelope', 'relative', (audio) => audio.envelope(), 'abs(signal.hilbert(y))'],
  ['cqt', 'relative', (audio) => audio.cqt(), 'abs(cqt(y, sr=sr))'],
  [
    'cqt',
    'relative',
    (audio) => audio.cqt({ fMin: 55, bins: 100, binsPerOctave: 24, hop: 256, tuning: 0.4, padMode: 'reflect' }),
    "abs(cqt(y, sr=sr, fmin=55, n_bins=100, bins_per_octave=24, hop_length=256, tuning=0.4, pad_mode='reflect'))",
  ],
  [
    'cqt',
    'relative',
    (audio) => audio.cqt({ fMin: 110, bins: 48, hop: 250 }),
    'abs(cqt(y, sr=sr, fmin=110, n_bins=48, hop_length=250))',
  ],
  ['hpss', 'relative', (audio) => audio.hpss().harmonic, 'effects.hpss(y)[0]'],
  [
    'hpss',
    'relative',
    (audio) => audio.hpss({ fftSize: 1024, harmonicSize: 16, percussiveSize: 9, margin: 3 }).percussive,
    'effects.hpss(y, n_fft=1024, kernel_size=(16, 9), margin=3)[1]',
  ],
  ['pitch: yin', 'share', (audio) => audio.pitch(RANGE), `yin(y, ${range})`],
  [
    'pitch: yin',
    'share',
    (audio) => audio.pitch({ ...RANGE, fftSize: 1600, threshold: 0.3, center: false }),
    `yin(y, ${range}, frame_length=1600, trough_threshold=0.3, center=False)`,
  ],
  ['pitch: pyin', 'share', (audio) => audio.pitch({ ...RANGE, method: 'pyin' }), `pyin(y, ${range})[0]`],
  [
    'pitch: pyin',
    'share',
    (audio) => audio.pitch({ fMin: 100, fMax: 400, method: 'pyin', fftSize: 1024, hop: 300 }),
    'pyin(y, sr=sr, fmin=100, fmax=400, frame_length=1024, hop_length=300)[0]',
  ],
  ['onsetStrength', 'relative', (audio) => audio.onsetStrength(), 'onset.onset_strength(y=y, sr=sr)'],
  [
    'onsetStrength',
    'relative',
    (audio) => audio.onsetStrength({ ...ODD, bands: 40 }),
    `onset.onset_strength(y=y, sr=sr, n_mels=40, ${odd})`,
  ],
  ['onsets', 'events', (audio) => audio.onsets(), "onset.onset_detect(y=y, sr=sr, units='time')"],
  [
    'onsets',
    'events',
    (audio) => audio.onsets({ hop: 160, threshold: 0.2, backtrack: true }),
    "onset.onset_detect(y=y, sr=sr, units='time', hop_length=160, delta=0.2, backtrack=True)",
  ],
  ['beats: tempo', 'relative', (audio) => [audio.beats().tempo], 'beat.beat_track(y=y, sr=sr)[0]'],
  [
    'beats: tempo',
    'relative',
    (audio) => [audio.beats({ hop: 256, expectedTempo: 70 }).tempo],
    'beat.beat_track(y=y, sr=sr, hop_length=256, start_bpm=70)[0]',
  ],
  ['beats: times', 'events', (audio) => audio.beats().times, "beat.beat_track(y=y, sr=sr, units='time')[1]"],
  [
    'beats: times',
    'events',
    (audio) => audio.beats({ tempo: 90, tightness: 20, trim: false }).times,
    "beat.beat_track(y=y, sr=sr, units='time', bpm=90, tightness=20, trim=False)[1]",
  ],
]
