// A seeded mutation fuzzer. FUZZ_RUNS sets the number of inputs, and FUZZ_FIRST the number of the first.
import { AudioError, AudioSamples } from 'audio-samples'

const RUNS = Number(process.env.FUZZ_RUNS ?? 0)
const FIRST = Number(process.env.FUZZ_FIRST ?? 0)
const EDGE_NUMBERS = [
  0,
  1,
  2,
  3,
  7,
  8,
  16,
  24,
  32,
  64,
  0x7f,
  0x80,
  0xff,
  1025,
  0x7fff,
  0xfffe,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
]
const RANGES = { u8: [0, 255], i16: [-32768, 32767], i24: [-(2 ** 23), 2 ** 23 - 1], i32: [-(2 ** 31), 2 ** 31 - 1] }

/** For a test's `timeout` option. */
export const FUZZ_TIMEOUT = 120_000 + 100 * RUNS

/** A function that gives a whole number below its argument. */
function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  return (limit) => {
    state = (state + 0x6d2b79f5) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad)
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97)
    return ((bits ^ (bits >>> 15)) >>> 0) % Math.max(1, limit)
  }
}

const splice = (bytes, at, removed, added = []) =>
  new Uint8Array(Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)]))

function mutate(bytes, below, seeds, words) {
  // Headers are where the decisions are, so half of the changes fall near the start.
  const at = below(below(2) ? Math.min(bytes.length, 96) : bytes.length)
  const pick = (list) => list[below(list.length)]
  const overwrite = (added) => splice(bytes, at, added.length, added)
  const stretchOf = (from) => from.subarray(below(from.length)).subarray(0, 1 + below(64))
  const number = () => {
    const value = below(4) ? pick(EDGE_NUMBERS) : below(bytes.length + 16)
    const digits = [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff).slice(0, pick([1, 2, 4]))
    return below(2) ? digits : digits.reverse()
  }
  const word = () => (words.length > 0 ? Buffer.from(pick(words), 'latin1') : number())
  return pick([
    () => overwrite([bytes[at] ^ (1 << below(8))]),
    () => overwrite([below(256)]),
    () => overwrite([bytes[at] + below(9) - 4]),
    () => overwrite(number()),
    () => overwrite(number()),
    () => overwrite(word()),
    () => splice(bytes, at, 0, word()),
    () => splice(bytes, at, 1 + below(16)),
    () => splice(bytes, at, 0, stretchOf(pick(seeds))),
    () => overwrite(stretchOf(pick(seeds))),
    () => bytes.slice(0, below(bytes.length)),
  ])()
}

/** Throws unless the value keeps the first rule. */
export function assertValidAudio(audio) {
  const [least, most] = RANGES[audio.dtype] ?? [-Number.MAX_VALUE, Number.MAX_VALUE]
  const isValid =
    audio.frameCount >= 1 &&
    Number.isSafeInteger(audio.sampleRate) &&
    audio.sampleRate > 0 &&
    audio.layout.speakers.length === audio.channelCount &&
    audio
      .toChannels()
      .every((plane) => plane.length === audio.frameCount && plane.every((x) => x >= least && x <= most))
  if (!isValid) throw new Error(`the result is not valid audio: ${audio}`)
}

function usage() {
  const { user, system } = process.cpuUsage()
  return { milliseconds: (user + system) / 1000, bytes: process.memoryUsage().arrayBuffers }
}

async function outcomeOf(parse, input, maxGrowth) {
  let result
  try {
    result = await parse(input)
  } catch (error) {
    // A foreign cause is a crash that the boundary has wrapped.
    if (!(error instanceof AudioError) || (error.cause !== undefined && !(error.cause instanceof AudioError)))
      throw error
    return 'refused'
  }
  if (AudioSamples.is(result)) {
    if (result.byteLength > maxGrowth * input.length) throw new Error(`the result takes ${result.byteLength} bytes`)
    assertValidAudio(result)
  }
  return 'accepted'
}

/**
 * Gives `parse` damaged copies of the `seeds` (byte arrays). It may return, and any audio that it returns must be valid,
 * or it may throw an AudioError with no foreign cause. Anything else fails with the input in base64.
 *
 * `words` are strings to splice in. `runs` is the count when FUZZ_RUNS is not set. For one input, `maxMilliseconds`
 * bounds CPU time, `maxGrowth` the result's bytes per input byte, and `maxBytes` the growth of buffer memory.
 * Resolves to `{ accepted, refused }`.
 */
export async function fuzz({
  seeds,
  parse,
  words = [],
  runs = 500,
  maxMilliseconds = 2000,
  maxGrowth = 64,
  maxBytes = 2 ** 27,
}) {
  const counts = { accepted: 0, refused: 0 }
  let used = usage()
  for (let run = FIRST; run < FIRST + (RUNS || runs); run++) {
    const below = seeded(run)
    let input = seeds[below(seeds.length)]
    for (let changes = 1 + below(4); changes > 0; changes--) input = mutate(input, below, seeds, words)
    const before = used
    try {
      counts[await outcomeOf(parse, input, maxGrowth)]++
      used = usage()
      const [milliseconds, bytes] = [used.milliseconds - before.milliseconds, used.bytes - before.bytes]
      if (milliseconds > maxMilliseconds) throw new Error(`it took ${milliseconds} ms`)
      if (bytes > maxBytes) throw new Error(`it allocated ${bytes} bytes`)
    } catch (cause) {
      throw new Error(`input ${run} failed with ${cause}\nbase64: ${Buffer.from(input).toString('base64')}`, { cause })
    }
    // Lets the test runner's timers run during a long run.
    if (run % 1000 === 999) await new Promise(setImmediate)
  }
  if (counts.accepted === 0 || counts.refused === 0)
    throw new Error(`the inputs test one outcome: ${JSON.stringify(counts)}`)
  return counts
}
