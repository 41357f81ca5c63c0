import { checkOptions } from '../../checks/arguments.js'
import type { FrameRange } from '../../checks/time.js'
import { hopOf } from '../../dsp/voice/hop-spectra.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { createSeries, type Series } from '../../results/series.js'
import { toRegions, type TimeRegion } from '../regions/regions.js'
import { speechFinder, VOICE_KEYS, type VoiceActivityOptions } from './speech-finder.js'

function speechMeter(
  input: Input,
  options?: VoiceActivityOptions,
): Meter<{ ranges: FrameRange[]; frameCount: number }> {
  const ranges: FrameRange[] = []
  const finder = speechFinder(input, checkOptions(options, VOICE_KEYS), 'exact', (range) => ranges.push(range))
  return mapMeter(finder, (frameCount) => ({ ranges, frameCount }))
}

/**
 * 1 for each 10 ms of speech and 0 for the rest, with no threshold to set: see {@link AudioSamples.speechRegions}.
 *
 * @throws `MismatchError` below a sample rate of 4 kHz.
 * @example
 * ```ts
 * const activity = silence({ duration: 1, sampleRate: 16_000 }).voiceActivity()
 * activity.shape // => [100]
 * activity.mean() // => 0
 * ```
 * @category Voice activity
 * @api meter
 */
export function voiceActivity(input: Input, options?: VoiceActivityOptions): Meter<Series<''>> {
  const { sampleRate } = input
  const hop = hopOf(sampleRate)
  return mapMeter(speechMeter(input, options), ({ ranges, frameCount }) => {
    const values = new Float32Array(Math.ceil(frameCount / hop))
    for (const { start, end } of ranges) values.fill(1, start / hop, Math.ceil(end / hop))
    const time = { count: values.length, sampleRate, hop, firstCenter: hop / 2 }
    return createSeries({ name: 'voice activity', unit: '', values, time })
  })
}

/**
 * Where there is speech, in seconds and in order, ready for `trim`. The level does not matter. The default method is a
 * small network that listens below 4 kHz for the harmonics and rhythm of a voice, and passes over most other sound;
 * singing and some cries get through. The other methods find any sound that comes and goes, and count one that stays
 * level for over two seconds as background.
 *
 * @throws `MismatchError` below a sample rate of 4 kHz.
 * @example
 * ```ts
 * const beep = (seconds: number): number => (seconds >= 1 && seconds < 1.5 ? Math.sin(6000 * seconds) / 2 : 0)
 * const clip = AudioSamples.fromFunction(beep, { duration: 3, sampleRate: 16_000 }).addNoise({ snrDb: 10, seed: 1 })
 * clip.speechRegions() // => []
 * const [region] = clip.speechRegions({ method: 'energy', hangover: 0 })
 * region.start // ≈ 1.0
 * region.end // ≈ 1.5
 * ```
 * @category Voice activity
 * @api meter
 */
export function speechRegions(input: Input, options?: VoiceActivityOptions): Meter<readonly TimeRegion[]> {
  return mapMeter(speechMeter(input, options), ({ ranges }) => toRegions(ranges, input.sampleRate))
}
