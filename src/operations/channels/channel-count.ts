import { counted, describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkChannelCount } from '../../checks/limits.js'
import { remixPlanes } from '../../dsp/planes/mixing.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { mapping, unchanged } from '../../pipeline/stages.js'
import { defaultLayout, type Speaker } from '../../value/layout.js'
import { signalOf, type Signal } from '../../value/signal.js'
import { toMono } from './to-mono.js'

/** Each speaker's share in left and right, after ITU-R BS.775. A single surround counts as a pair at -3 dB. */
const STEREO_SHARES: Readonly<Partial<Record<Speaker, readonly [number, number]>>> = {
  FL: [1, 0],
  FR: [0, 1],
  FC: [Math.SQRT1_2, Math.SQRT1_2],
  LFE: [0, 0],
  BL: [Math.SQRT1_2, 0],
  BR: [0, Math.SQRT1_2],
  SL: [Math.SQRT1_2, 0],
  SR: [0, Math.SQRT1_2],
  BC: [0.5, 0.5],
}

function stereoMatrix(speakers: readonly Speaker[]): number[][] {
  const shares = speakers.map((speaker, channel) => {
    const fix = 'name the speakers with withLayout(), pick two with selectChannels(), or give the weights to remix()'
    return (
      STEREO_SHARES[speaker] ??
      fail('MismatchError', `channel ${channel} is ${describe(speaker)}, which has no place in a stereo fold; ${fix}`)
    )
  })
  return [0, 1].map((side) => shares.map((share) => share[side]))
}

function matrixFor({ channelCount, layout }: Signal, count: number): number[][] {
  if (channelCount === 1) return Array.from({ length: count }, () => [1])
  if (count === 2) return stereoMatrix(layout.speakers)
  const fix = 'pick channels with selectChannels(), or give the weights to remix()'
  return fail('UnsupportedError', `no rule turns ${counted(channelCount, 'channel')} into ${count}; ${fix}`)
}

/**
 * Audio with `count` channels. One channel is duplicated, sharing storage, and going to one is
 * {@link AudioSamples.toMono}. Going to two is {@link AudioSamples.toStereo}. The same count changes nothing.
 *
 * @throws `UnsupportedError` for any other pair of counts: use {@link AudioSamples.remix}. `MismatchError` as in
 * `toStereo`.
 * @example
 * ```ts
 * AudioSamples.fromMono([0.5], { sampleRate: 8000 }).toChannelCount(3).toInterleaved() // => [0.5, 0.5, 0.5]
 * ```
 * @category Channels
 * @api operation
 */
export function toChannelCount<To extends number>(input: Input, count: To): Operation<{ channelCount: To }> {
  checkChannelCount(count, 'the channel count')
  const output = { ...signalOf(input), channelCount: count }
  if (count === input.channelCount) return unchanged(output)
  if (count === 1) return toMono(input) as Operation<{ channelCount: To }>
  const matrix = matrixFor(input, count)
  return mapping({ ...output, layout: defaultLayout(count, input.layout.order) }, (planes, allocate) =>
    remixPlanes(planes, matrix, input.dtype, allocate),
  )
}

/**
 * Two channels. Mono is duplicated, and two channels stay as they are. More are folded by ITU-R BS.775: the centre and
 * the surrounds join the front at -3 dB, and the LFE is left out. The sum is not scaled down, so a loud fold passes ±1
 * in a float dtype and saturates in an integer one.
 *
 * @throws `MismatchError` if one of more than two channels is not `FL`, `FR`, `FC`, `LFE`, or a back or side speaker.
 * @example
 * ```ts
 * const front = AudioSamples.fromChannels([[0.25], [0], [0.5]], { sampleRate: 8000, layout: '3.0' })
 * front.toStereo().at(0, 0) // ≈ 0.604
 * ```
 * @category Channels
 * @api operation
 */
export function toStereo(input: Input): Operation<{ channelCount: 2 }> {
  return toChannelCount(input, 2)
}
