import { Command, CommanderError } from 'commander'
import { fail } from '../base/errors.js'
import { dataSetFlagsOf, flagsOf } from './flags.js'
import type { CommandName, DataSetCommandName, DataSetRequest, FileRequest, Flags } from './jobs/types.js'
import { checkRequest } from './request.js'
import { expandWildcards } from './wildcards.js'

export type Request = FileRequest | DataSetRequest

interface Help {
  readonly summary: string
  readonly examples: readonly string[]
}

const COMMANDS: Record<CommandName | DataSetCommandName, Help> = {
  info: {
    summary: 'show the format, length and metadata',
    examples: ['info take.wav', 'info --json --recursive recordings'],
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
  batch: {
    summary: 'run your own task on every audio file under a folder',
    examples: [
      'batch features.mjs corpus -d features',
      'batch features.mjs corpus -d features --queue redis://127.0.0.1:6379',
    ],
  },
  worker: {
    summary: "do a batch's files on this machine, until stopped",
    examples: ['worker features.mjs corpus -d features --queue redis://127.0.0.1:6379'],
  },
}

const examplesText = (examples: readonly string[]): string =>
  ['\nExamples:', ...examples.map((example) => `  audio-samples ${example}`)].join('\n')

function createProgram(version: string, onRequest: (request: Request) => void): Command {
  const program = new Command('audio-samples')
    .description('Inspect, measure and convert audio files, and run your own task on folders of them.')
    .usage('<command> [options] <files...>')
    .version(version, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "show a command's options")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .addHelpText('after', examplesText(Object.values(COMMANDS).map(({ examples }) => examples[0])))
  for (const name of Object.keys(COMMANDS) as (keyof typeof COMMANDS)[]) {
    const command = program
      .command(name)
      .description(COMMANDS[name].summary)
      .addHelpText('after', examplesText(COMMANDS[name].examples))
    const isDataSet = name === 'batch' || name === 'worker'
    if (isDataSet) {
      command
        .argument('<task>', 'a module whose default export is the task')
        .argument('<folder>', 'the folder to search for audio, to any depth')
        .action((task: string, input: string, flags: DataSetRequest['flags']) =>
          onRequest({ command: name, task, input, flags }),
        )
    } else {
      command
        .argument('<files...>', "audio files, or '-' for standard input")
        .action((files: string[], flags: Flags) => onRequest(checkRequest(name, files.flatMap(expandWildcards), flags)))
    }
    for (const [heading, options] of Object.entries(isDataSet ? dataSetFlagsOf(name) : flagsOf(name))) {
      for (const option of options) command.addOption(option.helpGroup(`${heading}:`))
    }
  }
  return program
}

/** A mistyped flag, as in `--qeue=redis://…`, is quoted in the error. */
const withoutPasswords = (text: string): string => text.replace(/(rediss?:\/\/)[^']*/gi, '$1…')

/** Gives nothing if it printed the help or the version. Throws for wrong usage. */
export function parseArguments(args: readonly string[], version: string): Request | undefined {
  let request: Request | undefined
  try {
    createProgram(version, (found) => (request = found)).parse(args.length > 0 ? args : ['--help'], { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error
    if (error.exitCode === 0) return undefined
    if (error.code === 'commander.help') fail('ParameterError', `name a command: ${Object.keys(COMMANDS).join(', ')}`)
    const isMisplaced = error.code === 'commander.unknownOption' && args[0].startsWith('-')
    const message = withoutPasswords(error.message)
      .replace(/^error: |\.$/g, '')
      .replace('\n(Did you', ' (did you')
    fail('ParameterError', `${message}; ${isMisplaced ? 'options go after the command' : 'see --help'}`)
  }
  return request
}
