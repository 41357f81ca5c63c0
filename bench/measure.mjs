import { sine, whiteNoise } from '../dist/index.js'

export const SAMPLE_RATE = 44_100
const WARM_UPS = 3
const RUNS = 101
const RACE_MS = 10_000

/** Stereo f32: a tone under noise, so that no job meets silence or a constant. */
export function testSignal(duration, seed = 1) {
  const options = { duration, sampleRate: SAMPLE_RATE, channels: 2 }
  return sine({ ...options, frequency: 440 }).mix(whiteNoise({ ...options, seed }), { weights: [0.3, 0.2] })
}

/** A function that times one run of `job`, in ms, on a fresh input. */
export function timer(job, fresh = () => undefined) {
  return async () => {
    const input = fresh()
    const start = performance.now()
    await job(input)
    return performance.now() - start
  }
}

/**
 * The best and the median time of each timer, over 101 runs after the warm-up, or as many as fit in 10 s. They take
 * turns in random order, so that slow spells of the machine and garbage collections fall on all alike.
 */
export async function race(timers) {
  const times = timers.map(() => [])
  const deadline = performance.now() + RACE_MS
  do {
    const order = [...timers.keys()].sort(() => Math.random() - 0.5)
    for (const i of order) times[i].push(await timers[i]())
  } while (times[0].length < WARM_UPS + RUNS && performance.now() < deadline)
  return times
    .map((list) => list.slice(Math.min(WARM_UPS, list.length >> 2)).sort((a, b) => a - b))
    .map((sorted) => ({ best: sorted[0], median: sorted[sorted.length >> 1] }))
}

export const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3))

/** Starts a Markdown table, and returns the function that prints a row. */
export function table(title, columns) {
  const widths = Object.values(columns)
  const row = (...cells) =>
    console.log(`| ${widths.map((width, i) => String(cells[i] ?? '').padEnd(width)).join(' | ')} |`)
  console.log(`\n## ${title}\n`)
  row(...Object.keys(columns))
  row(...widths.map((width) => '-'.repeat(width)))
  return row
}

export class MissingPeer extends Error {}

/** Asking for a sample makes a value compute all its pending steps, so a job that ends in this has done its work. */
export const computed = (result) => (result?.toChannels ? result.at(0) : result)
