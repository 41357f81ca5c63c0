// Checks of the numbers in a header.
import { fail } from '../../base/errors.js'
import { checkChannelLimit } from '../../checks/limits.js'
import type { Warn } from '../../checks/warnings.js'
import { failDamaged } from './container.js'

export function checkStatedChannels(channelCount: number): number {
  if (!Number.isInteger(channelCount) || channelCount < 1) failDamaged(`the header gives ${channelCount} channels`)
  checkChannelLimit(channelCount)
  return channelCount
}

/** Rounds a fractional rate, with a warning. */
export function checkStatedRate(exact: number, warn: Warn): number {
  if (!(exact > 0 && exact <= Number.MAX_SAFE_INTEGER)) failDamaged(`the header gives a sample rate of ${exact}`)
  const rounded = Math.round(exact)
  if (rounded === 0)
    fail(
      'UnsupportedError',
      `the sample rate is ${exact} Hz, and must round to at least 1; read the samples with fromBytes()`,
    )
  if (rounded !== exact) warn(`the sample rate is ${exact} Hz, which is not whole; it was rounded to ${rounded}`)
  return rounded
}
