// Chooses the series of rate changers (see hop-buffer.ts) that converts one sample rate to another.
import type { Precision } from '../../base/dtype.js'
import { nextSmooth } from '../fft/sizes.js'
import type { RateChanger } from './hop-buffer.js'
import { interpolatingChanger, oversampledSinc, type SincFilter } from './interpolating.js'
import { ratioOf, remainderOf, toNumber, type Ratio } from './ratio.js'
import { fitsSpectralChanger, spectralChanger } from './spectral.js'

export type ResampleQuality = 'fast' | 'high' | 'best' | 'live'

/** The roll-off starts so gently that the gain is within 0.01 dB to beyond 80% (fast) or 91% of the lower Nyquist. */
const QUALITIES = {
  fast: { flatShare: 0.79, beta: 11, taps: 16 },
  high: { flatShare: 0.9, beta: 16, taps: 20 },
  best: { flatShare: 0.9, beta: 22, taps: 28 },
}

/** A larger drop in rate would need too long a filter, so it is taken in steps. */
const STEEPEST_DROP = 16
/** The oversampled rate is a multiple of the input rate divided by this. */
const RATE_PARTS = 32

export function designChangers(ratio: Ratio, quality: keyof typeof QUALITIES, precision: Precision): RateChanger[] {
  const { flatShare, beta, taps } = QUALITIES[quality]
  const lowPass = { stop: Math.min(1, toNumber(ratio)), flatShare, beta }
  if (fitsSpectralChanger(ratio, lowPass)) return [spectralChanger(ratio, lowPass, precision)]

  if (lowPass.stop < 1 / STEEPEST_DROP) {
    // All that is wanted lies in the lower half of what this step keeps, so its filter can be gentle.
    const step = ratioOf(2, STEEPEST_DROP)
    const gentle = { stop: toNumber(step), flatShare: 0.5, beta }
    return [spectralChanger(step, gentle, precision), ...designChangers(remainderOf(ratio, step), quality, precision)]
  }

  const oversampling = ratioOf(nextSmooth(2 * lowPass.stop * RATE_PARTS), RATE_PARTS)
  return [
    spectralChanger(oversampling, lowPass, precision),
    interpolatingChanger(remainderOf(ratio, oversampling), oversampledSinc(taps), precision),
  ]
}

/** The gain is within 0.1 dB to 85% of the lower Nyquist frequency, and under -100 dB from that frequency up. */
const LIVE = { flatShare: 0.84, attenuationDb: 112, hopSeconds: 0.004 }

/** Kaiser's formulas for a filter that falls between two shares of the input's Nyquist frequency. */
function sincBetween(pass: number, stop: number): SincFilter {
  const taps = 4 * Math.ceil((LIVE.attenuationDb - 7.95) / (2.285 * Math.PI * (stop - pass)) / 4)
  return { taps, cutoff: (pass + stop) / 2, beta: 0.1102 * (LIVE.attenuationDb - 8.7) }
}

/** Filters frame by frame, with no FFT. That is slower, but holds back only a few milliseconds. */
export function designLiveChangers(ratio: Ratio, sampleRate: number, precision: Precision): RateChanger[] {
  const hop = Math.max(1, Math.min(4096, Math.floor(LIVE.hopSeconds * sampleRate)))
  const stop = Math.min(1, toNumber(ratio))
  if (stop > 1 / STEEPEST_DROP)
    return [interpolatingChanger(ratio, sincBetween(LIVE.flatShare * stop, stop), precision, hop)]
  const step = ratioOf(2, STEEPEST_DROP)
  const first = interpolatingChanger(step, sincBetween(toNumber(step) / 2, toNumber(step)), precision, hop)
  return [first, ...designLiveChangers(remainderOf(ratio, step), sampleRate * toNumber(step), precision)]
}
