import { sine, whiteNoise } from '../dist/index.js'

export const SAMPLE_RATE = 44_100
const WARM_UPS = 3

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

/** The best and the median time of each timer. They take turns, so that a slow spell of the machine falls on all alike. */
export async function race(timers, runs = 31) {
  const times = timers.map(() => [])
  for (let round = runs > 11 ? -WARM_UPS : -1; round < runs; round++) {
    for (const [i, time] of timers.entries()) {
      const ms = await time()
      if (round >= 0) times[i].push(ms)
    }
  }
  return times
    .map((list) => list.toSorted((a, b) => a - b))
    .map((sorted) => ({ best: sorted[0], median: sorted[runs >> 1] }))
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
