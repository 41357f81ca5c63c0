import { fail } from '../base/errors.js'
import { checkInteger } from './arguments.js'

export const MAX_CHANNELS = 1024
const MAX_SAMPLES = 0x7fff_ffff

export function checkChannelLimit(channelCount: number): void {
  if (channelCount > MAX_CHANNELS) {
    fail('LimitError', `${channelCount} channels is past the limit of 1,024; frames and channels may be swapped`)
  }
}

/** A channel count given as an argument. */
export function checkChannelCount(value: unknown, name = 'channels'): number {
  const channelCount = checkInteger(name, value, { min: 1 })
  checkChannelLimit(channelCount)
  return channelCount
}

/** Call before allocating a result whose size differs from the input's. */
export function checkSize(channelCount: number, frameCount: number): void {
  checkChannelLimit(channelCount)
  if (channelCount < 1 || frameCount < 1) {
    fail('InvariantError', `there are no ${channelCount < 1 ? 'channels' : 'frames'}; audio needs at least one`)
  }
  if (channelCount * frameCount > MAX_SAMPLES) {
    const size = `${frameCount} frames × ${channelCount} channels`
    fail('LimitError', `${size} is past the limit of 2^31 - 1 samples in one value; stream it with open()`)
  }
}
