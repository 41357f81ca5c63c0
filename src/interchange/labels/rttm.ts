// NIST's Rich Transcription Time Marked files, as speaker diarization uses them. A line has ten fields split by spaces:
// type, recording, channel, start, duration, two that are unused here, speaker, and two more.
import { describe } from '../../base/describe.js'
import { reject } from '../../checks/arguments.js'
import {
  failAt,
  joinLines,
  labelAt,
  linesOf,
  numberAt,
  type Label,
  type LabelCodec,
  type LabelReading,
} from './label.js'

const TYPES =
  /^(?:SPEAKER|SPKR-INFO|SEGMENT|NOSCORE|NO_RT_METADATA|LEXEME|NON-LEX|NON-SPEECH|FILLER|EDIT|IP|CB|A\/P|SU)$/
const MISSING = '<NA>'

const isComment = (line: string): boolean => /^\s*[;#]/.test(line)
const fieldsOf = (line: string): string[] => line.trim().split(/[ \t]+/)

export const isRttm = (text: string): boolean =>
  TYPES.test(fieldsOf(linesOf(text).find((line) => !isComment(line.text))?.text ?? '')[0])

/** The sum of two decimals as they are written, without the error that adding them in binary leaves. */
function endOf(start: number, duration: number): number {
  const decimals = Math.max(...[start, duration].map((value) => /\.(\d*)$|$/.exec(String(value))?.[1]?.length ?? 0))
  return decimals > 12 || /e/.test(`${start}${duration}`)
    ? start + duration
    : Number((start + duration).toFixed(decimals))
}

function read(text: string, { warn }: LabelReading): Label[] {
  const turns = linesOf(text).flatMap(({ number, text: line }) => {
    if (isComment(line)) return []
    const [type, recording, , first, length, , , speaker] = fieldsOf(line) as (string | undefined)[]
    if (!TYPES.test(type ?? ''))
      failAt(number, `starts with ${describe(type)}, and an RTTM line starts with a type such as SPEAKER`)
    if (type !== 'SPEAKER' && type !== 'SPKR-INFO')
      warn(`the lines of type ${type} were left out; only SPEAKER lines are read`)
    if (type !== 'SPEAKER') return []
    const start = numberAt(number, 'the start', first)
    const end = endOf(start, numberAt(number, 'the duration', length))
    if (speaker === undefined) failAt(number, 'lacks the speaker, which is the eighth field')
    if (fieldsOf(line).length > 10) failAt(number, 'has more than ten fields; look for a space in a name')
    return [{ number, start, end, label: speaker === MISSING ? undefined : speaker, tier: recording }]
  })
  const isOneRecording = turns.every(({ tier }) => tier === turns[0].tier)
  return turns.map((turn) => labelAt(turn.number, isOneRecording ? { ...turn, tier: undefined } : turn))
}

/** The shortest number that leads from the start to the end. */
function durationOf({ start, end }: Label): number {
  for (let digits = 1; digits < 17; digits++) {
    const duration = Number((end - start).toPrecision(digits))
    if (endOf(start, duration) === end) return duration
  }
  return end - start
}

function write(labels: readonly Label[]): string {
  return joinLines(
    labels.map((turn, i) => {
      for (const key of ['label', 'tier'] as const) {
        if (/\s/.test(turn[key] ?? ''))
          reject(`labels[${i}].${key}`, turn[key], 'one word for RTTM; join its words with _')
      }
      const fields = [
        'SPEAKER',
        turn.tier || 'audio',
        1,
        turn.start,
        durationOf(turn),
        MISSING,
        MISSING,
        turn.label || MISSING,
      ]
      return [...fields, MISSING, MISSING].join(' ')
    }),
  )
}

export const rttm: LabelCodec = { holds: ['tier'], read, write }
