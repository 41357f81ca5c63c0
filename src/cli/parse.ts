import { Command, CommanderError } from 'commander'
import { fail } from '../base/errors.js'
import { flagsOf } from './flags.js'
import type { CommandName, Flags, Job } from './jobs/types.js'
import { jobsOf } from './request.js'
import { expandWildcards } from './wildcards.js'

const COMMANDS: Record<CommandName, { readonly summary: string; readonly examples: readonly string[] }> = {
  info: {
    summary: 'show the format, length and metadata',
    examples: ['info take.wav', 'info --json --ffmpeg *.m4a'],
  },
  stats: {
    summary: 'measure levels and loudness',
    examples: ['stats *.wav', 'stats --json --start 2 --end 30 take.flac'],
  },
  convert: {
    summary: 'change the format, dtype, rate, channels, range or level',
    examples: [
      'convert take.wav --output take.flac',
      'convert *.wav --format mp3 --bitrate 192',
      'convert *.flac -d small --format wav -r 16000 -c 1 --dtype i16',
      'convert take.wav -o clip.wav --start 2 --end 30 --normalize -3',
      'convert take.flac -o - --format wav | aplay',
      'convert take.wav -o show.mp3 --normalize-loudness -16 --true-peak -1',
    ],
  },
  report: {
    summary: 'write a page with statistics, figures and a player',
    examples: ['report take.wav', 'report *.flac --output-dir reports'],
  },
}

const examplesText = (examples: readonly string[]): string =>
  ['\nExamples:', ...examples.map((example) => `  audio-samples ${example}`)].join('\n')

function createProgram(version: string, onJobs: (jobs: Job[]) => void): Command {
  const program = new Command('audio-samples')
    .description('Inspect, measure and convert WAV, AIFF, FLAC, MP3 and Ogg files.')
    .usage('<command> [options] <files...>')
    .version(version, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "show a command's options")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .addHelpText('after', examplesText(Object.values(COMMANDS).map(({ examples }) => examples[0])))
  for (const name of Object.keys(COMMANDS) as CommandName[]) {
    const command = program
      .command(name)
      .description(COMMANDS[name].summary)
      .argument('<files...>', "audio files, or '-' for standard input")
      .addHelpText('after', examplesText(COMMANDS[name].examples))
      .action((files: string[], flags: Flags) => onJobs(jobsOf(name, files.flatMap(expandWildcards), flags)))
    for (const [heading, options] of Object.entries(flagsOf(name))) {
      for (const option of options) command.addOption(option.helpGroup(`${heading}:`))
    }
  }
  return program
}

/** Gives no jobs if it printed the help or the version. Throws for wrong usage. */
export function parseArguments(args: readonly string[], version: string): Job[] {
  let jobs: Job[] = []
  try {
    createProgram(version, (found) => (jobs = found)).parse(args.length > 0 ? args : ['--help'], { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error
    if (error.exitCode === 0) return []
    if (error.code === 'commander.help') fail('ParameterError', 'name a command: info, stats, convert or report')
    const isMisplaced = error.code === 'commander.unknownOption' && args[0].startsWith('-')
    const message = error.message.replace(/^error: |\.$/g, '').replace('\n(Did you', ' (did you')
    fail('ParameterError', `${message}; ${isMisplaced ? 'options go after the command' : 'see --help'}`)
  }
  return jobs
}
