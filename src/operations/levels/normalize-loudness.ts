import { checkLoudnessRate, checkLoudnessWeights, type LoudnessOptions } from '../../analysis/loudness/loudness.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkNumber, checkOptions } from '../../checks/arguments.js'
import { truePeakBeforeRounding, truePeakControl } from '../../dsp/dynamics/ceilings.js'
import { createGainProcessor, type GainControl } from '../../dsp/dynamics/processor.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { extremesOf } from '../../dsp/levels/extremes.js'
import { peakOf } from '../../dsp/levels/moments.js'
import { EnergyMeter } from '../../dsp/loudness/energy-meter.js'
import { ABSOLUTE_GATE_LUFS, gainToLoudness, integratedLoudness } from '../../dsp/loudness/gating.js'
import { TruePeakMeter } from '../../dsp/loudness/true-peak.js'
import { MOMENTARY_HOPS } from '../../dsp/loudness/windows.js'
import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import type { LazyPlane } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { blockByBlock, inTwoPasses } from '../../pipeline/stages.js'
import type { Signal } from '../../value/signal.js'
import { gain } from './gain.js'

/**
 * Options of `normalizeLoudness`.
 *
 * @category Loudness
 * @api type
 */
export interface NormalizeLoudnessOptions extends LoudnessOptions {
  /** A ceiling on the true peak, in dBTP, from -70 to 0. EBU R 128 asks for -1. Default: none. */
  readonly truePeakDb?: number
}

interface LoudnessTarget {
  readonly lufs: number
  readonly truePeakDb: number | undefined
  readonly weights: readonly number[]
}

/** What the first pass finds. */
interface LoudnessCorrection {
  readonly gainDb: number
  /** Before the gain, in full scale. Measured only where the target has a ceiling. */
  readonly truePeak: number | undefined
}

function checkLoudnessTarget(input: Signal, lufs: number, options?: NormalizeLoudnessOptions): LoudnessTarget {
  checkNumber('lufs', lufs, { above: ABSOLUTE_GATE_LUFS, max: 0 })
  const { truePeakDb, weights } = checkOptions(options, ['truePeakDb', 'weights'])
  if (truePeakDb !== undefined) checkNumber('truePeakDb', truePeakDb, { min: ABSOLUTE_GATE_LUFS, max: 0 })
  checkLoudnessRate(input)
  return { lufs, truePeakDb, weights: checkLoudnessWeights(input, weights) }
}

function gainFor(powers: Float64Array, lufs: number): number {
  if (powers.length === 0) {
    const fix = "call normalize({ method: 'rms' }) instead, or on a value padTo(0.4) first"
    fail('MismatchError', `the audio is shorter than the 0.4 s that loudness is measured over; ${fix}`)
  }
  if (integratedLoudness(powers) > -Infinity) return gainToLoudness(powers, lufs)
  const found = `the audio is under the gate of ${ABSOLUTE_GATE_LUFS} LUFS throughout, so it has no loudness`
  return fail('MismatchError', `${found}; if it is more than noise, call normalize() first`)
}

/** Most audio shows that it is not silence within its first block. */
function isSilence(plane: LazyPlane, dtype: DType): boolean {
  return [plane.subarray(0, BLOCK_FRAMES), plane].every((part) => peakOf(extremesOf(part, dtype)) === 0)
}

/** The first pass. */
function correctionMeter(input: Signal, target: LoudnessTarget): Meter<LoudnessCorrection> {
  const { dtype, channelCount, sampleRate } = input
  const energy = new EnergyMeter(dtype, sampleRate, target.weights)
  const peak =
    target.truePeakDb === undefined ? undefined : new TruePeakMeter(dtype, channelCount, sampleRate, 'ceiling')
  let isSilent = true
  return {
    push(planes) {
      energy.push(planes)
      peak?.push(planes)
      isSilent &&= planes.every((plane) => isSilence(plane, dtype))
    },
    finish: () => ({
      gainDb: isSilent ? 0 : gainFor(energy.windows.powers(MOMENTARY_HOPS), target.lufs),
      truePeak: peak?.finish(),
    }),
  }
}

/** The second pass. */
function correcting(input: Input, target: LoudnessTarget, { gainDb, truePeak = 0 }: LoudnessCorrection): Operation {
  const makeup = amplitudeOfDb(gainDb)
  const ceiling = truePeakBeforeRounding(target.truePeakDb ?? Infinity, input.dtype, input.sampleRate)
  if (truePeak * makeup <= ceiling) return gain(input, gainDb)
  const control = (): GainControl => truePeakControl(input, { truePeak, makeup, ceiling })
  return {
    output: input,
    start: ({ allocate }) => blockByBlock(createGainProcessor(input.dtype, input.channelCount, control(), allocate)),
  }
}

/**
 * One gain that brings the integrated {@link AudioSamples.loudness} to `lufs`, which is above -70 and at most 0. Without
 * `truePeakDb`, floats may pass ±1 and integers saturate. With it, a look-ahead limiter follows if the true peak would
 * pass that ceiling; the ceiling then holds, and the loudness falls short by what the limiter took off. Silence comes
 * back unchanged.
 *
 * The gain allows for quiet windows that it carries across the -70 LUFS gate, so the result measures `lufs` even where
 * the plain difference would miss. The limiter has a ramp of at least 5 ms, longer for deep reductions, a 10 ms hold
 * and a 50 ms release. It aims up to 0.1 dB low, a further 0.2 dB at most where the peaks are in the top of the band,
 * and one or two steps lower for integers. So the ceiling holds after rounding, as `loudness()` and libebur128 measure
 * it.
 *
 * @throws `MismatchError` for other audio that has no loudness: under 0.4 s, or under -70 LUFS throughout.
 * `UnsupportedError` at rates under 100 Hz.
 * On a stream, which it reads twice, `UnsupportedError` for a source that can be read only once.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 48_000 })
 * tone.normalizeLoudness(-23, { truePeakDb: -1 }).loudness().integrated // ≈ -23.00
 * ```
 * @category Loudness
 * @api operation
 */
export function normalizeLoudness(input: Input, lufs: number, options?: NormalizeLoudnessOptions): Operation {
  const target = checkLoudnessTarget(input, lufs, options)
  return inTwoPasses(
    input,
    () => correctionMeter(input, target),
    (correction) => correcting(input, target, correction),
  )
}
