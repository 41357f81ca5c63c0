// AIFF's CHAN chunk and CAF's chan, which hold a Core Audio AudioChannelLayout.
import type { Warn } from '../../checks/warnings.js'
import { defaultLayout, layoutOf, POSITIONS, type Layout, type Speaker } from '../../value/layout.js'
import { bigEndian, uintAt } from '../bytes/binary.js'
import { chunkBytes } from '../chunks/dialect.js'
import type { Parser } from '../chunks/parser.js'
import type { ChunkWalker } from '../chunks/walker.js'
import { layoutOfMask, maskOfSpeakers } from '../speaker-mask.js'

const USE_DESCRIPTIONS = 0
const USE_BITMAP = 0x1_0000
const DESCRIPTION_BYTES = 20
const UNKNOWN_LABEL = 0xffff_ffff

/** Channel labels 1 to 18 match the bits of a WAV speaker mask. These are the higher labels that map to a Speaker. */
const OTHER_LABELS: Readonly<Record<number, Speaker>> = {
  33: 'BL',
  34: 'BR',
  38: 'FL',
  39: 'FR',
  42: 'FC',
  301: 'FL',
  302: 'FR',
}

/** Speakers by the layout tag's upper 16 bits. Surrounds are BL and BR, or SL and SR if there is also a rear pair. */
const TAGGED: Readonly<Record<number, string>> = {
  100: 'FC',
  101: 'FL FR',
  102: 'FL FR',
  103: 'FL FR',
  105: 'FL FR',
  106: 'FL FR',
  108: 'FL FR BL BR',
  109: 'FL FR BL BR FC',
  110: 'FL FR BL BR FC BC',
  111: 'FL FR BL BR FC BC SL SR',
  113: 'FL FR FC',
  114: 'FC FL FR',
  115: 'FL FR FC BC',
  116: 'FC FL FR BC',
  117: 'FL FR FC BL BR',
  118: 'FL FR BL BR FC',
  119: 'FL FC FR BL BR',
  120: 'FC FL FR BL BR',
  121: 'FL FR FC LFE BL BR',
  122: 'FL FR BL BR FC LFE',
  123: 'FL FC FR BL BR LFE',
  124: 'FC FL FR BL BR LFE',
  125: 'FL FR FC LFE BL BR BC',
  126: 'FL FR FC LFE BL BR FLC FRC',
  127: 'FC FLC FRC FL FR BL BR LFE',
  128: 'FL FR FC LFE SL SR BL BR',
  129: 'FL FR BL BR FC LFE FLC FRC',
  131: 'FL FR BC',
  132: 'FL FR BL BR',
  133: 'FL FR LFE',
  134: 'FL FR LFE BC',
  135: 'FL FR LFE BL BR',
  136: 'FL FR FC LFE',
  137: 'FL FR FC LFE BC',
  138: 'FL FR BL BR LFE',
  139: 'FL FR BL BR FC BC',
  140: 'FL FR SL SR FC BL BR',
  141: 'FC FL FR BL BR BC',
  142: 'FC FL FR BL BR BC LFE',
  143: 'FC FL FR SL SR BL BR',
  144: 'FC FL FR SL SR BL BR BC',
}

function describedSpeakers(body: Uint8Array, count: number): Speaker[] {
  const labels = Array.from({ length: count }, (_, i) => uintAt(body, 12 + i * DESCRIPTION_BYTES, 4, true))
  const hasRear = labels.includes(33) || labels.includes(34)
  const speakers = labels.map((label): Speaker => {
    if (hasRear && (label === 5 || label === 6)) return label === 5 ? 'SL' : 'SR'
    return POSITIONS[label - 1] ?? OTHER_LABELS[label] ?? 'unknown'
  })
  return speakers.map((speaker, i) => (speakers.indexOf(speaker) === i ? speaker : 'unknown'))
}

/** Without the chunk, more than two channels stay unlabelled: programs ignore the orders that AIFF itself defines. */
export function readChannelLayout(body: Uint8Array | undefined, channelCount: number, warn: Warn): Layout {
  const fallback = defaultLayout(channelCount, 'interleaved')
  if (!body) return fallback
  const [tag, bitmap, described] = [0, 4, 8].map((at) => uintAt(body, at, 4, true))
  if (tag === USE_BITMAP) return layoutOfMask(bitmap, channelCount)
  if (tag === USE_DESCRIPTIONS) {
    return described === channelCount ? layoutOf(describedSpeakers(body, described), 'interleaved') : fallback
  }
  const speakers = TAGGED[tag >>> 16]?.split(' ') as Speaker[] | undefined
  if (!speakers) return layoutOfMask(0, channelCount)
  if (speakers.length === channelCount) return layoutOf(speakers, 'interleaved')
  warn(`the channel layout has ${speakers.length} speakers and the file ${channelCount}; it was ignored`)
  return fallback
}

/**
 * The layout in the chunk `id`, which may follow the samples. Only a seekable source can look there before decoding
 * starts, so the `findEnd` of the result must be used in place of the one given.
 */
export function* openChannelLayout(
  walker: ChunkWalker,
  id: string,
  channelCount: number,
  findEnd: () => Parser<number>,
): Parser<{ readonly layout: Layout; readonly findEnd: () => Parser<number> }> {
  const { input, warn } = walker.context
  const earlyEnd = input.seekable ? yield* findEnd() : undefined
  const layoutSoFar = (): Layout => readChannelLayout(walker.body(id), channelCount, warn)
  const layout = layoutSoFar()
  return {
    layout,
    *findEnd() {
      const end = earlyEnd ?? (yield* findEnd())
      if (layoutSoFar().speakers.join() !== layout.speakers.join())
        warn('the channel layout comes after the samples, too late for a stream; give a path or bytes to have it')
      return end
    },
  }
}

/** The CHAN chunk, or no bytes if the layout is the default for its channel count. */
export function channelLayoutChunk({ speakers }: Layout): Uint8Array {
  const key = speakers.join(' ')
  if (key === defaultLayout(speakers.length, 'interleaved').speakers.join(' ')) return new Uint8Array(0)
  const chunk = (...words: number[]): Uint8Array =>
    chunkBytes(
      'CHAN',
      words.map((word) => bigEndian(word, 4)),
      true,
    )
  const mask = speakers.includes('unknown') ? undefined : maskOfSpeakers(speakers)
  if (mask !== undefined) return chunk(USE_BITMAP, mask, 0)
  const descriptions = speakers.flatMap((speaker) => [POSITIONS.indexOf(speaker) + 1 || UNKNOWN_LABEL, 0, 0, 0, 0])
  return chunk(USE_DESCRIPTIONS, 0, speakers.length, ...descriptions)
}
