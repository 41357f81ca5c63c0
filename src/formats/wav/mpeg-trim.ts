// What a WAV header says about trimming the MPEG audio in it: the codec's delay in `fmt `, and the length in `fact`.
import { uintAt } from '../bytes/binary.js'
import type { Gapless } from '../mp3/itunes.js'
import { FORMAT_TAGS, type WavFormat } from './format-chunk.js'

const MAX_FRAME_LENGTH = 1152
/** No encoder's delay or padding is longer, so a header that says so is wrong. */
const MAX_TRIM = 4 * MAX_FRAME_LENGTH
/** LAME's delay with the decoder's. */
const LAME_DELAY = 1105
/** What ffmpeg writes for the flags, block size, frames per block and delay, whatever the stream's are. */
const FFMPEG_FIELDS = [2, 1152, 1, 1393]

interface Trim {
  readonly lead: number
  readonly length: number
}

/**
 * ffmpeg's `fact` counts the delay too. Where that is a whole number of MPEG frames, they were copied from another file,
 * and nothing says whether they begin with a delay.
 */
function trimOfFfmpeg({ sampleRate }: WavFormat, fact = Infinity): Trim {
  const isEncoded = fact > LAME_DELAY && fact % (sampleRate < 32_000 ? MAX_FRAME_LENGTH / 2 : MAX_FRAME_LENGTH) > 0
  return isEncoded ? { lead: LAME_DELAY, length: fact - LAME_DELAY } : { lead: 0, length: fact }
}

function trimOf(format: WavFormat, fact: number | undefined): Trim {
  const { tag, extension, blockAlign, bigEndian } = format
  const fields = [uintAt(extension, 2, 4, bigEndian), ...[6, 8, 10].map((at) => uintAt(extension, at, 2, bigEndian))]
  // Windows's codecs state the same delay, but blocks of one byte.
  if (blockAlign > 1 && fields.every((value, i) => value === FFMPEG_FIELDS[i])) return trimOfFfmpeg(format, fact)
  const delay = tag === FORMAT_TAGS.mp3 ? fields[3] : 0
  return { lead: delay <= MAX_TRIM ? delay : 0, length: fact ?? Infinity }
}

export function gaplessOfWav(format: WavFormat, fact: number | undefined): Gapless {
  const { lead, length } = trimOf(format, fact)
  // Windows's codecs count the frames that they were given, and may never give out the last of them.
  const least = (fact ?? 0) - (lead > 0 && length === fact ? MAX_FRAME_LENGTH : 0)
  return { lead, length, least, total: lead + length + MAX_TRIM, source: "the 'fact' chunk" }
}
