// Every flag, with its help and the check of its value.
import { Option } from 'commander'
import { DTYPE_NAMES } from '../base/dtype.js'
import { checkJobs, checkTimeout } from '../batch/options.js'
import { checkAddress } from '../batch/queue/address.js'
import { checkInteger, checkNumber, checkSampleRate, reject } from '../checks/arguments.js'
import { checkChannelCount } from '../checks/limits.js'
import { ABSOLUTE_GATE_LUFS } from '../dsp/loudness/gating.js'
import { OUTPUT_FORMATS } from '../formats/registry.js'
import type { CommandName, DataSetCommandName } from './jobs/types.js'

type Check = (flag: string, value: number) => unknown
type Groups = Record<string, Option[]>

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i
/** Examples for error messages, for values that other tools accept as `16k`, `128k` and `1:30`. */
const EXAMPLES: Readonly<Record<string, string | undefined>> = {
  '<hz>': '16000 for 16 kHz',
  '<kbit/s>': '128 for 128 kbit/s',
  '<seconds>': '90 for 1:30',
}

function numeric(flags: string, help: string, check: Check): Option {
  const option = new Option(flags, help)
  const flag = `--${option.name()}`
  const example = EXAMPLES[flags.slice(flags.indexOf('<'))]
  return option.argParser((text) => {
    if (!DECIMAL.test(text)) reject(flag, text, `a plain number, with no unit${example ? `, such as ${example}` : ''}`)
    check(flag, Number(text))
    return Number(text)
  })
}

function within(range: Parameters<typeof checkNumber>[2]): Check {
  return (flag, value) => checkNumber(flag, value, range)
}

function path(flags: string, help: string, takesDash = false): Option {
  const option = new Option(flags, help)
  // Reject an empty value (an unset shell variable must not mean the root folder) and a flag (the value was forgotten).
  return option.argParser((text) =>
    /^(-|$)/.test(text) && !(takesDash && text === '-')
      ? reject(`--${option.name()}`, text, "a path; put './' before one that starts with '-'")
      : text,
  )
}

const choice = (flags: string, help: string, names: readonly string[]): Option => new Option(flags, help).choices(names)

const json = (): Option => new Option('--json', 'print one JSON document, errors and warnings included')
const jobs = (): Option =>
  numeric('-j, --jobs <count>', 'files to work on at once (default: up to one per core)', checkJobs)

const general = (): Option[] => [json(), jobs(), new Option('--recursive', 'search folders for audio, to any depth')]

const queue = (help: string): Option => new Option('--queue <url>', help).argParser((url) => checkAddress(url).url)
const dataSetFolder = (): Option =>
  path('-d, --output-dir <folder>', 'the folder for what the task saves, and for the manifest').makeOptionMandatory()

const ffmpeg = (): Option[] => [
  new Option('--ffmpeg', 'read M4A, video and so on through your ffmpeg'),
  path('--ffmpeg-path <path>', 'the same, through this ffmpeg'),
]

const reading = (): Option[] => [
  numeric('--start <seconds>', 'leave out what comes before this time', within({ min: 0 })),
  numeric('--end <seconds>', 'leave out what comes from this time on', within({ above: 0 })),
  numeric('--max-samples <count>', 'refuse a file that decodes to more samples, over all channels', (flag, count) =>
    checkInteger(flag, count, { min: 1 }),
  ),
  new Option('--strict', 'refuse a damaged file instead of repairing it'),
  choice('--non-finite <rule>', 'what NaN or an infinity becomes (default: error)', ['error', 'zero']),
  ...ffmpeg(),
]

const destination = (canPipe = false): Option[] => [
  path(
    '-o, --output <file>',
    `the file to write, for one input${canPipe ? ", or '-' for standard output" : ''}`,
    canPipe,
  ).conflicts('outputDir'),
  path('-d, --output-dir <folder>', 'the folder to write into, made if missing (default: beside each input)'),
  new Option('--force', 'replace files that exist'),
]

const processing = (): Option[] => [
  numeric('-r, --sample-rate <hz>', 'resample to this rate', (flag, rate) => checkSampleRate(rate, flag)),
  choice('--resample-quality <name>', 'of the resampler (default: high)', ['fast', 'high', 'best']),
  numeric('-c, --channels <count>', '1 averages, 2 folds to stereo, and mono is duplicated', (flag, count) =>
    checkChannelCount(count, flag),
  ),
  numeric('--normalize <dbfs>', 'scale the peak to this level, such as -1', within({ min: -200, max: 0 })),
  numeric(
    '--normalize-loudness <lufs>',
    'scale to this integrated loudness, such as -16',
    within({ above: ABSOLUTE_GATE_LUFS, max: 0 }),
  ).conflicts('normalize'),
  numeric(
    '--true-peak <dbtp>',
    'with --normalize-loudness: limit the true peak to this, such as -1',
    within({ min: ABSOLUTE_GATE_LUFS, max: 0 }),
  ),
]

const writing = (): Option[] => [
  choice(
    '--format <name>',
    "default: by the output's extension",
    OUTPUT_FORMATS.map(({ name }) => name),
  ),
  choice('--dtype <name>', "how samples are stored (default: as the input's)", DTYPE_NAMES),
  choice('--dither <kind>', 'noise added before rounding (default: none)', ['none', 'tpdf']),
  choice('--encoding <name>', 'WAV and AIFF: G.711 companding', ['alaw', 'mulaw']),
  numeric(
    '--quality <0-10>',
    'MP3 and Ogg: variable bitrate, 10 is best (default: 8 for MP3, 6 for Ogg)',
    within({ min: 0, max: 10 }),
  ),
  numeric('--bitrate <kbit/s>', 'MP3: constant bitrate, such as 128', (flag, rate) =>
    checkInteger(flag, rate, { min: 8, max: 320 }),
  ).conflicts('quality'),
  choice('--on-clip <rule>', 'if samples are clipped at full scale (default: warn)', ['warn', 'error', 'ignore']),
  new Option('--no-metadata', 'leave out tags, cues and the rest'),
]

const page = (): Option[] => [
  choice('--format <name>', "default: by the output's extension, or html", ['html', 'svg', 'png']),
  new Option('--title <text>', "the heading (default: the input's name)"),
]

/** A command's flags, grouped by their heading in the help. */
export function flagsOf(command: CommandName): Groups {
  const groups: Record<CommandName, () => Groups> = {
    info: () => ({ Input: ffmpeg() }),
    stats: () => ({ Input: reading() }),
    convert: () => ({ Output: [...destination(true), ...writing()], Processing: processing(), Input: reading() }),
    report: () => ({ Output: [...destination(), ...page()], Input: reading() }),
  }
  return { ...groups[command](), Options: general() }
}

export function dataSetFlagsOf(command: DataSetCommandName): Groups {
  if (command === 'worker') {
    return { Options: [dataSetFolder(), queue("the run's Redis server").makeOptionMandatory(), jobs()] }
  }
  const timeout = numeric('--timeout <seconds>', 'fail a file that takes longer (default: no limit)', checkTimeout)
  return {
    Options: [
      dataSetFolder(),
      queue('hand the files to workers through this Redis server, and wait'),
      timeout,
      jobs(),
      json(),
    ],
  }
}
