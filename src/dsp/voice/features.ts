// A row of features for each 10 ms, none of which depends on the level or the sample rate.
import { DTYPES, type DType } from '../../base/dtype.js'
import { nextFastSize } from '../fft/index.js'
import { HARMONIC_FEATURES, HarmonicFeatures, VOICE_BINS } from './harmonic-features.js'
import { checkPower, HopSpectra } from './hop-spectra.js'
import { LEVEL_FEATURES, LevelFeatures } from './level-features.js'

export const FEATURES = LEVEL_FEATURES + HARMONIC_FEATURES

/** Long enough to resolve the harmonics of a low voice. */
const WINDOW_SECONDS = 0.04
const FFT_SECONDS = 0.064
/** White noise at this RMS level, -240 dBFS, is added to every spectrum; in integers, that of their rounding is. */
const SILENT_LEVEL = 1e-12

/** Calls `take` with each window's row, which is valid during the call. Channels are pooled by power. */
export function voiceFeatures(dtype: DType, sampleRate: number, take: (row: Float32Array) => void): HopSpectra {
  const size = Math.round(WINDOW_SECONDS * sampleRate)
  const fftSize = nextFastSize(FFT_SECONDS * sampleRate)
  const heardBins = Math.min(VOICE_BINS, fftSize / 2)
  const silent = DTYPES[dtype].isFloat ? SILENT_LEVEL : 0.3 / DTYPES[dtype].fullScale
  // 0.375 is the mean square of a Hann window.
  const silentPower = silent * silent * 0.375 * size
  const levels = new LevelFeatures(sampleRate / fftSize)
  const harmonics = new HarmonicFeatures()
  const row = new Float32Array(FEATURES)
  return new HopSpectra({ dtype, sampleRate, size, fftSize, removesMean: true }, (io) => {
    const { addScaled, binPowers, sum } = io.kernels
    const [powers, channelPowers] = [io.allocate(VOICE_BINS), io.allocate(VOICE_BINS)]
    const pooled = io.view(powers, VOICE_BINS).fill(silentPower)
    const writeLevels = levels.open(io, powers, VOICE_BINS)
    const writeHarmonics = harmonics.open(io, powers)
    return {
      addChannel(re, im) {
        binPowers(re, im, channelPowers, heardBins)
        addScaled(powers, channelPowers, heardBins, 1)
      },
      endWindow() {
        checkPower(sum(powers, VOICE_BINS))
        writeLevels(row)
        writeHarmonics(row, LEVEL_FEATURES)
        pooled.fill(silentPower)
        take(row)
      },
    }
  })
}
