import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import { qualityOf } from '../../dsp/music/cqt-bank.js'
import { constantQ, cqtCutoff, cqtFrequency } from '../../dsp/music/cqt.js'
import { addToPitchProfile, emptyPitchProfile, findKey, keyGrid } from '../../dsp/music/key.js'
import type { AnalysisPadMode } from '../../dsp/spectral/framing.js'
import { hzOfMidi, PITCH_CLASSES } from '../../dsp/spectral/scales.js'
import { pow } from '../../kernels/math.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { ResultPrecision } from '../../results/data.js'
import { checkTuning, chromaFeature, type ChromaTuningOptions } from '../../results/features/chroma.js'
import type { FeatureMatrix } from '../../results/matrix.js'
import { createSpectrogram, type Spectrogram } from '../../results/spectrogram.js'
import {
  checkPadMode,
  checkStftPlan,
  checkTrack,
  FEATURE_HOP,
  planOf,
  STFT_KEYS,
  type AnalysisChannelOptions,
  type StftOptions,
} from '../options.js'
import { featureMeter, windowMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.chroma}.
 *
 * @category Music
 * @api type
 */
export interface ChromaOptions extends StftOptions, ChromaTuningOptions {}

/**
 * Options of {@link AudioSamples.cqt}.
 *
 * @category Music
 * @api type
 */
export interface CqtOptions extends AnalysisChannelOptions {
  /** The lowest bin, in Hz. Default 32.70, which is C1. */
  readonly fMin?: number
  /** How many bins in all. Default 84. */
  readonly bins?: number
  /** Bins per octave, up to 1,200. Default 12. */
  readonly binsPerOctave?: number
  /** Moves every bin by this many bins, from -12 to 12. Default 0. */
  readonly tuning?: number
  /** Frames from one window to the next. It is fastest if it can be halved once per octave. Default 512. */
  readonly hop?: number
  /** What lies beyond the ends of the audio. Default `'constant'`. */
  readonly padMode?: AnalysisPadMode
}

/**
 * A major or minor key.
 *
 * @category Music
 * @api type
 */
export interface MusicalKey {
  /** The key note, spelled with sharps. */
  readonly tonic: 'C' | 'C#' | 'D' | 'D#' | 'E' | 'F' | 'F#' | 'G' | 'G#' | 'A' | 'A#' | 'B'
  /** The mode. */
  readonly mode: 'major' | 'minor'
  /** The correlation of the pitch classes heard with the key's, from 0 to 1. It is not a probability. */
  readonly confidence: number
}

const C1_MIDI = 24
const MAX_FILTER_FRAMES = 1 << 24

/**
 * The power in each of the twelve pitch classes from C up, with each window's largest scaled to 1, as
 * `librosa.feature.chroma_stft`. Silence gives 0.
 *
 * @throws On a stream, `UnsupportedError` without a `tuning`, which is otherwise estimated from the whole clip.
 * @example
 * ```ts
 * const A = 9
 * sine({ frequency: 440, duration: 1, sampleRate: 22_050 }).chroma().row(A).median() // => 1
 * ```
 * @category Music
 * @api meter oneChannel
 */
export function chroma<D extends DType>(
  input: Input,
  options?: ChromaOptions,
): Meter<FeatureMatrix<'', ResultPrecision<D>>> {
  const checked = checkOptions(options, ['tuning', ...STFT_KEYS])
  return featureMeter(checkStftPlan(input, checked), (spectra) => chromaFeature(spectra, checked))
}

/**
 * The magnitudes of the constant-Q transform, as `abs(librosa.cqt(y))`: by default a bin per semitone, for seven
 * octaves from C1.
 *
 * @throws `ParameterError` if the top bin reaches past the Nyquist frequency. `LimitError` if the lowest bin's filter
 * would be longer than 2^24 frames.
 * @example
 * ```ts
 * const notes = sine({ frequency: 440, duration: 1, sampleRate: 22_050 }).cqt()
 * notes.shape // => [84, 44]
 * notes.frequencies[45] // ≈ 440.00
 * ```
 * @category Music
 * @api method oneChannel
 */
export function cqt<D extends DType>(
  audio: AudioSamples<D>,
  options?: CqtOptions,
): Spectrogram<'log', 'magnitude', ResultPrecision<D>> {
  const checked = checkOptions(options, ['fMin', 'bins', 'binsPerOctave', 'tuning', 'hop', 'padMode', 'channel'])
  const { fMin = hzOfMidi(C1_MIDI), bins = 84, binsPerOctave = 12, tuning = 0 } = checked
  const { hop = FEATURE_HOP, padMode = 'constant' } = checked
  const { sampleRate, nyquist } = audio
  const track = checkTrack(audio, checked.channel)
  const design = {
    bins: checkInteger('bins', bins, { min: 1 }),
    binsPerOctave: checkInteger('binsPerOctave', binsPerOctave, { min: 1, max: 1200 }),
    fMin: checkNumber('fMin', fMin, { above: 0 }) * pow(2, checkTuning(tuning) / binsPerOctave),
    hop: checkInteger('hop', hop, { min: 1 }),
    padMode: checkPadMode(padMode),
  }
  if (cqtCutoff(design) > nyquist) {
    const problem = `the last of ${bins} bins reaches ${cqtCutoff(design).toFixed(0)} Hz, past the Nyquist frequency of ${nyquist} Hz`
    fail('ParameterError', `${problem}; use fewer bins or a lower fMin`)
  }
  if ((qualityOf(binsPerOctave) * sampleRate) / design.fMin > MAX_FILTER_FRAMES) {
    const fix = 'raise fMin, or resample() to a lower rate'
    fail('LimitError', `the filter at ${fMin} Hz is past the limit of 2^24 frames; ${fix}`)
  }
  const values = constantQ(track, design)
  return createSpectrogram({
    name: 'constant-Q spectrogram',
    unit: 'magnitude',
    values,
    time: { count: values.length / bins, sampleRate, hop, firstCenter: 0 },
    rows: { count: bins, scale: 'log', title: 'frequency', frequencyAt: (bin) => cqtFrequency(design, bin) },
  })
}

/**
 * The one major or minor key that best fits the whole clip, allowing for its tuning. The spectral peaks from 40 Hz to
 * 3.5 kHz are whitened, weighted towards the bass, and correlated with the key profiles of Albrecht and Shanahan
 * (2013). Expect a related key, such as the dominant or the relative, for many real pieces. Silence gives C major with a
 * `confidence` of 0.
 *
 * @example
 * ```ts
 * const note = (frequency: number) => sine({ frequency, duration: 1, sampleRate: 8000 })
 * const { tonic, mode } = AudioSamples.mix([note(220), note(261.63), note(329.63)]).key()
 * tonic + ' ' + mode // => 'A minor'
 * ```
 * @category Music
 * @api meter oneChannel
 */
export function key(input: Input, options?: AnalysisChannelOptions): Meter<MusicalKey> {
  const plan = planOf(input, checkOptions(options, ['channel']).channel, keyGrid(input.sampleRate))
  const profile = emptyPitchProfile()
  return windowMeter(
    plan,
    (windows) => addToPitchProfile(profile, windows),
    () => {
      const { pitchClass, isMajor, correlation } = findKey(profile)
      const confidence = Math.min(1, Math.max(0, correlation))
      return Object.freeze({ tonic: PITCH_CLASSES[pitchClass], mode: isMajor ? 'major' : 'minor', confidence })
    },
  )
}
