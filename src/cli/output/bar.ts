// The text of the progress bar.

export interface Standing {
  readonly total: number
  readonly finished: number
  /** The finished files, plus the finished part of each of the others. */
  readonly worked: number
  readonly failed: number
}

const BAR_WIDTH = 30
const MIN_BAR_WIDTH = 10

function clock(seconds: number): string {
  const whole = Math.ceil(seconds)
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60]
  const pad = (part: number): string => String(part).padStart(2, '0')
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`
}

/** `filesPerSecond` is 0 or NaN until it is known. */
export function barOf({ total, finished, worked, failed }: Standing, filesPerSecond: number, columns: number): string {
  const fraction = worked / total
  const hasRate = total > 1 && filesPerSecond > 0
  const details = [
    total > 1 && `${finished} of ${total} files`,
    failed > 0 && `${failed} failed`,
    hasRate && `${Number(filesPerSecond.toPrecision(3))} files/s`,
    hasRate && `${clock((total - worked) / filesPerSecond)} left`,
  ]
  const numbers = [` ${String(Math.floor(100 * fraction)).padStart(3)}%`, ...details.filter(Boolean)].join('  ')
  // Leave a margin: a wrapped line cannot be cleared, and Ctrl-C echoes two characters.
  const room = columns - 3
  const width = Math.min(BAR_WIDTH, room - numbers.length - 2)
  const bar = width < MIN_BAR_WIDTH ? '' : `[${'#'.repeat(Math.floor(fraction * width)).padEnd(width, '.')}]`
  return `${bar}${numbers}`.slice(0, room)
}
