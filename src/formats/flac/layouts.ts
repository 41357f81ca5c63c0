// A FLAC file's speakers follow from its channel count, unless a tag holds a WAV speaker mask.
import { fail } from '../../base/errors.js'
import type { Layout } from '../../value/layout.js'
import type { TagEntry } from '../metadata/tags.js'
import { layoutOfMask, maskOfSpeakers } from '../speaker-mask.js'

const MASK_TAG = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK'
const DEFAULT_MASKS = [0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f]

export function isMaskTag([name]: TagEntry): boolean {
  return name.toUpperCase() === MASK_TAG
}

export function readLayout(tags: readonly TagEntry[], channelCount: number): Layout {
  const text = tags.find(isMaskTag)?.[1] ?? ''
  return layoutOfMask(/^0x[\da-f]+$/i.test(text) ? Number(text) : DEFAULT_MASKS[channelCount - 1], channelCount)
}

export function layoutTags({ speakers }: Layout): TagEntry[] {
  const mask = maskOfSpeakers(speakers)
  if (mask === undefined) {
    const rule = 'FLAC holds speakers only in the order FL FR FC LFE BL BR and so on'
    const fix = "reorder them with selectChannels(), or drop the labels with withLayout('discrete')"
    fail('UnsupportedError', `the speakers are ${speakers.join(' ')} and ${rule}; ${fix}`)
  }
  const text = `0x${mask.toString(16).toUpperCase().padStart(4, '0')}`
  return mask === DEFAULT_MASKS[speakers.length - 1] ? [] : [[MASK_TAG, text]]
}
