// Rewords the library's errors for the command line.
import { toAudioError } from '../base/boundary.js'
import type { Failure, Outcome } from './jobs/types.js'

/** The library's messages name functions and options. These replacements name the matching flags instead. */
const FLAG_WORDS: readonly (readonly [RegExp, string])[] = [
  [/for samples with no header pass the raw option, and /, ''],
  [/\{ ffmpeg: true \}/g, '--ffmpeg'],
  [/\{ dtype: '(\w+)' \}/g, '--dtype $1'],
  [/strict mode refuses that, so leave out strict/, '--strict refuses that, so leave it out'],
  [/nonFinite: 'zero'/, '--non-finite zero'],
  [/^(cannot read .*it is a folder); name a file$/, '$1; pass --recursive to search it'],
  [
    /maxSamples is (\d+); raise that, or read a part with start and end/,
    '--max-samples is $1; raise that, or take a part with --start and --end',
  ],
  [/pass \{ channels: 1 \} or \{ channels: 2 \}, or /, ''],
  [/onClip is/, '--on-clip is'],
  [/lower the level while .* as normalize\(\) does/, 'lower the level, as with --normalize -1'],
  [/call resample\((\d+)\) first/, 'pass --sample-rate $1'],
  [/call resample\(\) first/, 'pass --sample-rate'],
  [/call toChannelCount\(2\) or selectChannels\(\) first/, 'pass --channels 2'],
  [/(call|pick channels with|name the speakers with) (selectChannels|withLayout)\(.*/, 'pass --channels 1'],
  [/call normalize\((\{ method: 'rms' \}\) instead.*|\) first)/, 'use --normalize'],
  [/change it, or set format to/, 'change it, or set --format to'],
  [/as the ffmpeg option/, 'as --ffmpeg-path'],
  [/^(bitrate|quality|encoding|dtype)(?= is |, in )/, '--$1'],
  [/leave dtype out/, 'leave it out'],
  [/leave out the end/, 'leave out --end'],
  [/check the units: trim.*/, '--start and --end are in seconds'],
  [/info\(\) still/, 'the info command still'],
  [/call open\(\) again/, 'run the command again'],
  [/(work on a shorter stretch, or )?stream (it )?with open\(\)/, 'take a part with --start and --end'],
]

export function inFlagWords(message: string): string {
  return FLAG_WORDS.reduce((text, [words, flag]) => text.replace(words, flag), message)
}

export function failureOf(error: unknown): Failure {
  const { _tag, operation, message } = toAudioError('', error, 'IoError')
  return { _tag, message: inFlagWords(operation === '' ? message : message.slice(`${operation}: `.length)) }
}

export function failed(file: string, error: unknown, warnings: readonly string[] = []): Outcome {
  return { file, result: undefined, warnings, error: failureOf(error) }
}
