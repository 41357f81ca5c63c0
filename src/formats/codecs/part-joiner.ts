// Makes one signal of the parts of a file: the links of an Ogg chain, or files end to end.
import { counted } from '../../base/describe.js'
import { silentPlane, type Plane } from '../../base/dtype.js'
import { toChannelCount } from '../../operations/channels/channel-count.js'
import { apply } from '../../pipeline/on-values.js'
import { defaultLayout, describeLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import { createAudio, planesOf } from '../../value/value.js'
import type { DecodeContext } from '../format.js'
import { describeStream, failOnChange, SPLIT_FIX } from './damage.js'

/** Mono is widened in the decoder up to this many channels, in case a later part has them. */
const MAX_WIDENED_CHANNELS = 8

/** Turns a block of one part into a block of the joined signal. */
export type FitBlock = (planes: readonly Plane[]) => readonly Plane[]

export class PartJoiner {
  readonly signal: Signal
  readonly #format: string
  readonly #first: Signal
  readonly #context: Pick<DecodeContext, 'warn' | 'channels'>

  constructor(format: string, first: Signal, context: Pick<DecodeContext, 'warn' | 'channels'>) {
    const { channels = 1 } = context
    const isWidened = first.channelCount === 1 && channels > 1 && channels <= MAX_WIDENED_CHANNELS
    this.signal = isWidened
      ? { ...first, channelCount: channels, layout: defaultLayout(channels, 'interleaved') }
      : first
    this.#format = format
    this.#first = first
    this.#context = context
  }

  /** Throws if the part, which begins at byte `position`, cannot be joined to the first. */
  fit(part: Signal, position: number): FitBlock {
    const { signal } = this
    const { channels, warn } = this.#context
    if (part.sampleRate !== signal.sampleRate || part.dtype !== signal.dtype) this.#refuse(part, position)
    if (part.channelCount === signal.channelCount) {
      if (part.layout.speakers.some((speaker, i) => speaker !== signal.layout.speakers[i])) {
        const change = `from ${describeLayout(signal.layout)} to ${describeLayout(part.layout)} at byte ${position}`
        warn(`the speakers of the ${this.#format} stream change ${change}; the first labels were kept`)
      }
      return (planes) => planes
    }
    if (channels === undefined) this.#refuse(part, position, `pass { channels: 1 } or { channels: 2 }, or ${SPLIT_FIX}`)
    const sources = this.#sourcesAmong(channels) ?? this.#refuse(part, position)
    return (planes) => {
      const audio = apply(createAudio({ ...part, planes }), (input) => toChannelCount(input, channels))
      if (audio.saturated > 0) {
        const where = `the ${counted(part.channelCount, 'channel')} from byte ${position} on`
        warn(`samples were clipped in mixing down ${where}; to avoid that, ${SPLIT_FIX}`)
      }
      const mixed = planesOf(audio)
      return sources.map((source) => (source < 0 ? silentPlane(signal.dtype, audio.frameCount) : mixed[source].slice()))
    }
  }

  /**
   * For each channel of the signal, which of the caller's `channels` goes there, or -1 for none, such that the caller's
   * own conversion gives those channels back.
   */
  #sourcesAmong(channels: number): number[] | undefined {
    const { speakers } = this.signal.layout
    if (channels === speakers.length) return speakers.map((_, channel) => channel)
    if (channels === 1) return speakers.map(() => 0)
    const hasFront = channels === 2 && speakers.includes('FL') && speakers.includes('FR')
    return hasFront ? speakers.map((speaker) => ['FL', 'FR'].indexOf(speaker)) : undefined
  }

  #refuse(part: Signal, position: number, fix?: string): never {
    const nameOf = ({ sampleRate, channelCount, dtype }: Signal): string =>
      describeStream(sampleRate, channelCount) + (part.dtype === this.#first.dtype ? '' : ` in ${dtype}`)
    return failOnChange(this.#format, nameOf(this.#first), nameOf(part), position, fix)
  }
}
