// How each kind of processor gets from the reduction that its curve asks for to the gain that it applies.
import { amplitudeOfDb } from '../levels/decibels.js'
import type { Curve } from './curve.js'
import { inSeries, follower, gainOfReduction, greatestOfLast, meanOfLast, reductionBy, type Tracer } from './tracers.js'

/** In frames. Time constants need not be whole. */
export interface Timing {
  readonly attack: number
  readonly release: number
  readonly hold: number
  readonly lookahead: number
}

/** Holding the greatest value keeps the gain from rippling with the waveform, so a tone sits on the static curve. */
const held = ({ hold, lookahead }: Timing): Tracer => greatestOfLast(hold + lookahead + 1)

/** Smooths in dB, so its times do not depend on how deep the reduction is. */
export function compressorGain(reduction: Tracer, timing: Timing): Tracer {
  return inSeries(reduction, held(timing), follower(timing.attack, timing.release), gainOfReduction())
}

/**
 * The attack is a mean over no more frames than the look-ahead. Every value in that mean has already seen the frame that
 * the gain is for, so the reduction is never less than that frame needs.
 */
export function limiterGain(reduction: Tracer, timing: Timing): Tracer {
  const ramp = meanOfLast(Math.round(timing.attack) + 1)
  return inSeries(reduction, held(timing), follower(0, timing.release), ramp, gainOfReduction())
}

/** Smooths the gain itself: in dB, a gate would lose the start of a word and slam shut after it. */
export function expanderGain(level: Tracer, curve: Curve, timing: Timing): Tracer {
  const inSilence = curve.slope > 0 ? amplitudeOfDb(-curve.rangeDb) : 1
  const wanted = inSeries(level, reductionBy(curve), gainOfReduction())
  return inSeries(wanted, held(timing), follower(timing.attack, timing.release, inSilence))
}
