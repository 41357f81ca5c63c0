// Checks the options of the four processors and fills in their defaults.
import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { checkAudio } from '../../value/value.js'
import type { Curve } from '../../dsp/dynamics/curve.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DynamicsChoice, ExpanderOptions, LimiterOptions } from './options.js'

export type DynamicsKind = 'compress' | 'limit' | 'gate' | 'expand'

type AnyOptions = LimiterOptions & ExpanderOptions

export interface DynamicsSettings {
  readonly kind: DynamicsKind
  readonly curve: Curve
  readonly makeupDb: number
  /** Set only for the limiter. */
  readonly ceilingDb: number | undefined
  readonly seconds: Readonly<Record<'attack' | 'release' | 'hold' | 'lookahead', number>>
  /** In seconds; the peak detector has none. */
  readonly rmsWindow: number | undefined
  readonly sidechain: AudioSamples | undefined
}

const DEFAULTS: Readonly<Record<DynamicsKind, AnyOptions>> = {
  compress: { thresholdDb: -20, ratio: 4, kneeDb: 6, attack: 0.01, release: 0.1, hold: 0.01, lookahead: 0 },
  limit: { ceilingDb: -1, ratio: Infinity, kneeDb: 0, release: 0.05, hold: 0.01, lookahead: 0.005 },
  gate: { thresholdDb: -40, ratio: 100, kneeDb: 0, attack: 0.001, release: 0.05, hold: 0.05, lookahead: 0.005 },
  expand: { thresholdDb: -40, ratio: 2, kneeDb: 6, attack: 0.002, release: 0.1, hold: 0.02, lookahead: 0.005 },
}
const SHARED_KEYS = 'thresholdDb ratio attack release kneeDb makeupDb detector lookahead sidechain hold rmsWindow'
const OWN_KEYS = { compress: [], limit: ['ceilingDb'], gate: ['rangeDb'], expand: ['rangeDb'] }

const LEVEL_DB = { min: -300, max: 300 }
const WIDTH_DB = { min: 0, max: 300 }
/** Stands for an infinite slope, which would make NaN at the threshold. */
const STEEPEST = 1e30

const keysOf = (kind: DynamicsKind): string[] => [...OWN_KEYS[kind], ...SHARED_KEYS.split(' ')]

function checkCurve(kind: DynamicsKind, options: AnyOptions, defaultThresholdDb: number): Curve {
  const { thresholdDb, ratio, kneeDb, rangeDb = 80 } = options
  if (typeof ratio !== 'number' || !(ratio >= 1))
    reject('ratio', ratio, 'a number from 1 to Infinity, such as 4 for 4:1')
  const bend = {
    thresholdDb: thresholdDb === undefined ? defaultThresholdDb : checkNumber('thresholdDb', thresholdDb, LEVEL_DB),
    kneeDb: checkNumber('kneeDb', kneeDb, WIDTH_DB),
  }
  if (kind === 'compress' || kind === 'limit')
    return { ...bend, side: 'above', slope: 1 - 1 / ratio, rangeDb: Infinity }
  const slope = Math.min(ratio - 1, STEEPEST)
  return { ...bend, side: 'below', slope, rangeDb: checkNumber('rangeDb', rangeDb, WIDTH_DB) }
}

/** A time over the limit is most often milliseconds passed for seconds. */
function checkSeconds(name: string, value: unknown, most: number): number {
  const isValid = typeof value === 'number' && value >= 0 && value <= most
  return isValid ? value : reject(name, value, `a number of seconds from 0 to ${most}`)
}

function checkTimes(kind: DynamicsKind, options: AnyOptions, given: AnyOptions): DynamicsSettings['seconds'] {
  const isLimiter = kind === 'limit'
  const asked = options.attack === undefined ? undefined : checkSeconds('attack', options.attack, isLimiter ? 1 : 60)
  const followsAttack = isLimiter && asked !== undefined && given.lookahead === undefined
  const lookahead = followsAttack ? asked : checkSeconds('lookahead', options.lookahead, 1)
  const attack = asked ?? lookahead
  if (isLimiter && attack > lookahead) {
    const rule = 'the gain must be down by the time a peak comes; shorten attack, or leave one of them out'
    fail('ParameterError', `attack is ${attack} s and lookahead only ${lookahead} s, but ${rule}`)
  }
  const [release, hold] = [checkSeconds('release', options.release, 60), checkSeconds('hold', options.hold, 10)]
  return { attack, release, hold, lookahead }
}

function checkRmsWindow({ detector = 'peak', rmsWindow }: AnyOptions): number | undefined {
  if (checkChoice('detector', detector, ['peak', 'rms']) === 'rms')
    return rmsWindow === undefined ? 0.02 : checkSeconds('rmsWindow', rmsWindow, 10)
  if (rmsWindow === undefined) return undefined
  return fail('ParameterError', "the 'peak' detector takes no rmsWindow; leave it out or pass detector: 'rms'")
}

export function checkSettings(kind: DynamicsKind, argument: AnyOptions | undefined): DynamicsSettings {
  const given = checkOptions(argument, keysOf(kind))
  const defined = Object.entries(given).filter(([, value]) => value !== undefined)
  const options: AnyOptions = { makeupDb: 0, ...DEFAULTS[kind], ...Object.fromEntries(defined) }
  const makeupDb = checkNumber('makeupDb', options.makeupDb, LEVEL_DB)
  const ceilingDb = kind === 'limit' ? checkNumber('ceilingDb', options.ceilingDb, LEVEL_DB) : undefined
  return {
    kind,
    curve: checkCurve(kind, options, (ceilingDb ?? 0) - makeupDb),
    makeupDb,
    ceilingDb,
    seconds: checkTimes(kind, options, given),
    rmsWindow: checkRmsWindow(options),
    sidechain: options.sidechain === undefined ? undefined : checkAudio(options.sidechain, 'sidechain'),
  }
}

export function checkChosenSettings(choice: DynamicsChoice | undefined): DynamicsSettings {
  const { kind = 'compress', ...options } = checkOptions(choice, ['kind', ...keysOf('limit'), 'rangeDb'])
  return checkSettings(checkChoice('kind', kind, Object.keys(DEFAULTS) as DynamicsKind[]), options)
}
