// Finds the format from the content, and falls back on the user's ffmpeg.
import { describe } from '../../base/describe.js'
import { AudioError, fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt } from '../../formats/bytes/binary.js'
import type { ByteSource } from '../../formats/bytes/source.js'
import { bytesAt, parseSource, type Parser } from '../../formats/chunks/parser.js'
import type { DecodeContext, FormatReader } from '../../formats/format.js'
import { id3v2Length } from '../../formats/metadata/id3.js'
import { INPUT_FORMATS } from '../../formats/registry.js'
import { nameForeignFormat } from '../../formats/sniff.js'
import type { ReadOptions } from './options.js'

const HEAD_BYTES = 4096

/** The first bytes past any ID3v2 tags. */
export function* findHead(): Parser<{ head: Uint8Array; start: number }> {
  for (let start = 0; ;) {
    const head = yield* bytesAt(start, HEAD_BYTES)
    const tagLength = id3v2Length(head)
    if (tagLength === 0) return { head, start }
    start += tagLength
  }
}

function failUnknown(head: Uint8Array, start: number): never {
  const foreign = nameForeignFormat(head)
  if (foreign !== undefined) {
    const problem = `the file is ${foreign}, which is not built in`
    fail('UnsupportedError', `${problem}; pass { ffmpeg: true } to read it through your own ffmpeg`)
  }
  if (head.length === 0) {
    const problem = `the file ${start > 0 ? 'holds only an ID3 tag' : 'is empty'}, so it is not audio`
    fail('FormatError', `${problem}; check where it came from`)
  }
  const fix = 'for raw samples use AudioSamples.fromBytes(), and for a rare format pass { ffmpeg: true }'
  const problem = `the file begins with ${describe(asciiAt(head, 0, 12))}, and is not audio in a known format`
  return fail('FormatError', `${problem}; ${fix}`)
}

/** Runs `job` with the reader that suits the bytes. */
export async function withFormatReader<A>(
  source: ByteSource,
  { ffmpeg = false, signal, nonFinite = 'error' }: ReadOptions,
  warn: Warn,
  job: (reader: FormatReader, context: DecodeContext) => Promise<A>,
): Promise<A> {
  const { head, start } = await parseSource(findHead(), source)
  const context = { warn, abort: signal, start, nonFinite }
  const format = INPUT_FORMATS.find((candidate) => candidate.sniff(head, start))
  const hasFallback = ffmpeg !== false && head.length > 0
  try {
    if (format) return await job(await format.load(), context)
  } catch (error) {
    if (!hasFallback || !(error instanceof AudioError) || error._tag !== 'UnsupportedError') throw error
  }
  if (!hasFallback) failUnknown(head, start)
  const { createFfmpegReader } = await import('../ffmpeg/reader.js')
  return job(createFfmpegReader(typeof ffmpeg === 'string' ? ffmpeg : 'ffmpeg'), context)
}
