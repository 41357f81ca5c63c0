import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkNumber } from '../../checks/arguments.js'
import { sin } from '../../kernels/math.js'
import { apply } from '../../pipeline/on-values.js'
import type { LayoutInput } from '../../value/layout.js'
import type { NeedsChannels } from '../../value/matching.js'
import { toStereo } from './channel-count.js'
import { remix } from './remix.js'

type Pair = readonly [number, number]

function remixPair<D extends DType, R extends number>(
  audio: AudioSamples<D, number, R>,
  matrix: readonly [Pair, Pair],
  layout: LayoutInput,
): AudioSamples<D, 2, R> {
  if (audio.channelCount !== 2) {
    const fix = audio.channelCount > 2 ? 'toStereo() or selectChannels()' : 'toStereo()'
    fail('MismatchError', `the audio has ${counted(audio.channelCount, 'channel')} and this needs 2; call ${fix} first`)
  }
  return remix(audio, matrix, { layout })
}

/** The left channel comes first unless the labels say otherwise, as after `selectChannels([1, 0])`. */
function inChannelOrder({ layout: { speakers } }: AudioSamples, left: number, right: number): Pair {
  return speakers[0].endsWith('R') && speakers[1]?.endsWith('L') ? [right, left] : [left, right]
}

function withSideGains<D extends DType, R extends number>(
  audio: AudioSamples<D, number, R>,
  left: number,
  right: number,
): AudioSamples<D, 2, R> {
  const [first, second] = inChannelOrder(audio, left, right)
  return remixPair(
    audio,
    [
      [first, 0],
      [0, second],
    ],
    audio.layout,
  )
}

/**
 * Places the sound between left (-1) and right (1) at constant power: the gains are the cosine and the sine of
 * (`position` + 1)π/4, so the centre is at -3 dB on each side. Mono becomes stereo. Of two channels each gets its own
 * side's gain, and nothing moves across.
 *
 * @throws `ParameterError` if `position` is outside -1 to 1. `MismatchError` on more than two channels.
 * @example
 * ```ts
 * const mono = AudioSamples.fromMono([1], { sampleRate: 8000 })
 * mono.pan(-1).toInterleaved() // => [1, 0]
 * mono.pan(0).toInterleaved() // ≈ [0.707, 0.707]
 * ```
 * @category Channels
 * @api method
 */
export function pan<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R> & NeedsChannels<C, 1 | 2>,
  position: number,
): AudioSamples<D, 2, R> {
  checkNumber('position', position, { min: -1, max: 1 })
  const pair: AudioSamples<D, number, R> = audio.channelCount === 1 ? apply(audio, toStereo) : audio
  return withSideGains(pair, sin(((1 - position) * Math.PI) / 4), sin(((1 + position) * Math.PI) / 4))
}

/**
 * Turns one side down and leaves the other as it is. From 0 to 1 the left gain falls in a straight line to silence, and
 * from 0 to -1 the right gain does.
 *
 * @throws `ParameterError` if `position` is outside -1 to 1. `MismatchError` unless there are two channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [1]], { sampleRate: 8000 }).balance(0.75).toInterleaved() // => [0.25, 1]
 * ```
 * @category Channels
 * @api method
 */
export function balance<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R> & NeedsChannels<C, 2>,
  position: number,
): AudioSamples<D, 2, R> {
  checkNumber('position', position, { min: -1, max: 1 })
  return withSideGains<D, R>(audio, Math.min(1, 1 - position), Math.min(1, 1 + position))
}

/**
 * Mid, (L + R) / 2, in channel 0 and side, (L - R) / 2, in channel 1. These feed no speakers, so the layout is
 * `'discrete'`. Integer dtypes round, so the way back may be off by one step.
 *
 * @throws `MismatchError` unless there are two channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [0.5]], { sampleRate: 8000 }).toMidSide().toInterleaved() // => [0.75, 0.25]
 * ```
 * @category Channels
 * @api method
 */
export function toMidSide<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R> & NeedsChannels<C, 2>,
): AudioSamples<D, 2, R> {
  return remixPair<D, R>(audio, [[0.5, 0.5], inChannelOrder(audio, 0.5, -0.5)], 'discrete')
}

/**
 * Stereo from mid in channel 0 and side in channel 1: left is M + S and right is M - S. Integer dtypes saturate.
 *
 * @throws `MismatchError` unless there are two channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[0.75], [0.25]], { sampleRate: 8000 }).fromMidSide().toInterleaved() // => [1, 0.5]
 * ```
 * @category Channels
 * @api method
 */
export function fromMidSide<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R> & NeedsChannels<C, 2>,
): AudioSamples<D, 2, R> {
  return remixPair<D, R>(
    audio,
    [
      [1, 1],
      [1, -1],
    ],
    'stereo',
  )
}
