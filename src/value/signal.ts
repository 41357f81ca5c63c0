import { allocatePlanes, type DType } from '../base/dtype.js'
import type { Block } from '../kernels/pending.js'
import type { Layout } from './layout.js'

/** What is known of audio before its samples are. An `AudioSamples` is one. */
export interface Signal {
  readonly dtype: DType
  readonly sampleRate: number
  readonly channelCount: number
  readonly layout: Layout
}

/** Just the signal's own fields. The channel count follows the layout. */
export function signalOf({ dtype, sampleRate, layout }: Omit<Signal, 'channelCount'>): Signal {
  return { dtype, sampleRate, layout, channelCount: layout.speakers.length }
}

export const emptyBlock = ({ dtype, channelCount }: Signal): Block => allocatePlanes(dtype, channelCount, 0)
