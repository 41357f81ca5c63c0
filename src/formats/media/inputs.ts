import { asciiAt } from '../bytes/binary.js'
import type { InputFormat } from '../format.js'
import { nameForeignFormat } from '../sniff.js'

const isNamed = (head: Uint8Array, ...names: string[]): boolean => names.includes(nameForeignFormat(head) ?? '')

/** The containers that browsers and phones record in. */
export const MEDIA_INPUTS: readonly InputFormat[] = [
  {
    sniff: (head) => isNamed(head, 'M4A', 'MP4'),
    prefersFfmpeg: true,
    load: async () => (await import('../mp4/demuxer.js')).mp4Reader,
  },
  {
    sniff: (head) => isNamed(head, 'WebM', 'Matroska'),
    prefersFfmpeg: true,
    load: async () => (await import('../matroska/demuxer.js')).matroskaReader,
  },
  {
    sniff: (head) => isNamed(head, 'AAC') && asciiAt(head, 0, 4) !== 'ADIF',
    prefersFfmpeg: true,
    load: async () => (await import('../aac/adts.js')).adtsReader,
  },
]
