// Runs the user's ffmpeg on one local file, and prevents it from opening any file or URL that the file refers to.
import { platform } from '#platform'
import { describe } from '../../base/describe.js'
import { AudioError, fail } from '../../base/errors.js'
import { stopIfAborted } from '../../checks/abort.js'
import { ForwardSource } from '../../formats/bytes/forward-source.js'
import type { ByteSource } from '../../formats/bytes/source.js'
import type { ProgramExit } from '../platform/types.js'

/**
 * The allowed formats: containers that hold their own data. Playlists and the like (hls, dash, concat, sdp, imf,
 * image2) are excluded, as is any format that a later ffmpeg adds.
 */
const DEMUXERS = `aac ac3 aiff amr ape asf au avi caf dsf dts dtshd eac3 flac flv gsm iff ircam loas matroska mlp mov mp3
  mpc mpc8 mpeg mpegts mxf nistsphere nut ogg oma qcp rm shn sox tak truehd tta voc w64 wav wv xwma`

export const FIRST_TRACK = '-map 0:a:0 -map_metadata -1 -map_chapters -1'

/**
 * A filter that gives mono and stereo parts alike as stereo. ffmpeg's own would lower mono by 3 dB, and convert any
 * other change too; a volume that is not a number makes it fail on those.
 */
export function joinChannels(sampleRate: number): string {
  return `volume='if(eq(sample_rate,${sampleRate})*lte(nb_channels,2),1,nan)',pan=stereo|FL=FL+FC|FR=FR+FC`
}

export interface Ffmpeg {
  readonly command: string
  /** The absolute path of the input file. */
  readonly path: string
  readonly abort: AbortSignal | undefined
  /** Lets the channels change within the file. The filter must then refuse any other change, with {@link joinChannels}. */
  readonly mayChange?: boolean
}

export interface FfmpegProcess {
  readonly output: ByteSource
  /** Call after the output has ended. Returns ffmpeg's log, or throws if it failed. */
  finish(): Promise<string>
  /** Resolves when the process is gone. */
  stop(): Promise<void>
}

/** The first error in ffmpeg's log, without memory addresses, the path or control characters. */
export function firstErrorIn(log: string, { path }: Ffmpeg): string | undefined {
  const line = /^(?:\[[^\]\n]* @ \w+\] )*\[(?:error|fatal)\] (.*)/m.exec(log)?.[1]
  return line
    ?.replace(`file:${path}: `, '')
    .replace(/\p{Cc}/gu, '')
    .slice(0, 200)
}

function failOnExit({ code, stderr }: ProgramExit, ffmpeg: Ffmpeg): never {
  if (stderr.includes('Format not on whitelist')) {
    const fix = 'give the audio file itself, or convert it to WAV'
    fail('UnsupportedError', `the file is a playlist or another format that ffmpeg is not allowed to open here; ${fix}`)
  }
  if (/matches no streams|does not match +any streams/.test(stderr))
    fail('FormatError', 'ffmpeg found no audio in the file; give one with a sound track')
  if (/Changing audio frame properties|Invalid value NaN for volume/.test(stderr)) {
    const fix = 'pass { channels } if it is between mono and stereo, or else convert it with ffmpeg first'
    fail('UnsupportedError', `the rate or the channels change within the file, and audio has one of each; ${fix}`)
  }
  const reason = firstErrorIn(stderr, ffmpeg)
  if (reason === undefined) {
    fail(
      'IoError',
      `${describe(ffmpeg.command)} ended with ${code === null ? 'a signal' : `code ${code}`} and gave no reason; check that it is a working ffmpeg`,
    )
  }
  const tag = /decoder.* not found|no decoder found/i.test(reason) ? 'UnsupportedError' : 'FormatError'
  return fail(tag, `ffmpeg could not read the file (${reason}); check that it is whole and holds audio`)
}

const isMissing = (error: unknown): error is AudioError =>
  error instanceof AudioError && (error.cause as { code?: unknown } | undefined)?.code === 'ENOENT'

export function describeMissing(command: string): string {
  return `${describe(command)} was not found; install ffmpeg, or give its path as the ffmpeg option`
}

/** Any other failure to start is left for the real run to report. */
export async function isInstalled(command: string): Promise<boolean> {
  try {
    const program = await platform.spawn(command, ['-version'])
    program.kill()
    await program.exit
    return true
  } catch (error) {
    return !isMissing(error)
  }
}

export async function runFfmpeg(
  ffmpeg: Ffmpeg,
  level: 'info' | 'error',
  outputs: readonly string[],
): Promise<FfmpegProcess> {
  const { command, path, abort, mayChange = false } = ffmpeg
  const limits = ['-protocol_whitelist', 'file', '-format_whitelist', DEMUXERS.split(/\s+/).join(',')]
  // Without -reinit_filter 0, ffmpeg silently converts a change of rate or layout. `file:` stops a path being a URL.
  // Without -guess_layout_max, it names speakers for channels that have none, and a third microphone becomes an LFE.
  const input = ['-reinit_filter', mayChange ? '1' : '0', '-guess_layout_max', '2', '-i', `file:${path}`]
  const args = ['-nostdin', '-hide_banner', '-nostats', '-loglevel', `level+${level}`, ...limits, ...input, ...outputs]
  stopIfAborted(abort)
  const program = await platform.spawn(command, args, { signal: abort }).catch((error: unknown) => {
    if (!isMissing(error)) throw error
    return fail('IoError', describeMissing(command), error.cause)
  })
  const pieces = program.stdout[Symbol.asyncIterator]()
  return {
    output: new ForwardSource({ next: () => pieces.next(), cancel() {} }, abort),
    async finish() {
      const exit = await program.exit
      stopIfAborted(abort)
      return exit.code === 0 ? exit.stderr : failOnExit(exit, ffmpeg)
    },
    async stop() {
      program.kill()
      await program.exit
    },
  }
}
