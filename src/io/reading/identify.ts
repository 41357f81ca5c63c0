// Finds the format from the content, and falls back on the user's ffmpeg.
import { platform } from '#platform'
import { describe } from '../../base/describe.js'
import { AudioError, fail } from '../../base/errors.js'
import { createWarn, type Warn } from '../../checks/warnings.js'
import { asciiAt } from '../../formats/bytes/binary.js'
import type { ByteSource } from '../../formats/bytes/source.js'
import { parseSource } from '../../formats/chunks/parser.js'
import { CAN_RUN_PROGRAMS, FFMPEG_FIX } from '../../formats/codecs/packages.js'
import { findHead } from '../../formats/finding/find-head.js'
import type { DecodeContext, FormatReader } from '../../formats/format.js'
import { INPUT_FORMATS, MP3_INPUT } from '../../formats/registry.js'
import { nameForeignFormat } from '../../formats/sniff.js'
import type { ReadOptions } from './options.js'

function failUnknown(head: Uint8Array, start: number): never {
  const foreign = nameForeignFormat(head)
  if (foreign !== undefined) {
    const problem = `the file is ${foreign}, which is not built in`
    fail('UnsupportedError', `${problem}; ${FFMPEG_FIX}`)
  }
  if (head.length === 0) {
    const problem = `the file ${start > 0 ? 'holds only an ID3 tag' : 'is empty'}, so it is not audio`
    fail('FormatError', `${problem}; check where it came from`)
  }
  const rareFix = CAN_RUN_PROGRAMS ? 'pass { ffmpeg: true }' : FFMPEG_FIX
  const fix = `for samples with no header pass the raw option, and for a rare format ${rareFix}`
  const place = start > 0 ? 'goes on after its tag' : 'begins'
  const problem = `the file ${place} with ${describe(asciiAt(head, 0, 12))}, and is not audio in a known format`
  return fail('FormatError', `${problem}; ${fix}`)
}

const isUnsupported = (error: unknown): error is AudioError =>
  error instanceof AudioError && error._tag === 'UnsupportedError'

/** Runs `job` with the reader that suits the bytes. */
export async function withFormatReader<A>(
  source: ByteSource,
  options: ReadOptions & { readonly live?: boolean },
  warn: Warn,
  job: (reader: FormatReader, context: DecodeContext) => Promise<A>,
): Promise<A> {
  const { ffmpeg = false, signal, nonFinite = 'error', channels, strict = false, live = false, onWarning } = options
  const { head, start, kind, warnings } = await parseSource(findHead(live && !source.seekable), source)
  const inform = strict ? createWarn({ onWarning }, source.path) : warn
  const spool: DecodeContext['spool'] = async (forward) => (await import('./spool.js')).spool(forward, signal)
  const hasFfmpeg = ffmpeg !== false && head.length > 0 && platform.system !== 'web'
  const context = { warn, inform, spool, abort: signal, start, nonFinite, channels, strict, live, hasFfmpeg }
  const isMpeg = kind === 'mpeg' || (kind === 'guess' && !hasFfmpeg)
  const format = isMpeg ? MP3_INPUT : INPUT_FORMATS.find((candidate) => candidate.sniff(head))
  if (format || hasFfmpeg) for (const warning of warnings) warn(warning)
  if (!hasFfmpeg) return format ? job(await format.load(), context) : failUnknown(head, start)

  const command = typeof ffmpeg === 'string' ? ffmpeg : 'ffmpeg'
  // Asked first, since a run of ffmpeg uses up a pipe before it finds the program missing.
  const programs = format?.prefersFfmpeg ? await import('../ffmpeg/command.js') : undefined
  try {
    if (format && !(await programs?.isInstalled(command))) return await job(await format.load(), context)
  } catch (error) {
    if (!isUnsupported(error)) throw error
    if (programs) fail('IoError', `${programs.describeMissing(command)}. Without it, ${error.message}`)
  }
  const { createFfmpegReader } = await import('../ffmpeg/reader.js')
  return job(createFfmpegReader(command), context)
}
