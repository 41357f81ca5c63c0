import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { toLevel, type DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkBoolean, checkOptions } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import type { FromOption } from '../../checks/option-types.js'
import { convertPlanes } from '../../dsp/planes/convert.js'
import { checkLayout, POSITIONS, type Speaker } from '../../value/layout.js'
import { createAudio, planesOf } from '../../value/value.js'
import { separateCounters } from './counters.js'
import { findDialect } from './dialect.js'
import { checkCsvOptions, type FromCsvOptions } from './options.js'
import { findSampleRate } from './sample-rate.js'
import { checkRowPerFrame, checkStatedForm, settleRate } from './statements.js'
import { readTable } from './table.js'
import { readText } from './text.js'
import { encodeCsv } from './writer.js'

/**
 * Options of {@link AudioSamples.toCsv}.
 *
 * @category Interchange
 * @api type
 */
export interface ToCsvOptions {
  /** Starts each row with its time in seconds, which keeps the sample rate. Default: `true`. */
  readonly time?: boolean
  /** Writes a row of titles: `time_s`, then each speaker, or `channel_2` and so on for none. Default: `true`. */
  readonly header?: boolean
}

/**
 * Comma-separated text with a row per frame, of levels in full scale. Every level has the digits it needs to read back
 * exactly.
 *
 * @throws `LimitError` if the text would pass the 512 MiB that a string holds.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 0], [0, -0.5]], { sampleRate: 4 }).toCsv() // => 'time_s,FL,FR\n0,1,0\n0.25,0,-0.5\n'
 * ```
 * @category Interchange
 * @api method
 */
export function toCsv(audio: AudioSamples, options?: ToCsvOptions): string {
  const { time = true, header = true } = checkOptions(options, ['time', 'header'])
  const timeTitles = checkBoolean('time', time) ? ['time_s'] : []
  const titles = audio.layout.speakers.map((speaker, channel) =>
    speaker === 'unknown' ? `channel_${channel}` : speaker,
  )
  const planes = planesOf(audio)
  const lead = timeTitles.length
  return encodeCsv({
    header: checkBoolean('header', header) ? [...timeTitles, ...titles] : undefined,
    rowCount: audio.frameCount,
    columnCount: lead + audio.channelCount,
    valueAt: (frame, column) =>
      column < lead ? frame / audio.sampleRate : toLevel(planes[column - lead][frame], audio.dtype),
  })
}

/** The speakers of a header such as {@link toCsv} writes. */
function speakersOf(titles: readonly string[]): Speaker[] | undefined {
  const named = titles.filter((title) => !/^channel_\d+$/.test(title)) as Speaker[]
  const isLayout =
    named.length > 0 && named.every((title, i) => POSITIONS.includes(title) && named.indexOf(title) === i)
  return isLayout ? titles.map((title) => named.find((speaker) => speaker === title) ?? 'unknown') : undefined
}

/**
 * Audio from a table with a row per frame, of levels in full scale, as spreadsheets, oscilloscopes and loggers save it.
 * The encoding, delimiter, decimal mark, title rows, header and units are detected. The heading or an evenly spaced time
 * column gives the sample rate, and neither a time nor an index becomes a channel. What is ambiguous is an error, never a guess.
 *
 * @throws `FormatError`, naming the row and the option that settles it, for a damaged or ambiguous table or uneven
 * times. `ParameterError` if nothing gives the sample rate, `MismatchError` if the times disagree with `sampleRate` or
 * a column asked for is not there, and `UnsupportedError` if they give no whole rate. `InvariantError` for a level that
 * is not finite.
 * @example
 * ```ts
 * const audio = AudioSamples.fromCsv('Zeit (ms);Pegel\r\n0;0,5\r\n0,125;-0,25\r\n')
 * audio.sampleRate // => 8000
 * audio.channelData(0) // => [0.5, -0.25]
 * ```
 * @category Interchange
 * @api static
 */
export function fromCsv<D extends DType = 'f64'>(
  csv: string | Uint8Array | ArrayBuffer,
  options?: FromCsvOptions<D>,
): AudioSamples<FromOption<'dtype', D, 'f64'>> {
  const settings = checkCsvOptions(options)
  const text = readText(csv, settings)
  const dialect = findDialect(text, settings.delimiter, settings.decimal)
  const table = readTable(text, dialect, settings)
  const stated = settleRate(table.above, dialect.delimiter, settings.sampleRate)
  const isSettled = settings.columns !== undefined || settings.timeColumn === false
  const { channels, time } = isSettled
    ? { channels: table.channels, time: table.times.at(0) }
    : separateCounters(table, stated.rate)
  if (channels.length === 0) {
    const problem = `row ${table.rowNumbers[0]} holds only times, indexes and text, and audio needs a channel`
    fail('FormatError', `${problem}; name one with columns`)
  }
  checkSize(channels.length, table.rowNumbers.length)
  checkStatedForm(table.above, dialect.delimiter, channels, settings.columns !== undefined)
  if (settings.columns === undefined && settings.layout === undefined)
    checkRowPerFrame(channels, table.rowNumbers.length)
  const sampleRate = findSampleRate(time, table.rowNumbers, {
    ...settings,
    sampleRate: stated.rate,
    statedIn: stated.row?.number,
  })
  const asked = settings.layout === undefined ? speakersOf(channels.map(({ title }) => title)) : settings.layout
  const layout = checkLayout(asked, channels.length, 'interleaved')
  const dtype = settings.dtype as D
  const levels = channels.map(({ values }) => values)
  return createAudio({ dtype, sampleRate, layout, ...convertPlanes(levels, 'f64', dtype) })
}
