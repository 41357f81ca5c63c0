// Asks ffmpeg itself what a file holds, since the user may have no ffprobe.
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { decodeText } from '../../base/text.js'
import { dtypeOf } from '../../formats/flac/frames.js'
import type { TagEntry } from '../../formats/metadata/tags.js'
import type { Chapter } from '../../formats/metadata/types.js'
import { tagNameOf } from '../../formats/metadata/vorbis-comment.js'
import { FIRST_TRACK, runFfmpeg, type Ffmpeg } from './command.js'

interface Coding {
  readonly encoding: string
  readonly dtype: DType
  /** Set only for integer samples. */
  readonly bitDepth: number | undefined
}

export interface Probe extends Coding {
  /** The rate in Hz, if the track begins as mono or stereo in a codec whose every frame states its own channels. */
  readonly switchingRate: number | undefined
  /** In seconds, if the file states it and holds no other stream that it could be the length of. */
  readonly duration: number | undefined
  readonly hasPicture: boolean
}

const MAX_TAG_BYTES = 1 << 24
/** Container properties that ffmpeg lists among the tags. */
const NOT_TAGS = /^(major_brand|minor_version|compatible_brands|handler_name|vendor_id|duration)=|^language=und$/i
/** Lossy codecs that ffmpeg decodes to integers. */
const LOSSY = /^(mp[123]|speex|gsm|amr_|musepack|g72)/

/** Parses ffmpeg's ffmetadata format: tags, then a section for each chapter. A backslash escapes the next character. */
function parseSections(text: string): TagEntry[][] {
  const sections: TagEntry[][] = [[]]
  for (const line of text.match(/(?:\\[^]|[^\\\n])+/g) ?? []) {
    if (line === '[CHAPTER]') sections.push([])
    const parts = /^((?:\\[^]|[^\\=])+)=([^]*)/.exec(line)?.map((part) => part.replace(/\\([^])/g, '$1'))
    if (parts && !NOT_TAGS.test(line)) sections[sections.length - 1].push([parts[1], parts[2]])
  }
  return sections
}

function chapterOf(entries: readonly TagEntry[]): Chapter {
  const { TIMEBASE = '1/1', START, END, title = '' } = Object.fromEntries<string | undefined>(entries)
  const [numerator, denominator] = TIMEBASE.split('/').map(Number)
  const secondsOf = (ticks = '0'): number => Math.max(0, (Number(ticks) * numerator) / denominator)
  return { start: secondsOf(START), end: secondsOf(END), title }
}

/** From a line such as `Stream #0:0: Audio: alac (alac / 0x63616C61), 44100 Hz, stereo, s32p (24 bit)`. */
function parseCoding(line: string): Coding {
  const encoding = /Audio: (\w+)/.exec(line)?.[1] ?? 'unknown'
  const [, kind = 'flt', width, stated] = /, (flt|dbl|[us](8|16|32|64))p?\b(?: \((\d+) bit\))?/.exec(line) ?? []
  if (kind === 'flt' || LOSSY.test(encoding)) return { encoding, dtype: 'f32', bitDepth: undefined }
  if (kind === 'dbl' || kind === 's64') return { encoding, dtype: 'f64', bitDepth: undefined }
  const bitDepth = Number(stated ?? width)
  return { encoding, dtype: dtypeOf(bitDepth), bitDepth }
}

function parseSwitchingRate(line: string): number | undefined {
  const rate = /Audio: (?:aac|e?ac3|mp[123]|dts).*, (\d+) Hz, (?:mono|stereo),/.exec(line)?.[1]
  return rate === undefined ? undefined : Number(rate)
}

function parseDuration(log: string): number | undefined {
  const [, hours, minutes, seconds, start = '0'] =
    /^\[info\] {3}Duration: (\d+):(\d+):([\d.]+)(?:, start: ([-\d.]+))?/m.exec(log) ?? []
  // Containers differ on whether a late start counts towards the duration.
  const isUnsure = /Estimating duration|Stream #0:1\b/.test(log) || Math.abs(Number(start)) > 0.1
  return (!isUnsure && 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) || undefined
}

async function ask(ffmpeg: Ffmpeg, level: 'info' | 'error', output: string): Promise<{ text: string; log: string }> {
  const child = await runFfmpeg(ffmpeg, level, output.split(' '))
  try {
    const bytes = await child.output.read(0, MAX_TAG_BYTES)
    if (bytes.length === MAX_TAG_BYTES) fail('LimitError', "the file's tags pass the limit of 16 MiB; remove them")
    return { text: decodeText(bytes), log: await child.finish() }
  } finally {
    await child.stop()
  }
}

export async function probeStream(ffmpeg: Ffmpeg): Promise<Probe> {
  // Use the last match, which describes the output stream. That has no tags, so text in the file cannot imitate it.
  const { log } = await ask(ffmpeg, 'info', `${FIRST_TRACK} -c copy -frames:a 1 -f null -`)
  const line = log.match(/Stream #0:0\b.*Audio: .*/g)?.at(-1)
  if (line === undefined) fail('IoError', 'ffmpeg did not describe the audio; check that the program is ffmpeg')
  return {
    ...parseCoding(line),
    switchingRate: parseSwitchingRate(line),
    duration: parseDuration(log),
    hasPicture: /Stream #0:.*Video: .*\(attached pic\)/.test(log),
  }
}

export async function probeMetadata(ffmpeg: Ffmpeg): Promise<{ tags: TagEntry[]; chapters: Chapter[] }> {
  const output = '-map_metadata:g 0:g -map_metadata:g 0:s:a:0 -fflags +bitexact -f ffmetadata pipe:1'
  const [tags, ...chapters] = parseSections((await ask(ffmpeg, 'error', output)).text)
  return { tags: tags.map(([name, text]) => [tagNameOf(name), text]), chapters: chapters.map(chapterOf) }
}
