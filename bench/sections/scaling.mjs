import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { AudioError, AudioSamples } from '../../dist/index.js'
import { computed, figure, table, testSignal } from '../measure.mjs'
import { ARGUMENTS, inputFor } from '../operation-calls.mjs'

const CLIP_COUNT = 10_000
const MAX_CLIP_MS = 1500
const HAS_PEAK_MEMORY = existsSync('/proc/self/clear_refs')

const statusBytes = (field) =>
  1024 * new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))[1]

function prepare(name, audio, other) {
  const [input, args] = [inputFor(name, audio), ARGUMENTS[name]?.(audio, inputFor(name, other)) ?? []]
  return () => {
    const result = input[name](...args)
    const isLazy = result?.[Symbol.iterator] && result.length === undefined
    if (isLazy) for (const item of result) void item
    computed(result)
    return result
  }
}

async function settle() {
  globalThis.gc()
  // Buffers go back to the system from another thread.
  await setTimeout(30)
  globalThis.gc()
}

/** The time of one call, and the memory it needed at its peak beyond its input and what its result keeps. */
async function measureCall(call) {
  await settle()
  if (HAS_PEAK_MEMORY) writeFileSync('/proc/self/clear_refs', '5')
  const start = performance.now()
  const result = call()
  const ms = performance.now() - start
  if (!HAS_PEAK_MEMORY) return { ms }
  const peak = statusBytes('VmHWM')
  await settle()
  return { ms, result, extraMb: Math.max(0, peak - statusBytes('VmRSS')) / 1e6 }
}

function timePerClip(call) {
  const start = performance.now()
  let count = 0
  for (; count < CLIP_COUNT && performance.now() - start < MAX_CLIP_MS; count++) call()
  return (performance.now() - start) / count
}

export async function run({ wanted }) {
  const [long, other] = [testSignal(600), testSignal(600, 2)]
  const row = table('Every method, on 44.1 kHz stereo f32', {
    Method: 20,
    '1 s clip, ms': 12,
    '1 min, ms': 9,
    '10 min, ms': 10,
    '10 min / 1 min': 14,
    'Extra MB at 10 min': 18,
  })
  const names = Object.getOwnPropertyNames(AudioSamples.prototype).filter((name) => name !== 'constructor')
  for (const name of names.filter(wanted).sort()) {
    const on = (seconds) => prepare(name, long.trim(0, seconds), other.trim(0, seconds))
    const clipMs = timePerClip(on(1))
    const minute = await measureCall(on(60))
    try {
      const { ms, extraMb } = await measureCall(on(600))
      row(
        name,
        figure(clipMs),
        figure(minute.ms),
        figure(ms),
        minute.ms > 1 ? (ms / minute.ms).toFixed(1) : '',
        extraMb?.toFixed(0),
      )
    } catch (error) {
      if (!(error instanceof AudioError && error._tag === 'LimitError')) throw error
      row(name, figure(clipMs), figure(minute.ms), error._tag)
    }
  }
}
