// Checks combinations of flags and files, before any file is touched.
import { extname } from 'node:path'
import { fail } from '../base/errors.js'
import { OUTPUT_FORMATS } from '../formats/registry.js'
import { statsOf } from './destinations.js'
import { planOutput } from './jobs/convert.js'
import type { CommandName, FileRequest, Flags } from './jobs/types.js'

const refuse = (message: string): never => fail('ParameterError', message)

const extensionOf = (path: string): string => extname(path).slice(1).toLowerCase()

function checkDestination(files: readonly string[], { output, outputDir, recursive }: Flags): void {
  if (outputDir !== undefined && statsOf(outputDir)?.isDirectory() === false) {
    refuse(`--output-dir is '${outputDir}', which is not a folder; use --output for a file`)
  }
  if (output === undefined) {
    if (files.includes('-')) refuse('standard input has no name to give its output; pass --output')
  } else if (/[/\\]$/.test(output) || (output !== '-' && statsOf(output)?.isDirectory())) {
    refuse(`--output is '${output}', which is a folder; use --output-dir`)
  } else if (recursive && statsOf(files[0])?.isDirectory()) {
    refuse(`--output names one file and '${files[0]}' is a folder; use --output-dir`)
  } else if (files.length > 1) refuse(`--output names one file and there are ${files.length} inputs; use --output-dir`)
}

function refuseTwoFormats({ format, output }: Flags): never {
  return refuse(`--format is '${format}' and --output is '${output}'; make them agree, or leave out --format`)
}

function checkConvert(files: readonly string[], flags: Flags): void {
  const { output, outputDir, format } = flags
  if ((output ?? outputDir ?? format) === undefined) {
    refuse('say what to write with --output, --output-dir or --format, as in: convert in.wav --output out.flac')
  }
  if (flags.truePeak !== undefined && flags.normalizeLoudness === undefined) {
    refuse('--true-peak is the ceiling of --normalize-loudness; pass that too, or use --normalize for a sample peak')
  }
  if (output === '-' && process.stdout.isTTY) {
    refuse('standard output is a terminal; pipe it into a program, or name a file with --output')
  }
  if (output === '-' && format === undefined && extensionOf(files[0]) === '') {
    refuse('neither the input nor standard output has an extension to tell the format; pass --format')
  }
  if (format === undefined && (output === undefined || output === '-')) return
  planOutput(flags, output, 'i16')
  const named = OUTPUT_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(output ?? '')))?.name
  if (format && named && format !== named && !(format === 'rf64' && named === 'wav')) refuseTwoFormats(flags)
}

function checkReport(flags: Flags): void {
  if (flags.output === undefined) return
  const named = extensionOf(flags.output).replace(/^htm$/, 'html')
  if (!/^(html|svg|png)$/.test(named)) refuse(`--output is '${flags.output}'; it must end in .html, .svg or .png`)
  if (flags.format && flags.format !== named) refuseTwoFormats(flags)
}

export function checkRequest(command: CommandName, files: readonly string[], flags: Flags): FileRequest {
  const { start = 0, end = Infinity } = flags
  if (end <= start)
    refuse(`--end is ${end} and --start is ${start}; both count from the start of the file, so --end must be later`)
  if (files.indexOf('-') !== files.lastIndexOf('-')) refuse("standard input can be read only once; give '-' once")
  if (command === 'convert' || command === 'report') checkDestination(files, flags)
  if (command === 'convert') checkConvert(files, flags)
  if (command === 'report') checkReport(flags)
  return { command, files, flags }
}
