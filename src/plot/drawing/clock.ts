// Times of an hour or more, which are hard to read in seconds.

const HOUR = 3600
/** Larger times are not lengths of recordings, and are left as numbers. */
const MAX_CLOCK_TIME = 10_000 * HOUR
/** The seconds between ticks that fall on round clock times. Beyond the last come whole days. */
export const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200]

export function needsClock([low, high]: readonly [number, number]): boolean {
  const furthest = Math.max(-low, high)
  return furthest >= HOUR && furthest < MAX_CLOCK_TIME && high - low >= 2
}

/** About `count` ticks, and at least two, with the title that says how to read them. */
export function clockTicks(
  [low, high]: readonly [number, number],
  count: number,
): { label: string; ticks: { value: number; label: string }[] } {
  const wanted = (high - low) / Math.max(4, count)
  const step = CLOCK_STEPS.find((seconds) => seconds >= wanted * 0.8) ?? Math.ceil(wanted / (24 * HOUR)) * 24 * HOUR
  const first = Math.ceil(low / step)
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step
    const size = Math.abs(value)
    const parts = [Math.floor(size / 60) % 60, ...(step < 60 ? [size % 60] : [])]
    const clock = [Math.floor(size / HOUR), ...parts.map((part) => String(part).padStart(2, '0'))].join(':')
    return { value, label: value < 0 ? `−${clock}` : clock }
  })
  return { label: step < 60 ? 'Time (h:mm:ss)' : 'Time (h:mm)', ticks }
}
